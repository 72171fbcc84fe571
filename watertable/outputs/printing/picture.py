"""Turn pages of a PDF into a picture for a phone."""

import io
import threading

import pypdfium2
from PIL import Image, ImageChops, ImageOps

MOST_BYTES = 300_000
_PDFIUM = threading.Lock()  # it is not safe for threads
_QUALITIES = ((1600, 16), (1600, 4), (1280, 4), (960, 4), (640, 2))
"""Pixels down a page, and shades, from the best down. Messaging apps shrink what is over 1,600."""
_BORDER = 16


def phone_picture(pdf: bytes, pages: int = 1) -> bytes:
    """Return the first pages, one under another and without margins, as a PNG under 300 kB."""
    for height, shades in _QUALITIES:
        file = io.BytesIO()
        _in_shades(_drawn(pdf, pages, height), shades).save(file, "PNG")
        if file.tell() < MOST_BYTES:
            break
    return file.getvalue()


def text_of(pdf: bytes) -> str:
    """Return the text that a PDF shows."""
    with _PDFIUM, pypdfium2.PdfDocument(pdf) as document:
        return "".join(page.get_textpage().get_text_range() for page in document)


def _drawn(pdf: bytes, count: int, height: int) -> Image.Image:
    with _PDFIUM, pypdfium2.PdfDocument(pdf) as document:
        pages = [document[number] for number in range(count)]
        drawn = [page.render(height / page.get_height()).to_pil().convert("RGB") for page in pages]
    whole = Image.new("RGB", (max(page.width for page in drawn), count * height), "white")
    for number, page in enumerate(drawn):
        whole.paste(page, (0, number * height))
    return ImageOps.expand(whole.crop(ImageOps.invert(whole).getbbox()), _BORDER, "white")


def _in_shades(image: Image.Image, shades: int) -> Image.Image:
    """Reduce a picture to evenly spaced greys, or to a few colours if it has any."""
    red, green, blue = image.split()
    if ImageChops.difference(red, green).getbbox() or ImageChops.difference(red, blue).getbbox():
        return image.quantize(shades * shades)
    steps = shades - 1
    grey = red.point([round(value * steps / 255) for value in range(256)])
    grey.putpalette([round(shade * 255 / steps) for shade in range(shades) for _ in "rgb"])
    return grey

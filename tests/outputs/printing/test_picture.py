"""Side 1 as a picture for a phone."""

import io
from pathlib import Path

import numpy as np
import pdfplumber
import pytest
from PIL import Image

from tests.samples import CONFIGS, DRUM
from watertable.outputs.printing.pdf import Layout
from watertable.outputs.printing.picture import phone_picture

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(("language", "paper"), [("en", "A4"), ("ta", "A5"), ("ar", "Letter")])
def test_the_picture_is_small_and_its_type_is_legible(cli, language, paper):
    options = "--format", "png,pdf", "--language", language, "--set", f"pamphlet.paper={paper}"
    assert cli("pamphlet", CONFIGS / "roof-tank.yaml", *options).code == 0
    path = Path(f"pamphlets/roof-tank.{language}.png")
    with Image.open(path) as picture, pdfplumber.open(path.with_suffix(".pdf")) as pdf:
        page = pdf.pages[0]
        assert path.stat().st_size < 300_000
        assert 1000 < picture.width < picture.height <= 1600
        # On a screen 720 pixels wide, ordinary type is at least 13 pixels high.
        assert np.median([char["size"] for char in page.chars]) / page.width * 720 >= 13


def test_only_the_picture_is_written_if_only_it_is_asked_for(cli, write):
    assert cli("pamphlet", write("a.yaml", DRUM), "--format", "png").code == 0
    assert [path.name for path in Path("pamphlets").iterdir()] == ["a.en.png"]


@pytest.mark.parametrize(
    ("pages", "colours"), [(1, {(255, 0, 0)}), (2, {(255, 0, 0), (0, 0, 255)})]
)
def test_it_shows_the_first_pages_in_their_colours(pages, colours):
    block = '<div style="height: 200mm; background: {}"></div>'
    pdf = Layout("".join(map(block.format, ("#f00", "#00f; break-before: page")))).write()
    picture = Image.open(io.BytesIO(phone_picture(pdf, pages))).convert("RGB")
    assert {colour for count, colour in picture.getcolors() if count > 200_000} - {
        (255,) * 3
    } == colours


def test_a_page_that_is_one_photograph_stays_under_the_limit():
    noise, pdf = (
        np.random.default_rng(1).integers(256, size=(1600, 1130, 3), dtype=np.uint8),
        io.BytesIO(),
    )
    Image.fromarray(noise).save(pdf, "PDF")
    assert len(phone_picture(pdf.getvalue())) < 300_000

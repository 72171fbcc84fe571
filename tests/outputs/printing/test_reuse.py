"""What is reused between pages never changes a page."""

import pypdfium2
import pytest

import watertable
from tests.samples import CONFIGS
from watertable.outputs.printing.pdf import Layout
from watertable.outputs.printing.templates import data_url
from watertable.outputs.printing.weasy import load_weasyprint

pytestmark = pytest.mark.slow


def pixels(pdf):
    return [page.render().to_pil().tobytes() for page in pypdfium2.PdfDocument(pdf)]


def is_as_weasyprint_alone_makes_it(html):
    first, again = (Layout(html).write() for _ in range(2))
    alone = load_weasyprint().HTML(string=html).write_pdf()
    return first == again and pixels(first) == pixels(alone)


@pytest.mark.parametrize("language", ["en", "ar"])
def test_a_sheet(language):
    scenario = watertable.load_scenario(CONFIGS / "roof-tank.yaml")
    html = watertable.render(scenario, language=language, pdf=False).html
    assert is_as_weasyprint_alone_makes_it(html)


@pytest.mark.parametrize(
    "shapes",
    [
        '<circle r="9" fill-opacity=".5" stroke="red" stroke-opacity=".3"/>',
        '<g opacity=".5"><circle r="9"/></g>',
        '<text y="8" font-size="8">Ab</text>',
        '<linearGradient id="g"><stop stop-color="red"/><stop offset="1"/></linearGradient>'
        '<circle r="9" fill="url(#g)"/>',
    ],
)
def test_a_logo_of_any_make_in_two_sizes(shapes):
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 10 10">{shapes}</svg>'
    url = data_url(svg.encode(), "image/svg+xml")
    images = "".join(f'<img src="{url}" style="width: {mm}mm">' for mm in (20, 40, 20))
    assert is_as_weasyprint_alone_makes_it(images)


def test_a_damaged_picture_is_an_error_every_time():
    for _ in range(2):
        with pytest.raises(watertable.WatertableError, match="incomplete"):
            Layout(f'<img src="{data_url(b"<svg", "image/svg+xml")}">')


def test_a_style_in_the_body_does_not_outrank_the_heads():
    head = "<head><style>p.a { color: red }</style></head>"
    assert is_as_weasyprint_alone_makes_it(head + "<style>p { color: blue }</style><p class=a>Fill")


def test_a_stylesheets_slip_is_remarked_on_every_time():
    for _ in range(2):
        assert "colour" in Layout("<head><style>p { colour: red }</style></head>").remarks[0]

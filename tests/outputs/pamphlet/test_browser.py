from pathlib import Path

import pytest

from tests.browser import width
from tests.outputs.pamphlet.homes import sheet_of
from tests.samples import CONFIGS, DRUM, pdf_text
from watertable import load_scenario, render

pytestmark = pytest.mark.slow


def test_the_page_is_complete_without_javascript(visit, write):
    scenario = load_scenario(write("a.yaml", DRUM), overrides=["name=" + "x" * 200])
    page = visit(write("page.html", render(scenario, pdf=False).html), java_script_enabled=False)
    assert not page.locator("form").is_visible()
    assert page.locator(".card").first.is_visible()
    assert page.locator(".worker .table").is_visible()
    assert width(page) <= 360


@pytest.mark.parametrize("language", ["en", "ar", "ta"])
@pytest.mark.parametrize("name", ["drums", "roof", "every kind"])
def test_the_page_fits_a_phone_and_prints_on_one_sheet(visit, write, name, language):
    page = visit(write("page.html", sheet_of(name, language=language).html))
    assert width(page) <= 360
    assert page.locator(".situations").bounding_box()["y"] < 200
    page.set_viewport_size({"width": 180, "height": 320})  # the same phone at 200%
    assert width(page) <= 180
    cells = "all => all.filter(cell => cell.scrollWidth > cell.clientWidth + 1).length"
    assert page.locator(".worker td, .worker th").evaluate_all(cells) == 0
    page.pdf(path="page.pdf", prefer_css_page_size=True)
    assert len(pdf_text("page.pdf")) == 2


def test_the_index_can_be_searched(visit, cli):
    files = [CONFIGS / name for name in ("wards.csv", "paper.yaml", "sump.yaml")]
    assert cli("batch", *files, "--format", "html").code == 0
    page = visit("pamphlets/index.html")
    page.fill("input", "ward TE")
    shown = page.locator("tbody:visible")
    assert all("Example ward" in text for text in shown.all_inner_texts())
    assert Path("pamphlets", shown.locator("a").first.get_attribute("href")).is_file()
    page.fill("input", "run short often")
    assert "Paper example" in shown.first.inner_text()
    page.fill("input", "")
    assert page.locator(".scroll").evaluate("box => box.scrollWidth") <= 360


@pytest.mark.parametrize("language", ["ar", "ta"])
@pytest.mark.parametrize("name", ["roof-tank", "standpost", "outages"])
def test_the_page_fits_a_phone_in_any_script(visit, write, name, language):
    pages = render(load_scenario(CONFIGS / f"{name}.yaml"), language=language, pdf=False)
    assert width(visit(write("page.html", pages.html))) <= 360

"""Side 1 has one main message, and few pictures and words."""

import io
import re

import pdfplumber
import pytest

from tests.outputs.pamphlet.homes import HOMES, rows, sheet_of, side_1, words
from tests.samples import ROOT, SHIPPED
from watertable import load_scenarios, render

pytestmark = pytest.mark.slow
FILES = [ROOT / "templates/scenario.yaml", *sorted(SHIPPED.glob("[a-z]*.yaml"))]


def assert_within_limits(html):
    """Arrows and signs are not pictures. Neither the home's name nor a figure is a word."""
    side = re.sub(r'(?s)<p class="name">.*', "", side_1(html))
    assert len(re.findall('class="card (?:panel|counter)', side)) <= 3
    assert side.count('class="card safety"') == side.count("panel main") == 1
    assert side.index("panel main") == side.index('class="card') + len('class="card ')
    assert not re.search(r"\d\sL\b|safe\b", words(side))
    assert "rolling boil, 1 minute" in words(side)
    # Three zones, a fill and a scrub must fit. More rows, or counted days, may take more.
    if len(rows(html)) <= (3 if "card counter" in side else 5):
        assert side.partition('data-shows="costs"')[0].count("<img src") <= 15
        assert len(re.findall("[A-Za-z]+", words(side))) <= 75


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_the_starter_and_every_config_keep_the_limits(path):
    for scenario in load_scenarios(path):
        html = render(scenario, language="en", pdf=False).html
        assert_within_limits(html)
        assert len(rows(html)) <= 5


@pytest.mark.parametrize("name", HOMES)
def test_every_kind_of_store_keeps_the_limits(name):
    assert_within_limits(sheet_of(name).html)


@pytest.mark.parametrize(
    ("name", "overrides", "headline", "first_rows"),
    [
        ("pot", [], "When water comes, fill to the top", ["top_up", "empty"]),
        ("roof", [], "When water comes, fill to the line", ["top_up", "cut"]),
        ("cans", [], "Last drum opened? Save water.", ["usual", "save", "buy"]),
        ("fetch", [], "No water left? Fetch water.", ["usual", "fetch"]),
        ("sump and roof", ["saving.under=500"], "Sump empty? Save water.", ["usual", "save"]),
    ],
)
def test_the_headline_is_shown_by_the_first_panel(name, overrides, headline, first_rows):
    html = sheet_of(name, *overrides).html
    assert words(re.search("<h1.*</h1>", html)[0]) == headline
    assert [one for one, _ in rows(html)][: len(first_rows)] == first_rows


@pytest.mark.parametrize("name", ["roof", "sump", "cans"])
def test_the_main_panel_takes_half_of_the_page(name):
    with pdfplumber.open(io.BytesIO(sheet_of(name, pdf=True).pdf)) as pdf:
        page = pdf.pages[0]
        frames = (box for box in page.curves if box["width"] > 0.85 * page.width)
        assert min(frames, key=lambda box: box["top"])["height"] >= 0.5 * 277 * 72 / 25.4

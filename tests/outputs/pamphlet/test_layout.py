"""Every sheet is laid out whole, and an ordinary one on two pages at 12 pt."""

import io
import logging
from dataclasses import replace
from itertools import combinations, product

import pdfplumber
import pytest

from tests.households import ordinary_home, random_household
from tests.outputs.pamphlet.homes import HOMES, sheet_of
from tests.samples import DRUM, LANGUAGES, SHIPPED
from watertable import load_scenario, load_scenarios, render, solve
from watertable.inputs.scenario import Scenario
from watertable.model.household import Task

pytestmark = pytest.mark.slow
MM = 72 / 25.4


def assert_well_laid_out(pdf, margin=10):
    """Nothing in the margins, and no two words on top of each other."""
    for page in pdf.pages:
        words = page.extract_words(use_text_flow=True)
        edge = (margin - 0.5) * MM
        for thing in (*page.chars, *page.curves, *page.lines):
            assert edge <= thing["x0"] <= thing["x1"] <= page.width - edge, thing
            assert edge <= thing["top"] <= thing["bottom"] <= page.height - edge, thing
        plain = [word for word in words if word["text"].isascii()]  # Indic marks overlap by design
        for a, b in combinations(plain, 2):
            across = min(a["x1"], b["x1"]) - max(a["x0"], b["x0"])
            down = min(a["bottom"], b["bottom"]) - max(a["top"], b["top"])
            assert across < 1.5 or down < 1.5, (a, b)


def assert_one_sheet(pages):
    assert pages.warnings == ()
    with pdfplumber.open(io.BytesIO(pages.pdf)) as pdf:
        assert len(pdf.pages) == 2
        assert_well_laid_out(pdf)
        assert min(char["size"] for char in pdf.pages[0].chars) >= 11.99
        return pdf.pages[1].extract_text()


@pytest.mark.parametrize("path", sorted(SHIPPED.glob("[a-z]*")), ids=lambda path: path.name)
def test_every_config_fits_one_sheet(path, caplog):
    """Tamil is the longest language, and Kathmandu has the fullest sheet."""
    caplog.set_level(logging.WARNING)
    for scenario in load_scenarios(path):
        advice = solve(scenario)
        for language in LANGUAGES if path.stem == "kathmandu" else {"ta", *scenario.languages}:
            back = assert_one_sheet(render(scenario, advice, language=language))
            assert (language != "en") == ("No speaker has checked it" in back)
    assert caplog.records == []


@pytest.mark.parametrize(
    ("name", "language"),
    sorted({*product(("drums", "every kind"), LANGUAGES), *product(HOMES, ("en", "ar", "ta"))}),
)
def test_every_kind_and_mixture_fits_one_sheet(name, language):
    """The fullest two are tried in every language."""
    assert_one_sheet(sheet_of(name, language=language, pdf=True))


@pytest.mark.parametrize("seed", range(28))
def test_an_ordinary_home_fits_one_sheet(seed):
    home = ordinary_home(seed)
    heights = ((0.0, 0.0), (home.capacity, 140.0))
    scenario = Scenario("Test", Task(home, best=True), heights=heights, contact="The ward office")
    advice = solve(scenario)
    for language in {"ta", LANGUAGES[seed % len(LANGUAGES)]}:
        assert_one_sheet(render(scenario, advice, language=language))


@pytest.mark.parametrize(
    "overrides",
    [
        ["k=1"],
        ["prices.shortage=0"],
        ["pamphlet.paper=A5"],
        ["pamphlet.paper=Letter", "language=ta"],
        ["name=" + "Ward " * 100, "contact=" + "x" * 300],
        ["tank.litres=10000", "tank.height_cm=200"],
        [
            "supply.days=mon tue wed thu fri sat",
            "supply.max_litres=150",
            "pamphlet.bucket_litres=12.5",
        ],
        ["k=365", "prices.health=1e-5", "prices.cleaning=900"],
        [
            "k=40",
            "prices.health=0.002",
            "prices.cleaning=60",
            "tank.litres=600",
            "pamphlet.step_litres=1",
        ],
        [
            "supply.days=mon tue thu sat",
            "k=14",
            "supply.reliability=0.7",
            "tank.litres=900",
            "language=ta",
        ],
    ],
    ids=range(10),
)
def test_any_table_is_laid_out_whole_and_extra_pages_are_announced(write, overrides):
    scenario = load_scenario(write("a.yaml", DRUM), overrides=overrides)
    pages = render(scenario)
    with pdfplumber.open(io.BytesIO(pages.pdf)) as pdf:
        width = {"A4": 210, "A5": 148, "Letter": 215.9}[scenario.paper]
        assert pdf.pages[0].width == pytest.approx(width * MM, abs=0.1)
        assert_well_laid_out(pdf, 7.5 if scenario.paper == "A5" else 10)
        assert (len(pdf.pages) > 2) == any(f"{len(pdf.pages)} pages" in w for w in pages.warnings)
        if scenario.languages == ("en",):
            assert (len(pdf.pages) > 2) == ("more than two pages" in pdf.pages[0].extract_text())


@pytest.mark.parametrize("paper", ["A4", "A5", "Letter"])
@pytest.mark.parametrize("seed", [432, 433, 312])
def test_a_table_of_many_lines_is_laid_out_whole(seed, paper):
    household = random_household(seed)
    cleaning = household.prices.shortage * household.litres_per_day / 4
    household = replace(household, max_days=34, prices=replace(household.prices, cleaning=cleaning))
    with pdfplumber.open(
        io.BytesIO(render(Scenario("Test", Task(household), paper=paper)).pdf)
    ) as pdf:
        assert_well_laid_out(pdf, 7.5 if paper == "A5" else 10)
        assert (len(pdf.pages) > 2) == ("more than two pages" in pdf.pages[0].extract_text())

import io
import logging
import re
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import pdfplumber
import pytest
from pypdf import PdfReader

from tests.households import random_household
from tests.samples import CONFIGS, DRUM, PAPER_FILE, in_a_process, pdf_text
from watertable import load_scenario, load_scenarios, render, solve
from watertable.household import Task
from watertable.printing.pdf import Layout
from watertable.rules.groups import groups_of
from watertable.scenario import Scenario

LANGUAGES = ("en", "hi", "kn", "ta", "te", "sw")
MM = 72 / 25.4
ACTIONS = {"Top up": "top_up", "Leave it": "leave", "Empty, scrub, refill": "empty"}
FILES = pytest.mark.parametrize("path", sorted(CONFIGS.glob("[a-z]*")), ids=lambda path: path.name)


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


@FILES
@pytest.mark.parametrize("language", LANGUAGES)
def test_every_config_in_every_language_fits_one_sheet(path, language, caplog):
    caplog.set_level(logging.WARNING)
    for scenario in load_scenarios(path):
        pages = render(scenario, language=language)
        assert (pages.warnings, caplog.records) == ((), [])
        with pdfplumber.open(io.BytesIO(pages.pdf)) as pdf:
            assert len(pdf.pages) == 2
            assert_well_laid_out(pdf)
            assert min(char["size"] for char in pdf.pages[0].chars) >= 11.99
            assert (language != "en") == ("Model-written" in pdf.pages[1].extract_text())


@pytest.mark.parametrize("path", sorted(CONFIGS.glob("[a-z]*.yaml")), ids=lambda path: path.name)
def test_the_pdf_holds_the_printed_table_of_solve(cli, path):
    solved = cli("solve", path, "--json").json
    cli("pamphlet", path, "--language", "en")
    front, back = pdf_text(f"pamphlets/{path.stem}.en.pdf")
    rows = re.sub(
        r" \([^)]*\)|(?<=\d),(?=\d)", "", back[back.index("Fill to") + 8 : back.index("The day of")]
    )
    row = r"(.*?)(?:Any level|Under \S+ L|(\S+) L (?:to under \S+ L|or more)) "
    row += r"(Top up|Leave it|Empty, scrub, refill) (?:(\S+) L|–) "
    panels = []
    for title, start, action, fill in re.findall(row, rows):
        panels += [(title, [])] * bool(title)
        panels[-1][1].append((float(start or 0), ACTIONS[action], float(fill) if fill else None))

    def covers(title, rule):
        days = [int(day) for day in re.findall(r"\d+", title)] or [0, 999]
        last = 999 if re.search("or (later|more)", title) else days[-1]
        return (rule["weekday"] or "").title() in title and days[0] <= rule["age"] <= last

    for rule in solved["printed"]["rules"]:
        (bands,) = (bands for title, bands in panels if covers(title, rule))
        assert bands == [(band["from"], band["action"], band["fill_to"]) for band in rule["bands"]]
    # Side 1 has the same bands, from the top of the tank down.
    labels = re.findall(
        r"(Top up|Leave it|Empty, scrub, refill) (?:Add no|Fill to the .*?([\d,.]+) L)", front
    )
    shown = [
        (ACTIONS[action], float(fill.replace(",", "")) if fill else None) for action, fill in labels
    ]
    assert shown == [band[1:] for _, bands in panels for band in reversed(bands)]
    assert f"about {round(100 * solved['printed']['enough_water'])} days in 100" in front
    assert all(text in back for text in (solved["fingerprint"], *solved["warnings"]))


def test_the_questions_are_answered_from_the_table(write):
    scenario = load_scenario(write("a.yaml", DRUM))
    back, policy = pdf_text(io.BytesIO(render(scenario).pdf))[1], solve(scenario).printed
    cases = re.findall(
        r"It is day (\d+)\. The water is at (\d+) L \(\d+ cm\)\. (\w+)[^.\d]*(\d*)", back
    )
    assert len(cases) == 4
    for day, litres, verb, fill in cases:
        band = policy.rule_for(int(day)).band_at(int(litres))
        assert (band.action[:3], band.fill_to or 0) == (verb.lower()[:3], int(fill or 0))
    assert len({verb for _, _, verb, _ in cases[1:]}) == 3


def test_no_line_breaks_after_its_first_word():
    overrides = ["tank.litres=750", "supply.days=mon wed fri", "pamphlet.bucket_litres=15"]
    pages = render(
        load_scenario(CONFIGS.parent / "templates" / "scenario.yaml", overrides=overrides)
    )
    assert not re.search(r"\s(</(p|li|td|th)>|<br>)", pages.html)
    with pdfplumber.open(io.BytesIO(pages.pdf)) as pdf:
        assert pdf.pages[1].extract_text().count("It is ") == 4


def test_side_1_is_plain_and_gives_the_warning():
    html = render(load_scenario(PAPER_FILE), pdf=False).html
    side = re.sub(
        r"(?s)<form.*</script>", "", html[html.index("<body>") : html.index('id="worker"')]
    )
    text = re.sub("<[^>]*>", "", re.sub(r"</(p|h\d)>|<br>", ".", side))
    assert max(len(sentence.split()) for sentence in re.split("[.?]", text)) < 15
    assert not re.search("[λμγ≤≥]", text)
    assert text.count("safe") == text.count("does not make water safe") == 1
    assert "water will often run short" in text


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
    assert pages.html.count('class="panel"') == len(groups_of(solve(scenario).printed.rules))


@pytest.mark.parametrize("paper", ["A4", "A5", "Letter"])
@pytest.mark.parametrize("seed", [432, 433, 312])
def test_labels_stand_beside_their_tank_in_tables_of_many_panels(seed, paper):
    household = random_household(seed)
    cleaning = household.prices.shortage * household.litres_per_day / 4
    household = replace(household, max_days=34, prices=replace(household.prices, cleaning=cleaning))
    scenario = Scenario("Test", Task(household), paper=paper)
    pages = render(scenario)
    boxes = Layout(pages.html).boxes()
    for panel in range(pages.html.count('class="panel"')):
        assert boxes[f"zone-{panel}-0"][:2] == pytest.approx(boxes[f"tank-{panel}"][:2], abs=0.5)
    with pdfplumber.open(io.BytesIO(pages.pdf)) as pdf:
        assert_well_laid_out(pdf, 7.5 if paper == "A5" else 10)
        assert (len(pdf.pages) > 2) == ("more than two pages" in pdf.pages[0].extract_text())


def test_the_same_inputs_give_the_same_bytes_in_any_process():
    for folder in ("one", "two"):
        assert in_a_process("pamphlet", CONFIGS / "chennai.yaml", "-o", folder).returncode == 0
    for name in ("chennai.ta.pdf", "chennai.ta.html"):
        assert Path("one", name).read_bytes() == Path("two", name).read_bytes()


def test_the_pdf_has_a_title_a_language_and_embedded_fonts():
    reader = PdfReader(io.BytesIO(render(load_scenario(CONFIGS / "delhi.yaml")).pdf))
    assert (reader.metadata.title, reader.root_object["/Lang"]) == ("Delhi, daily supply", "hi")
    fonts = reader.pages[0]["/Resources"]["/Font"].values()
    descriptors = [
        font.get_object()["/DescendantFonts"][0].get_object()["/FontDescriptor"] for font in fonts
    ]
    assert any("Devanagari" in descriptor["/FontName"] for descriptor in descriptors)
    assert all("/FontFile2" in descriptor for descriptor in descriptors)


def test_a_missing_glyph_is_an_error_that_names_a_package(cli, write):
    ran = cli("pamphlet", write("a.yaml", DRUM), "--set", "name=Ward \U0002fa1d\U000323af")
    assert (ran.code, "Install fonts-noto-" in ran.err) == (1, True)
    assert not Path("pamphlets").exists()

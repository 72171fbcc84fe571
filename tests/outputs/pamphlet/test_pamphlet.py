"""What the sheet says is the table whose outcomes were computed."""

import io
import re
from pathlib import Path

import numpy as np
import pytest
from pypdf import PdfReader
from scipy import stats

from tests import oracles
from tests.outputs.pamphlet.homes import pictures, rows, side_1, side_2, words
from tests.samples import CONFIGS, DRUM, PAPER_FILE, in_a_process
from watertable import load_scenario, render, solve

SOLVED = sorted(path for path in CONFIGS.glob("[a-z]*.yaml") if path.stem != "seasons")
slow = pytest.mark.slow


def english(path, *overrides):
    return render(load_scenario(path, overrides=overrides), language="en", pdf=False).html


def table_on_side_2(html):
    """For each title of days with water, its bands in words: from, action and fill."""

    def litres(text):
        found = re.search(r"([\d,.]+)\sL", text)
        return float(found[1].replace(",", "")) if found else None

    def band(span, do):
        action = "empty" if "Empty" in do else "leave" if do == "Add no water." else "top_up"
        start = 0 if span.startswith(("Under", "Any")) else litres(span)
        return start, action, "top" if "the top" in do else litres(do)

    table = {}
    for body in re.findall(r"(?s)<tbody>(.*?)</tbody>", side_2(html)):
        title, *cells = map(words, re.findall(r"(?s)<t[hd][ >].*?</t[hd]>", body))
        if not title.startswith(("No water", "A cut")):
            table[title] = list(map(band, cells[::3], cells[1::3]))
    return table


@slow
@pytest.mark.parametrize("path", SOLVED, ids=lambda path: path.name)
def test_side_2_holds_the_printed_table_of_solve(cli, path):
    solved, html = cli("solve", path, "--json").json, english(path)
    table, front = table_on_side_2(html), words(side_1(html))

    def covers(title, rule):
        if title in ("When water comes", "Once in each cleaning month") and "cleaning" in html:
            return rule["or_more"] == ("cleaning" in title)
        days = [int(day) for day in re.findall(r"\d+", title)] or [0, 999]
        last = 999 if "or later" in title else days[-1]
        named = [day for day in oracles.WEEKDAYS if day.title() in title]
        for first, final in re.findall(r"(\w+) – (\w+)", title.lower()):
            week = oracles.WEEKDAYS * 2
            named += week[week.index(first) : week.index(final, week.index(first))]
        is_late = rule["or_more"] and solved["scrub_day"] not in (None, rule["weekday"])
        is_the_day = not named or rule["weekday"] in named
        return is_the_day and days[0] <= rule["age"] <= last and is_late == ("missed" in title)

    top = load_scenario(path).task.household.capacity
    for rule in solved["printed"]["rules"]:
        (bands,) = (bands for title, bands in table.items() if covers(title, rule))
        shown = [(start, action, top if fill == "top" else fill) for start, action, fill in bands]
        assert shown == [(band["from"], band["action"], band["fill_to"]) for band in rule["bands"]]
    fills = {fill for bands in table.values() for _, _, fill in bands}
    assert ("A cut is announced?" in front) == bool(fills - {"top", None})
    days = round(365.25 * (1 - solved["printed"]["enough_water"]))
    assert f"Dry days a year: {f'about {days}' if days else 'under 1'}" in front
    assert solved["fingerprint"] in front
    assert all(warning in words(html) for warning in solved["warnings"])


@slow
@pytest.mark.parametrize(
    "supply", ["{every_days: 1, reliability: 75%}", "{days: mon wed sat, reliability: 80%}"]
)
def test_a_family_that_follows_the_week_on_side_1_gets_the_promise(supply):
    """It knows only the weekdays on each row, and the shape of the line that the row fills to."""
    overrides = ["supply=" + supply, "tank.litres=2500", "enough_water=96%"]
    scenario = load_scenario(CONFIGS / "roof-tank.yaml", overrides=overrides)
    html, home = render(scenario, pdf=False).html, scenario.task.household
    marked = dict(re.findall(r'class="shape" src="([^"]*)" alt="">([\d,]+)', side_2(html)))
    week, fill = [day.title() for day in oracles.WEEKDAYS] * 2, [None] * 7
    for name, found in rows(html):
        label = re.search(r'<p class="(?:box|due)">(.*?)</p>', found)
        shape = re.search(r'Fill to <span[^>]*><img class="shape" src="([^"]*)"', found)
        for run in (
            label[1].split(", ") if label and name != "cut" and "missed" not in found else ()
        ):
            first, last = week.index(run[:3]), week.index(run[-3:], week.index(run[:3]))
            for day in range(first, last + 1):
                fill[day % 7] = float(marked[shape[1]].replace(",", "")) if shape else home.capacity
            if name == "empty":
                scrub_day = first
    lines = set(fill) - {None}

    homes, days, random = 3000, 490, np.random.default_rng(3)
    factor = np.exp(0.3 * stats.norm.ppf((np.arange(homes) + 0.5) / homes))
    level, is_due, enough, tipped_out = np.zeros(homes), np.ones(homes, dtype=bool), 0, 0
    for day, comes in zip(
        range(days), oracles.supply_days(home.supply, homes, random), strict=False
    ):
        weekday = (home.supply.weekdays[0] + day) % 7
        is_due |= weekday == scrub_day
        scrubs = comes & is_due
        tipped_out += level[scrubs].sum() * (day >= 28)
        level[scrubs], is_due[scrubs] = 0, False
        level[comes] = np.maximum(level[comes], fill[weekday] or 0)
        use = factor * random.gamma(random.poisson(home.lam, homes), 1 / home.mu)
        enough += (use <= level).sum() * (day >= 28)
        level = np.maximum(level - use, 0)
    told, home_days = solve(scenario).printed.outcomes, homes * (days - 28)
    assert len(lines) > 1
    assert enough / home_days == pytest.approx(told.enough_water, abs=0.003)
    assert tipped_out / home_days == pytest.approx(told.litres_discarded_per_day, rel=0.02)


def test_the_questions_are_answered_from_the_table(write):
    path = write("a.yaml", DRUM)
    policy = solve(load_scenario(path)).printed
    cases = re.findall(
        r"Days? (\d+)[^:]*: The water is at (\d+) L \(\d+ cm\)\. (Empty)?[^?]*?"
        r"(?:Fill to (the top|\d+)|Add no water)",
        words(side_2(english(path))).partition("Ask:")[2],
    )
    assert len({case[2:] for case in cases}) == 2
    for day, litres, empties, fill in cases:
        band = policy.rule_for(int(day)).band_at(int(litres))
        assert (band.action == "empty") == bool(empties)
        assert (band.fill_to or 0) == (200 if fill == "the top" else int(fill or 0))


def test_side_1_is_plain_and_gives_the_warning():
    text = re.sub("<[^>]*>", "", re.sub(r"</(p|h\d|td)>|<br>", ".", side_1(english(PAPER_FILE))))
    assert max(len(sentence.split()) for sentence in re.split("[.?]", text)) < 15
    assert not re.search("[λμγ≤≥]", text)
    assert "safe" not in text
    assert "Water will often run short" in text


def test_the_plain_sheet_has_no_line_and_pictures_each_danger():
    side = side_1(english(CONFIGS / "delhi.yaml"))
    assert not re.search(r"\bline\b|\d L\b|tick", words(side))
    assert {"no-laundry", "climb", "boil", "lid"} <= pictures(side)


def test_a_long_cycle_needs_no_daily_tick():
    assert "tick" not in words(side_1(english(CONFIGS / "sump.yaml", "max_days=90")))


def test_carried_water_shows_no_running_tap_and_counts_vessels():
    side = side_1(english(CONFIGS / "standpost.yaml"))
    assert {"carry", "pot/scrub"} <= pictures(side)
    assert not {"running", "dry"} & pictures(side)
    assert not re.search(r"When water comes|\d L\b", words(side))


def test_a_seasons_sheet_names_its_months():
    side = side_1(english(CONFIGS / "seasons.yaml", "season=dry"))
    assert "March – June" in words(side)


def test_a_seasons_dry_days_are_those_of_its_months():
    rest = load_scenario(CONFIGS / "seasons.yaml", overrides=["season=rest", "tank.litres=600"])
    share = solve(rest).printed.outcomes.enough_water
    text = words(english(CONFIGS / "seasons.yaml", "season=rest", "tank.litres=600"))
    shown = float(re.search(r"enough water in these months ([\d.]+)", text)[1])
    assert shown == pytest.approx(243 * (1 - share), abs=0.6)  # July to February
    assert "the old water is kept longer" in text
    assert "(rest of the year)" not in text.partition("When water comes")[2]


def test_no_text_ends_in_a_space_which_would_break_its_line_after_the_first_word():
    assert not re.search(r"\s(</(p|li|td|th)>|<br>)", english(CONFIGS / "roof-tank.yaml"))


@slow
def test_the_same_inputs_give_the_same_bytes_in_any_process():
    for folder in ("one", "two"):
        assert in_a_process("pamphlet", CONFIGS / "chennai.yaml", "-o", folder).returncode == 0
    for name in ("chennai.ta.pdf", "chennai.ta.html"):
        assert Path("one", name).read_bytes() == Path("two", name).read_bytes()


@slow
def test_the_pdf_has_a_title_a_language_and_embedded_fonts():
    reader = PdfReader(io.BytesIO(render(load_scenario(CONFIGS / "delhi.yaml")).pdf))
    assert (reader.metadata.title, reader.root_object["/Lang"]) == ("Delhi, daily supply", "hi")
    fonts = reader.pages[0]["/Resources"]["/Font"].values()
    descriptors = [
        font.get_object()["/DescendantFonts"][0].get_object()["/FontDescriptor"] for font in fonts
    ]
    assert any("Devanagari" in descriptor["/FontName"] for descriptor in descriptors)
    assert all("/FontFile2" in descriptor for descriptor in descriptors)


@slow
def test_a_missing_glyph_is_an_error_that_names_a_package(cli, write):
    ran = cli("pamphlet", write("a.yaml", DRUM), "--set", "name=Ward \U0002fa1d\U000323af")
    assert (ran.code, "Install fonts-noto-" in ran.err) == (1, True)
    assert not Path("pamphlets").exists()

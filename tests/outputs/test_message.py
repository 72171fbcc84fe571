"""The messages, read back as a family would and compared with the printed table."""

import re
import unicodedata
from dataclasses import replace
from pathlib import Path

import pytest

from tests.outputs.pamphlet import homes
from tests.samples import CONFIGS, SHIPPED
from watertable import load_scenario, load_scenarios, solve
from watertable.advice.advise import printed_advice
from watertable.model.household import WEEKDAYS, Supply
from watertable.model.table import WHEN_EMPTY, Band, DryDayRule, Rule
from watertable.outputs.languages.language import Language
from watertable.outputs.message import message_text, sms_text
from watertable.outputs.pamphlet.content import SharedSheet, content_for_home, content_for_plan
from watertable.outputs.pamphlet.maker import PamphletMaker
from watertable.outputs.printing.folders import OURS
from watertable.outputs.sms import sms_parts

pytestmark = pytest.mark.slow

MAKER = PamphletMaker()
HOME = "demand: {litres_per_day: 150}\ntank: {litres: 2000}\n"
PRICED = "prices: {water: 0.03, shortage: 1, flush: 0.01, health: 0.002, cleaning: 5}\n"
HOMES = [
    "supply: {every_days: 2, reliability: 90%}\nmax_days: 8\nenough_water: best",
    "supply: {every_days: 1, reliability: 90%}\nmax_days: 7\nscrub_day: sun\nenough_water: 97%",
    "supply: {days: [tue]}\nmax_days: 7\nscrub_day: tue\nenough_water: 90%",
    "supply: {days: [mon, thu], reliability: 90%}\nmax_days: 14\nenough_water: 95%",
    f"supply: {{every_days: 1}}\nmax_days: 6\n{PRICED}",
    f"supply: {{days: [mon, wed, sat], reliability: 80%}}\nmax_days: 10\n{PRICED}",
    f"supply: {{every_days: 3 to 6}}\nmax_days: 30\n{PRICED}",
]
LITRES = r"([\d,.]+) (?:litres?|L)"


def message_of(scenario, content=None, code="en", *, sms=False):
    content = content or content_for_home(scenario, solve(scenario))
    language = Language(MAKER.catalogue(scenario, code), scenario.currency)
    return sms_text(content, language) if sms else message_text(content, language, MAKER.templates)


def number(text):
    return float(text.replace(",", ""))


def is_about(title, weekday, age, litres):
    """Tell whether a condition, like "Monday and Friday: Days 1 to 3, Under 5 L", covers a case."""
    named = {day for day in WEEKDAYS if day[:3].title() in title}
    for ends in re.findall(r"([A-Z][a-z]{2}) [–-] ([A-Z][a-z]{2})", title):
        first, last = ([day[:3].title() for day in WEEKDAYS].index(end) for end in ends)
        named |= {WEEKDAYS[(first + step) % 7] for step in range((last - first) % 7)}
    first, last = 1, 999
    if found := re.search(r"Days? (\d+)(?: to (\d+)|( or later))?", title):
        first, last = int(found[1]), 999 if found[3] else int(found[2] or found[1])
    low = re.search(rf"{LITRES} (?:to under|or more|- <)", title) or re.search(f">={LITRES}", title)
    high = re.search(rf"(?:[Uu]nder |<){LITRES}", title)
    if (low and litres < number(low[1])) or (high and litres >= number(high[1])):
        return False
    return (not named or weekday in named) and first <= age <= last


def follow(message, weekday, age, litres, brim):
    """Return whether the message says to empty the tank, and the level that it then holds."""
    answers = []
    for row in message.partition("When water comes:")[2].partition("\n\n")[0].splitlines():
        label, _, order = row.strip().rpartition(": ")
        if not re.match(r"Fill to|Add no water|Empty it and", order) or "missed" in label:
            continue
        if any(is_about(title, weekday, age, litres) for title in label.split("; ")):
            fill = re.search(LITRES, order)
            aim = number(fill[1]) if fill else brim * ("the top" in order)
            empties = "Empty" in order
            answers.append((empties, aim if empties else max(aim, litres)))
    # A scrub takes the place of the usual fill.
    return max(answers)


@pytest.mark.parametrize("home", HOMES)
def test_the_levels_and_days_are_the_tables(write, home):
    scenario = load_scenario(write("a.yaml", HOME + home))
    advice = solve(scenario)
    content = content_for_home(scenario, advice)
    messages = [message_of(scenario, content, sms=sms) for sms in (False, True)]
    for message in messages[: 2 - ("See your sheet" in messages[1])]:
        for rule in advice.printed.rules:
            if rule.or_more and advice.printed.scrub_day not in (None, rule.weekday):
                assert "Scrub on the next day that you have fresh water." in messages[0]
                continue
            for band in rule.bands:
                for litres in (band.start, (band.start + band.end) / 2):
                    empties, aim = band.action == "empty", band.fill_to or 0.0
                    wanted = empties, aim if empties else max(aim, litres)
                    assert follow(message, rule.weekday, rule.age, litres, 2000) == wanted, message


def test_the_low_lines_are_the_printed_ones_on_each_weekday(write):
    options = "saving: {use: 50%, under: 650}\nbackup: {litres: 1000, price: 90, under: 400}\n"
    scenario = load_scenario(write("a.yaml", HOME + options + HOMES[2]))
    content = content_for_home(scenario, solve(scenario))
    message = message_of(scenario, content)
    assert "Water under 650 litres? Save water. Put off washing clothes." in message
    assert "\nNo water today: Water under 400 litres? Call for a tanker." in message
    assert re.search(r"Dry days a year: .* Saving days: \d+. Cost: ", message)
    rules = [DryDayRule(day, None, WHEN_EMPTY if day == "mon" else 400) for day in WEEKDAYS]
    message = message_of(scenario, replace(content, dry_day_rules=tuple(rules)), sms=True)
    assert "Monday: No water left? Call" in message
    assert message.index("When water comes") < message.index("A cut is announced?")
    assert "Tue - Sun: Water under 400 L?" in message


def test_a_shared_sheet_gives_shares_and_no_homes_figures(write):
    scenario = load_scenario(write("a.yaml", HOME + HOMES[0]))
    keep = Band(0, 0.75, "top_up", 0.75), Band(0.75, 1, "leave", None)
    rules = Rule(None, 2, False, keep), Rule(None, 4, True, (Band(0, 1, "empty", 0.75),))
    sheet = SharedSheet(rules, Supply(2), 4, saving=True, backup=True)
    message = message_of(scenario, content_for_plan(sheet, "B", scenario))
    assert "Day 4 or later: Empty it and scrub it. Fill to 3/4 full." in message
    assert "Under the line for saving water" in message
    assert not re.search("litres|Dry days", message)
    for code in ("en", "ta"):
        sms = message_of(scenario, content_for_plan(sheet, "B", scenario), code, sms=True)
        assert set(re.findall(r"\d+/\d+", message + sms)) <= {"3/4"}


@pytest.mark.parametrize("code", ["en", "hi", "ar"])
def test_there_are_no_symbols_or_markup_and_a_name_stays_text(write, code):
    tank = "tank: {containers: 3 drums of 200 L}\nsaving: {use: 50%, under: 100}\n"
    text = f"name: A & <span>B</span>\ndemand: {{litres_per_day: 90}}\n{tank}{HOMES[0]}"
    message = message_of(load_scenario(write("a.yaml", text)), code=code)
    assert "A & <span>B</span>" in message
    rest = message.replace("A & <span>B</span>", "")
    assert not [c for c in rest if unicodedata.category(c) in ("So", "Sm", "No", "Pd")]
    assert message.count("\u2066") + message.count("\u2067") == message.count("\u2069")


def test_a_plumbed_home_is_told_its_line_first_and_no_more_than_side_1():
    overrides = ["scrub_months=[apr, oct]"]
    scenario = load_scenario(SHIPPED / "sump.yaml", overrides=overrides)
    line = solve(scenario).printed.rules[0].bands[0].fill_to
    message = message_of(scenario)
    assert message.startswith(f"When water comes: Fill to {line:,.0f} litres")
    assert "April" not in message
    assert len(message.split()) <= 75


def test_every_examples_sms_has_its_zones_within_the_limit_in_every_language():
    scenarios = [one for path in CONFIGS.glob("[a-z]*.yaml") for one in load_scenarios(path)]
    solved = [(one, printed_advice(one.task, one.place)) for one in scenarios]
    for scenario, advice in [*solved, homes.solved("every kind"), homes.solved("drums")]:
        content = content_for_home(scenario, advice)
        for code in ("en", *(path.stem for path in OURS.glob("locale/*.po"))):
            language = Language(MAKER.catalogue(scenario, code), scenario.currency)
            text = sms_text(content, language)
            is_latin = code in ("en", "es", "fr", "pt", "sw")
            assert sms_parts(text) <= (2 if is_latin else 3), text
            assert not is_latin or sms_parts(text.ljust(306)) == 2, text
            assert language.gettext("See your sheet.")[:-1] not in text, (scenario.name, text)
            assert language.warnings == []


def test_a_table_too_long_for_an_sms_is_not_given_in_part(write):
    scenario = load_scenario(write("a.yaml", HOME + HOMES[0]))
    levels = {age: 100.0 * age for age in range(1, 15)}
    rules = [Rule(None, age, age == 14, (Band(0, 2000, "top_up", x),)) for age, x in levels.items()]
    content = replace(content_for_home(scenario, solve(scenario)), rules=tuple(rules))
    assert message_of(scenario, content, sms=True) == "When water comes: See your sheet."


def test_the_sms_is_written_beside_the_message(cli):
    assert cli("pamphlet", SHIPPED / "sump.yaml", "--format", "sms,txt").code == 0
    assert {path.name for path in Path("pamphlets").iterdir()} == {"sump.en.sms.txt", "sump.en.txt"}
    assert Path("pamphlets/sump.en.sms.txt").read_text().startswith("When water comes: Fill to")


def test_an_order_when_empty_has_one_condition(write):
    backup = "backup: {litres: 1000, price: 90, under: empty}\n"
    scenario = load_scenario(write("a.yaml", HOME + backup + HOMES[2]))
    message = message_of(scenario, content_for_home(scenario, solve(scenario)))
    assert re.search(r"(?m)^No water left\? Call for a tanker\.", message)

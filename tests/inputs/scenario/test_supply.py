import datetime

import pytest

from tests.samples import workbook
from watertable import InputError, load_scenarios
from watertable.model.household import Supply

FIVE_TO_EIGHT = Supply(7, irregular=((5, 0.25), (6, 0.25), (7, 0.25), (8, 0.25)))
IN_WORDS = {
    Supply(1): ["daily", "Every day", "everyday", "each day", "once a day", "1"],
    Supply(2): ["alternate days", "On alternate days", "every other day", "every 2nd day"],
    Supply(3): ["every 3 days", "Once in 3 days", "3 days once", "every third day", "३"],
    Supply(4): ["4 to 4", "4 days"],
    Supply(7): ["weekly", "Once a week", "every week", "1 week"],
    Supply(3, irregular=((2, 0.5), (3, 0.5))): ["2 or 3 days", "2-3"],
    Supply(4, irregular=((3, 0.5), (4, 0.5))): ["twice a week", "Twice weekly", "2x/week"],
    Supply(2, irregular=((2, 2 / 3), (3, 1 / 3))): ["3 days a week", "three times per week"],
    Supply(10): ["every ten days", "once in 10 days"],
    FIVE_TO_EIGHT: ["5 to 8", "5-8", "5–8", "5 — 8 days", "every 5 to 8 days", "between 5 and 8"],
    Supply(weekdays=(0, 3)): ["Mon/Thu", "thursday and monday", "every Mon & Thu", "Mondays, Thu"],
    Supply(weekdays=(0, 2, 4)): ["Mon-Wed-Fri"],
    Supply(weekdays=(0, 5, 6)): ["sat to mon"],
}


@pytest.mark.parametrize(
    ("typed", "supply"), [(t, s) for s, all_ in IN_WORDS.items() for t in all_]
)
def test_supply_in_words(home, typed, supply):
    assert home(f"supply: {typed}").task.household.supply == supply
    assert home("supply: {gaps: {2: 1}}", f"supply={typed}").task.household.supply == supply


@pytest.mark.parametrize(
    "typed", ["{5: 3, 6: 1}", "{5: 3,6: 1}", "{5:3,6:1}", "{6: 2, 5: 6, 9: 0}", "{5: 75%, 6: 25%}"]
)
def test_counted_gaps(home, typed):
    supply = Supply(5, irregular=((5, 0.75), (6, 0.25)))
    assert home(f"supply: {{gaps: {typed}}}").task.household.supply == supply
    parent = "supply: {days: mon, reliability: 0.8, missed_in_a_row: 2}"
    for text in (typed, typed.strip("{}")):
        assert home(parent, f"supply.gaps={text}").task.household.supply == supply


@pytest.mark.parametrize(
    ("reliability", "run", "kept"), [(0.8, 3, 3), (0.8, 1.25, None), (1, 3, None), (0.25, 3, 3)]
)
def test_runs_of_misses_are_kept_only_where_they_matter(home, reliability, run, kept):
    scenario = home(f"supply: {{reliability: {reliability}, missed_in_a_row: {run}}}")
    assert scenario.task.household.supply.missed_in_a_row == kept


def test_only_the_usual_gap_must_fit_in_max_days(home, fault):
    assert home("supply: 5 to 15").task.household.supply.longest_gap == 15
    assert "at least 11" in fault("supply: 5 to 16").mend


@pytest.mark.parametrize(
    ("typed", "key", "words"),
    [
        ("8 to 5", "every_days", "Write 5 to 8"),
        ("0 to 5", "every_days", "below the limit"),
        ("2.5", "every_days", "whole number"),
        ("1 to 99999999999", "every_days", "over the limit"),
        ("3 or 7", "every_days", "supply.gaps"),
        ("2 weekly", "every_days", "Mon/Thu"),
        ("8 days a week", "every_days", "Mon/Thu"),
        ("sometimes", "every_days", "alternate days"),
        ("Mon-Thu", "days", "mon to thu"),
        ("daily except holidays", "every_days", "which days"),
        ("{every_days: [5, 8]}", "every_days", "5 to 8"),
        ("{every_days: mon}", "every_days", "supply.days"),
        ("{gaps: [5, 6]}", "gaps", "{5: 3, 6: 10}"),
        ("{gaps: {5: 3,6}}", "gaps", "a count"),
        ("{gaps: {5: 0}}", "gaps", "Every count"),
        ("{gaps: {5: -1, 6: 2}}", "gaps", "below the limit"),
        ("{gaps: {5: 1, 05: 2}}", "gaps", "twice"),
        ("{gaps: {5: 1}, reliability: 0.9}", "reliability", "supply.gaps"),
        ("{gaps: {5: 1}, every_days: 5}", "every_days", "supply.gaps"),
        ("{missed_in_a_row: 2}", "reliability", "missed_in_a_row needs it"),
        ("{reliability: 20%, missed_in_a_row: 3}", "missed_in_a_row", "at least 4,"),
        ("{reliability: 90%, missed_in_a_row: 0.5}", "missed_in_a_row", "below the limit"),
        ("{carried: maybe}", "carried", "yes or no"),
    ],
)
def test_impossible_supply(fault, typed, key, words):
    problem = fault(f"supply: {typed}")
    assert (problem.key, problem.place.line) == (f"supply.{key}", 5)
    assert words in str(problem)


def test_a_reliability_alone_does_not_turn_counted_gaps_into_daily_supply(fault):
    assert "supply.gaps" in fault("supply: {gaps: {5: 1}}", "supply.reliability=0.9").cause


@pytest.mark.parametrize("title", ["supply", "supply.every_days"])
def test_a_range_that_a_spreadsheet_made_a_date_is_refused(home, write, title):
    home()
    dates = ["08-May", "5-Aug", "May-08", "5/8/2026", "05.08.2026", "5/8", "05-08", "8 May 2026"]
    rows = "".join(f"home.yaml,{date}\n" for date in dates)
    book = workbook("a.xlsx", a=[["extends", title], ["home.yaml", datetime.date(2026, 5, 8)]])
    for path, count in ((write("a.csv", f"extends,{title}\n{rows}"), len(dates)), (book, 1)):
        with pytest.raises(InputError) as caught:
            load_scenarios(path)
        assert ['"to", like 5 to 8' in p.mend for p in caught.value.problems] == [True] * count


@pytest.mark.parametrize(
    ("more", "day"),
    [
        ("scrub_day: Monday", 0),
        ("scrub_day: wed\nsupply: Wed/Sat", 2),
        ("scrub_day: any\nsupply: Wed/Fri", 2),
        ("scrub_day: any", 6),
        ("scrub_day: any\nsupply: 2", None),
        ("scrub_day: any\nsupply: {gaps: {1: 9, 2: 1}}", None),
    ],
)
def test_scrub_day(home, more, day):
    household = home(more).task.household
    assert household.scrub_day == day
    assert day is None or day in household.supply.weekdays


def test_any_picks_a_day_only_for_one_scrub_a_week(home):
    days = {k: home("scrub_day: any", f"k={k}").task.household.scrub_day for k in (6, 7, 13, 14)}
    assert days == {6: None, 7: 6, 13: 6, 14: None}


@pytest.mark.parametrize(
    ("override", "words"),
    [("supply=2", "no weekday"), ("supply=Mon/Thu", "mon, thu or any"), ("k=6", "max_days is 6")],
)
def test_an_impossible_scrub_day(fault, override, words):
    assert words in str(fault("scrub_day: sun", override))

"""Diaries of the days when water came."""

import datetime
from collections import Counter
from itertools import pairwise

import numpy as np
import pytest

from tests.inputs.logs.series import DATES, table
from tests.samples import DRUM
from watertable import load_scenario

GAPS = {"5": 6, "6": 12, "7": 3, "13": 1}
WAITS = np.random.default_rng(0).permutation([int(k) for k, n in GAPS.items() for _ in range(n)])
CAME = [DATES[0] + datetime.timedelta(int(day)) for day in np.cumsum([0, *WAITS])]
EVERY = [DATES[0] + datetime.timedelta(day) for day in range(sum(WAITS) + 1)]


def answers(yes, no, head="date,water came", row="{date},{said}"):
    return table(head, (row.format(date=d, said=yes if d in CAME else no) for d in EVERY))


@pytest.mark.parametrize(
    "content",
    [
        table("date", map(str, CAME)),
        "\n".join(f"{date:%d/%m/%Y}" for date in reversed(CAME)),
        table("day,date,remarks", (f"{d:%a},{d},at {d.day} past six" for d in CAME + CAME[:3])),
        table("date,hours", (f"{date},{1 + date.day % 7}" for date in CAME)),
        answers("yes", "no"),
        answers("Y", "N", "Date;Came?", "{date:%d.%m.%Y};{said}"),
        answers("x", ""),
        answers("TRUE", "FALSE"),
        answers(1, 0),
        answers(2.5, 0, "date,hours"),
        answers("हाँ", "नहीं"),
    ],
    ids=range(11),
)
def test_shapes_of_diary(fit, content):
    assert fit(content, "--kind", "supply", "--strict").json["gaps"] == GAPS


def test_the_block_can_be_pasted(cli, write):
    block = cli("fit", write("log.csv", answers("yes", "no")), "--kind", "supply").out
    supply = load_scenario(write("a.yaml", DRUM + block)).task.household.supply
    assert dict(supply.irregular) == pytest.approx({int(k): n / 22 for k, n in GAPS.items()})


def test_an_unrecorded_day_drops_its_gap(fit):
    content = answers("yes", "no").replace(f"{CAME[3]},yes\n", "")
    assert sum(fit(content, "--kind", "supply").json["gaps"].values()) == 20


def test_too_few_gaps_and_an_unfinished_wait_draw_warnings(fit):
    assert "too few gaps" in fit(table("date", map(str, CAME[:6])), "--kind", "supply").err
    later = "".join(f"{EVERY[-1] + datetime.timedelta(n)},no\n" for n in range(1, 16))
    assert "ends in a wait" in fit(answers("yes", "no") + later, "--kind", "supply").err


def test_weekdays_are_pointed_out(fit):
    content = table("date", (str(date) for date in DATES[1:] if date.weekday() in (0, 3)))
    assert "days: [mon, thu]" in fit(content, "--kind", "supply").err


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (answers("yes", "no") + "2026-12-01,perhaps\n", "neither yes nor no"),
        (answers("evet", "hayır"), "--column"),
        (answers("yes", "no", "home,date,came", "A,{date},{said}\nB,{date},yes"), "--home"),
        (table("date", [str(DATES[0])]), "fewer than two"),
    ],
    ids=range(4),
)
def test_a_doubtful_diary_is_refused(fit, content, words):
    ran = fit(content, "--kind", "supply")
    assert (ran.code, words in ran.err) == (2, True), ran.err


SUPPLY = "--kind", "supply"


@pytest.mark.parametrize(
    ("yes", "no"),
    [
        ("06:30", ""),
        ("4.00-6.00 a.m.", ""),
        ("5am to 7am", "no water"),
        ("morning", ""),
        ("2 hours", "-"),
        ("1:45", "0:00"),
        ("350", ""),
    ],
)
def test_a_time_or_an_amount_means_yes_and_a_blank_means_no(fit, yes, no):
    assert fit(answers(yes, no, "date,timing"), *SUPPLY, "--strict").json["gaps"] == GAPS


def test_from_and_to_say_the_same(fit):
    assert fit(answers("06:00,08:30", ",", "date,from,to"), *SUPPLY).json["gaps"] == GAPS


def test_remarks_on_every_day_do_not_make_every_day_a_supply(fit, follow):
    content = answers("filled both drums", "", "date,remarks")
    ran = follow(content, *SUPPLY, offer='--column "date"')
    assert ran.json["gaps"] == {"1": len(EVERY) - 1}


def test_days_without_a_row_are_unknown_however_many_they_are(fit, follow):
    lines = answers("yes", "no").splitlines()
    assert set(fit("\n".join(lines[:30] + lines[100:]), *SUPPLY).json["gaps"]) <= set(GAPS)
    sparse = "\n".join(line for n, line in enumerate(lines) if n < 3 or "yes" in line)
    assert follow(sparse, *SUPPLY, offer="--unrecorded-dry").json["gaps"] == GAPS


def test_a_diary_kept_only_on_the_timetables_days(fit):
    due = [date for date in EVERY if date.weekday() in (0, 3)][:24]
    rows = (f"{date},{'no' if n == 4 else 'yes'}" for n, date in enumerate(due) if n != 11)
    ran = fit(table("date,came", rows), *SUPPLY)
    assert ran.json["gaps"] == {"3": 9, "4": 10, "7": 1}
    assert "only on some weekdays" in ran.err


def test_a_long_gap_in_a_list_of_supplies_is_questioned(fit):
    content = table("date", map(str, EVERY[:50:2] + EVERY[80::2]))
    assert "warning: A gap of 32 days" in fit(content, *SUPPLY).err
    assert fit(content, *SUPPLY, "--unrecorded-dry", "--strict").json["gaps"]["32"] == 1


def pressures(dry, wet, days=EVERY, came=CAME):
    """A reading every three hours, with water from 6 to 12 on the days when it came."""
    random = np.random.default_rng(0)
    return table(
        "time,pressure",
        (
            f"{day} {hour:02}:00,{value + random.normal(0, (wet - dry) / 100):.2f}"
            for day in days
            for hour in range(0, 24, 3)
            for value in [wet if day in came and 6 <= hour <= 12 else dry]
        ),
    )


@pytest.mark.parametrize(("dry", "wet"), [(0.3, 6), (-0.2, 1.5), (0, 40)])
def test_a_dry_pipe_need_not_read_zero(fit, dry, wet):
    ran = fit(pressures(dry, wet), *SUPPLY, "--strict")
    assert ran.json["gaps"] == GAPS
    assert "taken to be on above" in ran.err


def test_absolute_pressure_needs_its_threshold(follow):
    assert follow(pressures(101, 160), *SUPPLY, offer=r"--dry-up-to \d+").json["gaps"] == GAPS


@pytest.mark.parametrize("dry", [0, 5.8])
def test_a_silent_logger_is_no_drought(fit, dry):
    content = pressures(dry, 6, EVERY[:20] + EVERY[40:60], came=EVERY)
    assert fit(content, *SUPPLY).json["gaps"] == {"1": 38}


def test_a_day_on_which_the_logger_missed_the_supply_hours_is_unknown(fit):
    lines = pressures(0.3, 6).splitlines()
    missed = tuple(f"{CAME[3]} {hour:02}" for hour in (6, 9, 12))
    found = fit("\n".join(line for line in lines if not line.startswith(missed)), *SUPPLY).json
    assert (sum(found["gaps"].values()), set(found["gaps"]) <= set(GAPS)) == (20, True)


def test_a_column_that_was_never_filled_in_is_not_water_every_day(fit):
    assert fit(answers("", ""), *SUPPLY).code == 2


@pytest.mark.parametrize("fault", ["", "-999", "65535", "5.31", "unavailable"])
def test_days_with_a_failed_sensor_are_unknown(fit, fault):
    failed = tuple(map(str, EVERY[20:45]))
    lines = pressures(0.3, 6).splitlines()
    lines = [f"{line[:16]},{fault}" if line.startswith(failed) else line for line in lines]
    sure = [b - a for a, b in pairwise(CAME) if b < EVERY[20] or a >= EVERY[45]]
    assert fit("\n".join(lines), *SUPPLY).json["gaps"] == Counter(str(gap.days) for gap in sure)


def test_not_available_is_unknown_until_the_user_says_that_it_is_dry(follow):
    assert follow(answers("06:30", "NA"), *SUPPLY, offer="--unrecorded-dry").json["gaps"] == GAPS


def test_one_reading_a_day_has_a_threshold_too(fit):
    assert fit(answers(6.1, 0.3, "date,value"), *SUPPLY).json["gaps"] == GAPS


def test_columns_that_contradict_each_other_are_settled_by_name(fit):
    content = answers("06:00,no", ",yes", "date,time,tanker")
    assert "--column" in fit(content, *SUPPLY).err
    assert fit(content, *SUPPLY, "--column", "time").json["gaps"] == GAPS

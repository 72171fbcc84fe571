"""Diaries of the days when water came."""

import datetime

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

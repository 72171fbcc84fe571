"""Surveys in which each home reports its simulated dry days."""

import random
from dataclasses import replace

import numpy as np
import pytest

from tests import oracles
from tests.programme.plan.following import planned, read
from watertable.model.household import Reported
from watertable.programme.plan.remarks import notes_on
from watertable.programme.plan.reported import corrections

pytestmark = pytest.mark.slow
TITLES = "demand.people,tank.litres,supply,reported.dry_days\n"


def runs_out(household, factor=1):
    """Simulate the share of days on which a store that is always filled to the top runs out."""
    band = {"from": 0, "to": None, "action": "empty", "fill_to": household.capacity}
    rules = [{"weekday": None, "age": 1, "or_more": True, "bands": [band]}]
    home = replace(household, mu=household.mu / factor)
    return oracles.simulate(home, rules, 200, 120)["runs_out"]


@pytest.fixture
def tasks(write, base):
    rows = (f"{people},{litres},every 3 days,\n" for people in (3, 5) for litres in (300, 600, 900))
    return [x.scenario.task for x in read(write("a.csv", TITLES + "".join(rows)), base).homes]


def answering(tasks, factor, each):
    """Return tasks whose true use is `factor` times the guess, with their answers."""
    return [
        replace(task, reported=Reported(round(28 * share)))
        for task in tasks
        for share in runs_out(task.household, factor)[100 // each :: 200 // each]
    ]


def test_the_surveys_shift_finds_a_guess_that_is_two_fifths_too_low(tasks):
    answered = answering(tasks, 1 / 0.6, 10)
    (*_, silent), fit = corrections([*answered, tasks[0]])
    assert fit.factor == pytest.approx(1 / 0.6, rel=0.1)
    assert silent.litres_after / silent.litres_before == pytest.approx(fit.factor, rel=0.025)
    assert (fit.answers, fit.reported_days) == (60, sum(x.reported.dry_days for x in answered))
    assert "more often than forecast" in fit.check_first[0]


def test_under_thirty_answers_correct_only_their_own_homes(tasks):
    (own, *_, silent), fit = corrections([*answering(tasks, 2, 5)[:29], tasks[0]])
    assert (fit.factor, silent) == (1, None)
    assert own.litres_after > own.litres_before


def test_a_right_guess_fits_and_shuffled_answers_do_not(tasks):
    answered = answering(tasks, 1, 10)
    _, fit = corrections(answered)
    forecast = sum(10 * 28 * runs_out(task.household).mean() for task in tasks)
    assert fit.forecast_days == pytest.approx(forecast, rel=0.05)
    ranks = [
        [sum(x > y for y in side) + sum(x >= y for y in side) for x in side]
        for side in np.round(fit.points, 6).T
    ]
    assert fit.rank_correlation == pytest.approx(np.corrcoef(ranks)[0, 1])
    assert not fit.is_poor
    answers = random.Random(1).sample([task.reported for task in answered], len(answered))
    _, fit = corrections([replace(x, reported=y) for x, y in zip(answered, answers, strict=True)])
    assert ["which homes run out" in text for text in fit.check_first] == [True]


def test_a_plan_promises_each_home_its_corrected_use(write, base):
    rows = "5,600,every 3 days,0\n5,600,every 3 days,\n5,600,every 3 days,12\n"
    plan = planned(write("a.csv", TITLES + rows), base)
    never, silent, often = plan.homes
    assert never.use_after < silent.use_after == silent.use_before == 150 < often.use_after
    assert never.outcomes.runs_out < silent.outcomes.runs_out < often.outcomes.runs_out
    assert often.corrected(often.home.scenario.task).household.mu == pytest.approx(
        often.task.household.mu
    )
    assert plan.fit.rank_correlation is None
    assert any("reported by 2 homes: 12" in note for note in notes_on(plan))

"""Correcting a home's use from the dry days that it reports."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from tests import oracles
from tests.households import between_days
from watertable.advice.advise import printed_advice
from watertable.advice.calibration import calibrate, forecast, survey_shift
from watertable.model.household import NO_PRICES, Backup, Household, Reported, Supply, Task
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.schedule import Schedule
from watertable.model.table import one_line, rules_of
from watertable.outputs.results import rules_as_json

HOME = Household(8, 8 / 150, NO_PRICES, 7, 0.99, 900, Supply(1, (0, 3), 0.9), 0.3)


def task_of(home, dry_days, of_days=28):
    return Task(home, best=True, reported=Reported(dry_days, of_days))


@pytest.mark.slow
@pytest.mark.parametrize("dry_days", [0, 3, 12])
@pytest.mark.parametrize(
    "home",
    [
        HOME,
        replace(HOME, backup=Backup(500, 100), uncertainty=0.5),
        replace(HOME, supply=Supply(2, max_litres=400, hours=3), uncertainty=0, at_tap=0.2),
    ],
)
def test_the_correction_is_that_of_weighing_exact_outcomes(home, dry_days):
    z = (home.uncertainty or 0.3) * np.linspace(-3.5, 4.5, 25)
    homes = (replace(home, mu=home.mu / factor, uncertainty=0) for factor in np.exp(z))
    p = np.clip([Evaluator(one).habit().runs_out for one in homes], 0.003, 0.997)
    prior = stats.norm.pdf(z, scale=home.uncertainty or 0.3)
    weights = prior * (p**dry_days * (1 - p) ** (28 - dry_days)) ** (1 / 3)
    mean = np.average(z, weights=weights)
    spread = np.average((z - mean) ** 2, weights=weights) ** 0.5
    got = calibrate(task_of(home, dry_days))
    assert got.litres_after == pytest.approx(150 * np.exp(mean), rel=0.03)
    assert got.uncertainty_after == pytest.approx(max(spread, 0.2), abs=0.02)
    assert got.forecast == pytest.approx(np.average(p, weights=prior), abs=0.003)


@pytest.mark.slow
@pytest.mark.parametrize("supply", [HOME.supply, between_days(3, 6, reliability=0.9)])
def test_answers_halve_the_error_of_a_guess_that_is_two_fifths_too_low(supply):
    guess = replace(HOME, supply=supply, capacity=700)
    factors = np.exp(0.4 * stats.norm.ppf((np.arange(300) + 0.5) / 300)) / 0.6
    rules = rules_as_json(rules_of(one_line(Schedule(guess), 700), Schedule(guess)))

    def dry_share(days, seed):  # the first sixth of the days is not counted
        seen = oracles.simulate(guess, rules, 300, days, seed, factor=factors)
        return seen["runs_out"]

    answers = [Reported(round(28 * share), 28) for share in dry_share(33, 1)]
    later = dry_share(180, 2)
    shift = survey_shift((guess, answer) for answer in answers)
    tasks = (Task(guess, best=True, reported=answer) for answer in answers)
    corrected = [forecast(calibrate(task, shift).applied_to(task).household) for task in tasks]
    before, after = forecast(guess) - later, corrected - later
    assert np.exp(shift) == pytest.approx(1 / 0.6, rel=0.1)
    assert abs(after).mean() < 0.6 * abs(before).mean()
    assert before.mean() < -0.15 and abs(after.mean()) < 0.025


def test_a_surveys_shift_makes_the_totals_equal_and_needs_thirty_answers():
    homes = [replace(HOME, capacity=500 + 30 * n) for n in range(30)]
    answers = [(home, Reported(n % 9, 28 + n % 2)) for n, home in enumerate(homes)]
    shift = survey_shift(answers)
    total = sum(forecast(home, shift) * answer.of_days for home, answer in answers)
    assert total == pytest.approx(sum(answer.dry_days for _, answer in answers), rel=0.005)
    assert survey_shift(answers[1:]) == 0
    silent = calibrate(Task(HOME, best=True), shift)
    assert silent.litres_after == pytest.approx(150 * np.exp(shift), rel=0.02)
    assert silent.uncertainty_after == 0.3
    assert calibrate(Task(HOME, best=True)) is None


def test_the_advice_is_that_for_the_corrected_home():
    task = task_of(HOME, 6)
    advice = printed_advice(task)
    assert advice.task == task and advice.calibration.litres_before == pytest.approx(150)
    assert advice.household.litres_per_day == pytest.approx(advice.calibration.litres_after)
    assert advice.printed == printed_advice(Task(advice.household, best=True)).printed
    assert advice.habit.runs_out > printed_advice(Task(HOME, best=True)).habit.runs_out


@pytest.mark.parametrize(("dry_days", "warns"), [(6, False), (27, True)])
def test_a_move_beyond_a_factor_of_two_draws_a_warning(dry_days, warns):
    advice = printed_advice(task_of(HOME, dry_days))
    assert (advice.calibration.litres_after > 300) == warns
    assert any("Check the supply" in str(warning) for warning in advice.warnings) == warns

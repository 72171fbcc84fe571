from dataclasses import astuple, replace

import pytest

from tests.households import as_it_lives, ordinary_task, with_dry_day_options
from watertable.model.outcomes.evaluate import Evaluator
from watertable.programme.plan.scaling import SharedEvaluator, shape_of

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("seed", range(14))
def test_a_shared_grid_gives_a_home_its_own_outcomes(seed):
    home = as_it_lives(ordinary_task(seed).household, seed)
    own, shared = Evaluator(home).habit(), SharedEvaluator(home).outcomes()
    figures = [[value or 0.0 for value in astuple(one)] for one in (shared, own)]
    assert figures[0] == pytest.approx(figures[1], rel=0.005, abs=0.002)
    assert shared.enough_water == pytest.approx(own.enough_water, abs=3e-4)


@pytest.mark.parametrize("seed", range(7))
def test_a_homes_shape_has_its_dry_days_and_loads_with_or_without_cleaning(seed):
    task = ordinary_task(seed)
    home = as_it_lives(with_dry_day_options(task.household, seed), seed)
    own = Evaluator(home).habit()
    for other in (shape_of(replace(task, household=home)).household, home.without_cleaning()):
        got = Evaluator(other).habit()
        assert got.enough_water == pytest.approx(own.enough_water, abs=3e-4)
        assert got.runs_out == pytest.approx(own.runs_out, abs=3e-4)
        assert got.loads_per_month == pytest.approx(own.loads_per_month, rel=0.005, abs=1e-4)

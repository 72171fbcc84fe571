from dataclasses import replace

import pytest

from tests.households import ordinary_home
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.table import one_line


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(21))
def test_the_closed_form_agrees_with_following_the_table(seed):
    home = ordinary_home(seed)
    home = replace(home, supply=replace(home.supply, max_litres=None), lam=(0.7, 8, 3000)[seed % 3])
    evaluator = Evaluator(home := replace(home, mu=home.lam / 100))
    for level in (home.capacity / 2, home.capacity):
        table = one_line(evaluator.schedule, level)
        followed = evaluator.follow(table).service_level
        assert Evaluator(home).service_level(table) == pytest.approx(followed, abs=2e-4)

from dataclasses import replace

import pytest

from tests.households import NAMED
from watertable.advice.advise import advise
from watertable.model.household import Task
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.table import marks_of, one_line

pytestmark = pytest.mark.slow
HOME = replace(NAMED["twice-weekly"], capacity=2000, max_days=30)
LEVELS = range(500, 1801, 100)


def outcomes_by_level(home):
    evaluator = Evaluator(home)
    return {level: evaluator.of_table(one_line(evaluator.schedule, level)) for level in LEVELS}


@pytest.mark.parametrize("lowest_fill", [0, 1000])
def test_a_target_gets_the_lowest_line_that_reaches_it(lowest_fill):
    home = HOME.at_shortage_price(0)
    advice = advise(Task(home, 0.99, plumbed=True, lowest_fill=lowest_fill))
    reaching = (x for x, got in outcomes_by_level(home).items() if got.enough_water >= 0.99)
    assert marks_of(advice.printed.rules) == [next(x for x in reaching if x > lowest_fill)]


def test_a_shortage_price_gets_the_cheapest_line():
    costs = {level: got.cost for level, got in outcomes_by_level(HOME).items()}
    assert marks_of(advise(Task(HOME, plumbed=True)).printed.rules) == [min(costs, key=costs.get)]


@pytest.mark.parametrize(("level", "line"), [(1500, 1500), (1600, 2000)])
def test_a_target_gets_no_line_above_three_quarters(level, line):
    home = replace(HOME, uncertainty=0.5).at_shortage_price(0)
    by_level = outcomes_by_level(home)
    target = (by_level[level - 100].enough_water + by_level[level].enough_water) / 2
    advice = advise(Task(home, target, plumbed=True))
    assert marks_of(advice.printed.rules) == [line]
    assert advice.is_corrected == (line != level)

from dataclasses import replace

import pytest

from tests.households import ordinary_task
from tests.programme.plan.following import simulate
from watertable.advice.fill_table import choose_table
from watertable.model.table import one_line
from watertable.outputs.pamphlet.content import Style
from watertable.outputs.results import rules_as_json
from watertable.programme.plan.candidates import Trials, options_among, own_table
from watertable.programme.plan.scaling import in_eighths
from watertable.programme.plan.sheets import EIGHTHS, single_line

pytestmark = pytest.mark.slow


def storing(task, days):
    home = replace(task.household, capacity=days * task.household.litres_per_day)
    return replace(task, household=home, lowest_fill=0.0, marks=())


def test_a_home_that_is_not_solved_would_have_got_no_line():
    tasks = [storing(ordinary_task(seed), days) for seed in range(21) for days in (1.8, 3.5, 7)]
    screened = [task for task in tasks if Trials(task).is_too_tight_for_lines()]
    assert 15 < len(screened) < len(tasks)
    for task in screened:
        chosen = choose_table(in_eighths(task))
        assert chosen.table == one_line(chosen.evaluator.schedule, task.household.capacity)


@pytest.mark.parametrize("seed", [0, 1, 3])
def test_the_lowest_line_that_serves_survives_simulated_outages(seed):
    task = storing(ordinary_task(seed), 40)
    home = replace(task.household, max_days=14, scrub_day=None)
    own = own_table(replace(task, household=home), Style())
    sheets = [single_line(own.sheet.routine, fraction) for fraction in EIGHTHS]
    lowest = min(options_among(own, sheets).serving, key=lambda sheet: sheet.table.highest_fill)
    assert lowest.lines
    cuts = replace(home.supply, reliability=min(home.supply.reliability, 0.95), missed_in_a_row=2.5)
    got, full = (
        simulate(replace(home, supply=cuts), rules_as_json(sheet.rules))["enough"]
        for sheet in (lowest, sheets[-1])
    )
    assert got > full - 0.0115

"""What washing at the tap and one more drum would do."""

from dataclasses import replace

import pytest

from tests import oracles
from watertable.advice.advise import printed_advice
from watertable.model.household import NO_PRICES, Backup, Household, Saving, Supply, Task
from watertable.model.schedule import Schedule
from watertable.model.table import one_line, rules_of
from watertable.outputs.results import rules_as_json

HOME = Household(8, 8 / 150, NO_PRICES, 7, 0.99, 1000, Supply(1, (0, 3), 0.9), 0.3)


def remedies_of(home):
    return {one.name: one for one in printed_advice(Task(home, best=True)).remedies}


def test_washing_at_the_tap_has_the_independently_simulated_figure():
    assert remedies_of(HOME)["at_tap"].dry_days_per_year == pytest.approx(9.0, abs=0.2)


@pytest.mark.slow
@pytest.mark.parametrize("backup", [None, Backup(500, 100), Backup(20, 5, kind="cans")])
def test_a_simulation_of_the_same_sheet_agrees_with_each_remedy(backup):
    home = replace(HOME, capacity=800, saving=Saving(0.5), backup=backup)
    advice = printed_advice(Task(home, best=True))
    changes = replace(home, at_tap=0.2), replace(home, capacity=1000)
    for remedy, changed in zip(advice.remedies, changes, strict=True):
        schedule = Schedule(changed)
        rules = rules_as_json(rules_of(one_line(schedule, changed.capacity), schedule))
        seen = oracles.simulate(changed, rules, 1500, 504, low_lines=advice.printed.dry_day_rules)
        assert remedy.runs_out == pytest.approx(seen["runs_out"].mean(), abs=0.0015)
        assert remedy.runs_out < advice.printed.outcomes.runs_out


def test_no_remedy_is_offered_that_the_home_does_not_need_or_cannot_use():
    assert not remedies_of(replace(HOME, capacity=1600))
    assert set(remedies_of(replace(HOME, at_tap=0.2))) == {"drum"}
    assert set(remedies_of(replace(HOME, mu=8 / 15, capacity=100))) == {"drum"}

"""The shipped examples must give advice that a home could follow."""

import pytest

import watertable
from tests.samples import PAPER_FILE, ROOT, SHIPPED

STARTER = ROOT / "templates" / "scenario.yaml"
HOMES = [STARTER, *sorted(set(SHIPPED.glob("[a-z]*")) - {PAPER_FILE})]


@pytest.mark.slow
@pytest.mark.parametrize("path", HOMES, ids=lambda path: path.name)
def test_an_example_names_its_kind_and_does_no_worse_than_the_habit(path):
    for scenario in watertable.load_scenarios(path):
        advice, household = watertable.solve(scenario), scenario.task.household
        got, habit = advice.printed.outcomes, advice.habit
        assert {vessel.kind for vessel in scenario.vessels} - {None}
        assert (*scenario.warnings, *scenario.notes) == ()
        assert bool(advice.warnings) == (got.runs_out > 0.1)
        assert got.runs_out <= habit.runs_out + 0.005
        assert got.loads_per_month <= habit.loads_per_month + 1e-3
        saves = any(rule.save_under for rule in advice.printed.dry_day_rules)
        is_explained = any("no saving line" in note for note in advice.notes)
        assert saves + is_explained == bool(household.saving)


@pytest.mark.slow
def test_the_demo_has_one_setting_for_its_valve_and_two_months_of_cleaning():
    scenario = watertable.load_scenario(SHIPPED / "roof-tank.yaml")
    rules = watertable.solve(scenario).printed.rules
    (line,) = {band.fill_to for rule in rules for band in rule.bands} - {None}
    assert line < scenario.task.household.capacity
    assert (scenario.filled_by, len(scenario.scrub_months)) == ("valve", 2)

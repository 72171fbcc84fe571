from types import SimpleNamespace

import numpy as np
import pytest

from watertable.model.household import WEEKDAYS, Household, Prices, Supply
from watertable.model.instructions import Days, instructions_of
from watertable.model.schedule import Schedule
from watertable.model.table import Table, fill_to, one_line, rules_of


def schedule_for(supply, max_days):
    return Schedule(Household(8, 1, Prices(1, 9, 0), max_days, capacity=100, supply=supply))


def grouped(table, schedule, scrub_day=None):
    return instructions_of(SimpleNamespace(rules=rules_of(table, schedule), scrub_day=scrub_day))


def test_days_on_which_water_is_never_due_join_a_run():
    schedule = schedule_for(Supply(3), 10)
    keep, scrub = grouped(one_line(schedule, 60), schedule)
    assert (keep.days, keep.is_scrub) == (Days((), 1, 8), False)
    assert (scrub.days, scrub.is_scrub) == (Days((), 9, None), True)


def test_weekdays_are_not_named_where_the_age_decides():
    schedule = schedule_for(Supply(1, (0, 3)), 7)
    assert [one.days for one in grouped(one_line(schedule, 60), schedule)] == [
        Days((), 1, 6),
        Days((), 7),
    ]


def test_with_a_scrub_day_nothing_is_counted():
    schedule = Schedule(schedule_for(Supply(1, (0, 2, 4)), 7).household.with_scrub_day(2))
    assert [one.days for one in grouped(one_line(schedule, 60), schedule, "wed")] == [
        Days(("mon", "fri")),
        Days(("wed",)),
        Days(("mon", "fri"), is_late=True),
    ]


@pytest.mark.parametrize("seed", range(30))
def test_every_rule_has_one_instruction_and_it_says_the_same(seed):
    random = np.random.default_rng(seed)
    weekdays = tuple(sorted(random.choice(7, seed % 4, replace=False).tolist()))
    schedule = schedule_for(Supply(int(random.integers(1, 4)), weekdays), 7 + seed)
    levels = random.choice([40.0, 80.0], len(schedule.choices), p=[0.85, 0.15])
    refills = random.choice([40.0, 80.0], len(schedule.chains))
    table = Table(tuple(refills), tuple(map(fill_to, levels)), schedule.choices)
    instructions = grouped(table, schedule)
    for rule in rules_of(table, schedule):
        found = [
            bands
            for days, bands in instructions
            if days.covers(rule.age) and rule.weekday in (days.weekdays or (None, *WEEKDAYS))
        ]
        assert found == [rule.bands]

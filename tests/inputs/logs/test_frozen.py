"""A meter that stands still while water is used."""

import statistics
from itertools import accumulate

import pytest

from tests.inputs.logs.series import DATES, LITRES, assert_finds, diary, hourly, table

TOTALS = list(accumulate(LITRES, initial=7000))
TOTAL = "--kind", "total"


def frozen(first, last):
    """The readings from `first` to `last` are all the first."""
    totals = [TOTALS[first] if first <= n <= last else x for n, x in enumerate(TOTALS)]
    return diary(head="date,meter (L)", litres=totals)


@pytest.mark.parametrize("flags", [(), ("--drop-spikes",)])
@pytest.mark.parametrize(("first", "last"), [(12, 22), (0, 9), (30, 39), (15, 17)])
def test_days_that_a_meter_makes_up_for_are_left_out(fit, first, last, flags):
    ran = fit(frozen(first, last), *flags)
    assert "stood still and then caught up" in ran.err
    assert_finds(ran, LITRES[:first] + LITRES[last + 1 :])


def test_two_frozen_spells_in_a_column_of_use(fit):
    litres = list(LITRES)
    for first in (10, 24):
        litres[first : first + 5] = [0, 0, 0, 0, sum(LITRES[first : first + 5])]
    assert_finds(fit(diary(litres=litres)), LITRES[:10] + LITRES[15:24] + LITRES[29:])


def test_the_part_days_around_a_frozen_spell_go_too(fit):
    rows = list(hourly())
    start, stop = 24 * 10 + 9, 24 * 15 + 14
    cells = (f"{t},{rows[start][1] if start < n < stop else x}" for n, (t, x, _) in enumerate(rows))
    assert_finds(fit(table("time,meter (L)", cells), "--strict"), LITRES[:10] + LITRES[16:])


@pytest.mark.parametrize("at_start", [True, False])
def test_a_log_that_starts_or_ends_frozen(fit, at_start):
    litres = [0] * 12 + LITRES if at_start else LITRES + [0] * 12
    content = diary(head="date,meter (L)", litres=list(accumulate(litres, initial=7000)))
    ran = fit(content)
    assert_finds(ran)
    assert ["--no-check" in warning for warning in ran.json["warnings"]] == [True]
    assert_finds(fit(content, "--no-check", "--strict"), litres)


def test_days_away_stay_with_a_warning(fit):
    litres = LITRES[:20] + [0] * 9 + LITRES[20:]
    ran = fit(diary(litres=litres))
    assert_finds(ran, litres)
    assert "no use on 9 days" in ran.json["warnings"][0]
    assert_finds(fit(diary(litres=litres), "--no-check", "--strict"), litres)


def test_a_meter_on_an_intermittent_supply_is_not_frozen(fit):
    litres = [0 if n % 4 != 2 else 3 * x for n, x in enumerate(LITRES)]
    ran = fit(diary(litres=list(accumulate(litres, initial=7000))), *TOTAL, "--strict")
    assert_finds(ran, litres)


def test_weekly_readings_that_stop_moving(fit):
    rows = [f"{DATES[n]},{TOTALS[min(n, 35)]}" for n in range(0, 57, 7)]
    assert "does not move for 21 of its 56 days" in fit(table("date,litres", rows), *TOTAL).err
    found = fit(table("date,litres", rows[:6]), *TOTAL).json
    assert found["litres_per_day"] == pytest.approx(statistics.mean(LITRES[:35]))

from watertable.model.household import Supply
from watertable.model.table import Table, fill_level, fill_to
from watertable.programme.plan.remarks import scrub_in_words
from watertable.programme.plan.sheets import (
    PlanSheet,
    Routine,
    schedule_of,
    single_line,
    written_out,
)

DAILY = Supply(weekdays=tuple(range(7)))


def by_weekday(routine, levels):
    schedule = schedule_of(routine)
    days = tuple(fill_to(levels[stage.phase]) for stage in schedule.choices)
    return PlanSheet(routine, Table(tuple(levels), days, schedule.choices))


def test_a_home_reads_the_lines_of_its_own_supply_days_in_litres():
    sheet = by_weekday(Routine(DAILY, 7, 0), [1.0, 0.875, 0.875, 0.5, 0.5, 0.5, 0.25])
    read = sheet.as_read(schedule_of(Routine(Supply(weekdays=(0, 3)), 7, 0)), 800)
    assert (read.refills, list(map(fill_level, read.days))) == ((800, 400), [400])
    assert (sheet.lines, sheet.fill_range) == ([0.875, 0.5, 0.25], (0.25, 1))


def test_the_week_turns_with_the_scrub_day():
    low_on_sunday = by_weekday(Routine(DAILY, 7, 0), [1.0] * 6 + [0.5])
    read = low_on_sunday.as_read(schedule_of(Routine(DAILY, 7, 3)), 100)
    assert read.refills == (100, 100, 50, 100, 100, 100, 100)


def test_a_table_written_out_for_every_day_still_tells_its_home_the_same():
    every_two = Routine(Supply(2), 7, None)
    schedule = schedule_of(every_two)
    own = PlanSheet(every_two, Table((1.0,), (fill_to(0.75), fill_to(0.5)), schedule.choices))
    daily = written_out(own, Routine(Supply(), 6, None))
    assert list(map(fill_level, daily.table.days)) == [0.75, 0.75, 0.5, 0.5, 0.5]
    assert daily.as_read(schedule, 1.0) == own.table


def test_the_index_words_the_scrub_as_the_sheet_does():
    routines = [(Supply(), 4, None), (Supply(), 1, None), (DAILY, 7, 2), (Supply(), 180, None)]
    assert [scrub_in_words(single_line(Routine(*one), 1.0)) for one in routines] == [
        *("on day 4 or later", "at every supply", "on Wednesday", "every 6 months")
    ]

from watertable.model.household import Supply
from watertable.outputs.pamphlet.content import Style
from watertable.programme.plan.sheets import Routine, plain_for_any_supply, shared_routines

MON_THU, DAILY = Supply(weekdays=(0, 3)), Supply(weekdays=tuple(range(7)))


def every(days, max_days=7, **style):
    return Routine(Supply(days), max_days, None, Style(**style))


def test_homes_share_a_count_only_if_it_makes_each_scrub_on_its_own_day():
    routines = [every(days, most) for days in range(1, 9) for most in (3, 7, 14, 30)]
    for own, shared in shared_routines(routines).items():
        gap = own.due.every_days
        own_day = max(own.max_days // gap, 1) * gap
        first_supply_from_the_count = -(-shared.max_days // gap) * gap
        assert (shared.due, first_supply_from_the_count) == (Supply(), own_day), own


def test_the_routine_for_any_supply_keeps_no_water_too_long_nor_doubles_the_scrubs():
    for most in (1, 3, 7, 14, 30):
        count = plain_for_any_supply(every(1, most)).routine.max_days
        for gap in range(1, most + 1):
            assert most / 2 <= -(-count // gap) * gap <= most, (most, gap)


def test_as_few_counts_as_can_be_unless_one_is_printed_already():
    two, three = every(2), every(3)
    assert set(shared_routines([two, three]).values()) == {every(1, 6)}
    assert set(shared_routines([two, three], [every(1, 5)]).values()) == {every(1, 5)}


def test_homes_that_scrub_at_every_supply_share_a_sheet_without_a_count():
    weekly = Routine(Supply(weekdays=(1,)), 7, 1)
    assert set(shared_routines([every(4), every(5), weekly]).values()) == {every(1, 1)}


def test_tanks_cleaned_by_the_month_share_whatever_their_supply():
    roof = Style(kind="roof")
    routines = [
        every(1, 180, kind="roof"),
        every(7, 180, kind="roof"),
        Routine(MON_THU, 180, None, roof),
    ]
    assert set(shared_routines(routines).values()) == {routines[0]}


def test_a_home_reads_no_sheet_for_another_store_or_scrub_day():
    monday, thursday = Routine(DAILY, 7, 0), Routine(DAILY, 7, 3)
    home = Routine(MON_THU, 7, 0)
    assert (home.can_read(monday), home.can_read(thursday)) == (True, False)
    assert monday.can_read(thursday, any_day=True)
    assert not home.can_read(monday._replace(style=Style(kind="pot")))

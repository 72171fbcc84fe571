"""Times in UTC or with an offset, counted in the days of the home."""

import datetime
from zoneinfo import ZoneInfo

import pytest

from tests.inputs.logs.level.tanks import home
from tests.inputs.logs.series import DATES, LITRES, START, assert_finds, diary, hourly, table
from tests.samples import DRUM

INDIA = "--time-zone", "Asia/Kolkata"
SUPPLY = "--kind", "supply"


def at(hours):
    return datetime.timezone(datetime.timedelta(hours=hours))


STAMPS = {
    "Z": lambda t: f"{t.astimezone(at(0)):%Y-%m-%dT%H:%M:%S}.000Z",
    "UTC": lambda t: f"{t.astimezone(at(0)):%Y-%m-%d %H:%M} UTC",
    "+00": lambda t: f"{t.astimezone(at(0)):%Y-%m-%d %H:%M:%S}+00",
    "day first": lambda t: f"{t.astimezone(at(0)):%d/%m/%Y %I:%M %p} GMT",
    "seconds": lambda t: f"{t.timestamp():.0f}",
    "milliseconds": lambda t: f"{1000 * t.timestamp():.0f}",
    "-08:00": lambda t: t.astimezone(at(-8)).isoformat(timespec="minutes"),
    "-0330": lambda t: f"{t.astimezone(at(-3.5)):%Y-%m-%d %H:%M %z}",
    "GMT+9": lambda t: f"{t.astimezone(at(9)):%Y-%m-%d %H:%M} GMT+9",
}
IN_UTC = list(STAMPS)[:6]


def switch(zone, stamp, hour, hours=1.5, lost=()):
    """A sensor on a pipe that runs on Tuesdays and Saturdays, through a change of the clocks."""
    rows = []
    for day in (datetime.datetime(2026, 2, 10) + datetime.timedelta(n) for n in range(84)):
        start = day.replace(hour=hour, tzinfo=ZoneInfo(zone))
        if day.weekday() in (1, 5):
            state = "unavailable" if len(rows) // 2 in lost else "on"
            rows += [
                f"{stamp(start)},{state}",
                f"{stamp(start + datetime.timedelta(hours=hours))},off",
            ]
    return table("last_changed,state", rows)


def assert_weekdays(ran):
    assert (ran.json["gaps"], ran.json["warnings"]) == ({"3": 11, "4": 12}, [])
    assert "days: [tue, sat]" in ran.err


@pytest.mark.parametrize("stamp", STAMPS)
@pytest.mark.parametrize(
    ("zone", "hour"), [("Asia/Kathmandu", 3), ("America/Havana", 23), ("Europe/Athens", 0)]
)
def test_supply_days_are_the_homes(fit, stamp, zone, hour):
    assert_weekdays(fit(switch(zone, STAMPS[stamp], hour), *SUPPLY, "--time-zone", zone))


@pytest.mark.parametrize("stamp", IN_UTC)
def test_utc_draws_a_warning_whose_option_settles_it(fit, stamp):
    content = switch("Asia/Kolkata", STAMPS[stamp], 4)
    ran = fit(content, *SUPPLY, "--strict")
    assert (ran.code != 0, " ".join(INDIA) in ran.err) == (True, True)
    assert_weekdays(fit(content, *SUPPLY, *INDIA))
    assert "[mon, fri]" in fit(content, *SUPPLY, "--time-zone", "utc").err


@pytest.mark.parametrize("zone", ["Asia/Kolkata", "Europe/London"])
def test_the_homes_own_offset_needs_no_option(fit, zone):
    assert_weekdays(fit(switch(zone, datetime.datetime.isoformat, 0), *SUPPLY))


def test_a_title_may_give_the_zone_and_bare_times_stay(fit):
    bare = switch("Asia/Kolkata", lambda t: f"{t.astimezone(at(0)):%F %R}", 4)
    for title in ("time (UTC)", "utc_time", "timestampUtc"):
        assert_weekdays(fit(bare.replace("last_changed", title), *SUPPLY, *INDIA))
    behind = switch("Asia/Kolkata", lambda t: f"{t.astimezone(at(-9.5)):%F %R}", 4)
    assert_weekdays(fit(behind.replace("last_changed", "Date GMT-09:30"), *SUPPLY, *INDIA))
    in_a_column = bare.replace(",o", ",UTC,o").replace(",state", ",time zone,state")
    assert_weekdays(fit(in_a_column, *SUPPLY, *INDIA))
    assert "[mon, fri]" in fit(bare, *SUPPLY, *INDIA).err
    assert_finds(fit(diary(), "--time-zone", "America/Lima", "--strict"))


@pytest.mark.parametrize(("name", "code"), [("IST", 0), ("EST", 1)])
def test_an_abbreviation_that_is_not_the_homes_draws_a_warning(fit, name, code):
    content = switch("Asia/Kolkata", lambda t: f"{t:%F %R} {name}", 4)
    assert fit(content, *SUPPLY, *INDIA, "--strict").code == code


def test_a_range_of_hours_is_no_offset(fit):
    rows = (f"{t:%F},{t:%H}:00-{t.hour + 1:02}:00,{use}" for t, _, use in hourly())
    assert_finds(fit(table("date,time,litres", rows), *INDIA))


def test_a_switch_that_was_offline_may_have_missed_a_supply(fit):
    ran = fit(switch("UTC", lambda t: f"{t:%F %R}", 5, lost=[4]), *SUPPLY)
    assert ran.json["gaps"] == {"3": 10, "4": 11}


@pytest.mark.parametrize("column", [1, 2], ids=["total", "intervals"])
@pytest.mark.parametrize("stamp", ["Z", "milliseconds", "-08:00"])
def test_days_of_use_are_the_homes(fit, stamp, column):
    zone = ZoneInfo("Asia/Kolkata")
    rows = (f"{STAMPS[stamp](row[0].replace(tzinfo=zone))},{row[column]}" for row in hourly())
    content = table("time,litres", rows)
    assert_finds(fit(content, *INDIA, "--strict"))
    assert ("--time-zone" in fit(content).err) == (stamp in IN_UTC)


@pytest.mark.parametrize(("month", "day", "hours"), [(3, 29, 23), (10, 25, 25)])
@pytest.mark.parametrize("kind", ["total", "intervals"])
def test_a_day_on_which_the_clocks_change_is_whole(fit, month, day, hours, kind):
    start = datetime.datetime(2026, month, day - 1, tzinfo=ZoneInfo("Europe/Madrid")).timestamp()
    amounts = (10 if kind == "intervals" else 900 + 10 * n for n in range(49 + hours))
    content = table("time,litres", (f"{start + 3600 * n:.0f},{x}" for n, x in enumerate(amounts)))
    ran = fit(content, "--kind", kind, "--time-zone", "Europe/Madrid")
    assert_finds(ran, [240, 10 * hours, 240])


@pytest.mark.slow
def test_a_level_in_utc(fit):
    known, zone = home(3, days=40), ZoneInfo("Asia/Kolkata")
    rows = (
        f"{STAMPS['Z'](START.replace(tzinfo=zone) + datetime.timedelta(minutes=int(t)))},{x:.0f}"
        for t, x in zip(*known.read_every(30), strict=True)
    )
    found = fit(table("time,level (L)", rows), "--kind", "level", *INDIA).json
    assert (found["days"], found["gaps"]) == (40, known.gaps)


@pytest.mark.slow
def test_a_replay_counts_the_homes_days(cli, write):
    zone, scenario = ZoneInfo("Asia/Kolkata"), write("home.yaml", DRUM)
    rows = (f"{STAMPS['Z'](time.replace(tzinfo=zone))},{use}" for time, _, use in hourly())
    logs = write("utc.csv", table("time,litres", rows)), write("days.csv", diary())
    utc, days = (cli("simulate", scenario, "--log", log, "--json", *INDIA).json for log in logs)
    assert utc == days


@pytest.mark.parametrize("head", ["", "ts,reading"])
@pytest.mark.parametrize("digits", ["", "000", ".25"])
def test_unix_time_needs_no_title(fit, head, digits):
    midnights = (row for row in hourly() if row[0].hour == 0)
    rows = (f"{t.replace(tzinfo=at(0)).timestamp():.0f}{digits},{x}" for t, x, _ in midnights)
    assert_finds(fit(table(head, rows), "--kind", "total", "--unit", "L", "--strict"))


def test_a_spreadsheets_days_need_a_title_or_the_option(fit):
    first = (DATES[0] - datetime.date(1899, 12, 30)).days
    content = table("", (f"{first + n},{litres}" for n, litres in enumerate(LITRES)))
    assert '"A" are Unix time or a spreadsheet\'s days' in fit(content).err
    assert_finds(fit(content, "--date-column", "A"))


@pytest.mark.parametrize(("name", "said"), [("Nairobi", "Africa/Nairobi"), ("../x", "like Asia")])
def test_an_unknown_zone(fit, name, said):
    ran = fit(diary(), "--time-zone", name)
    assert (ran.code, said in ran.err) == (2, True)

"""Exports that could be misread, and the checks that stand behind the guessing."""

import datetime
import statistics
from pathlib import Path

import numpy as np
import pytest

from tests.inputs.logs.series import DATES, LITRES, assert_finds, diary, events, hourly, table

FT3, GALLON = 28.316846592, 3.785411784


@pytest.mark.parametrize(
    ("label", "litres"),
    [("10 CF", 10 * FT3), ("CCF", 100 * FT3), ("x100 L", 100), ("1,000 USGAL", 1000 * GALLON)],
)
@pytest.mark.parametrize("flags", [(), ("--column", "Read", "--kind", "total", "--strict")])
def test_a_multiple_in_a_unit_column_counts(fit, label, litres, flags):
    totals, steps = 9000 + np.cumsum([0, *LITRES]), [0, *LITRES]
    rows = (
        f'{date},{total / litres:.9f},"{label}",{step / litres:.9f}'
        for date, total, step in zip(DATES, totals, steps, strict=False)
    )
    assert_finds(fit(table("Read_Time,Read,Read_Unit,Flow", rows), *flags))


def test_each_row_has_its_own_unit(fit):
    rows = (
        f"{d},{x},L" if x % 5 else f"{d},{x / 1000},m3" for d, x in zip(DATES, LITRES, strict=False)
    )
    assert_finds(fit(table("date,use,unit", rows)))


@pytest.mark.parametrize(
    ("title", "litres"),
    [
        ("ccf", 100 * FT3),
        ("Usage (HCF)", 100 * FT3),
        ("use in 100 cubic feet", 100 * FT3),
        ("thousands of gallons", 1000 * GALLON),
        ("Usage (kgal)", 1000 * GALLON),
        ("gallons (1000s)", 1000 * GALLON),
        ("hL", 100),
    ],
)
def test_billing_units(fit, title, litres):
    amounts = [use / litres for use in LITRES]
    assert_finds(fit(diary(head=f"date,{title}", litres=amounts), "--strict"))
    assert_finds(fit(diary(head="date,water", litres=amounts), "--unit", title))


@pytest.mark.parametrize(
    "content",
    [
        diary(head="date,hundreds of litres"),
        diary("{date},{litres},10", "date,litres,multiplier"),
        diary("{date},{litres},m3", "date,litres,unit"),
        diary("{date},{litres},x10", "date,water,unit"),
    ],
    ids=range(4),
)
def test_a_unit_in_doubt_is_refused(fit, content):
    ran = fit(content)
    assert (ran.code, "--unit" in ran.err) == (2, True)


@pytest.mark.parametrize("zero_rows", [True, False])
@pytest.mark.parametrize("hours_from_utc", [0, 5.5, -8])
def test_a_counter_that_starts_again_each_day(fit, zero_rows, hours_from_utc):
    shift, rows = datetime.timedelta(hours=hours_from_utc), []
    for time, _, today, use in events():
        if zero_rows and today == use:
            rows.append(f"sensor.a,0,{time.replace(hour=0, minute=0) - shift}")
        rows.append(f"sensor.a,{today},{time - shift}")
    assert_finds(fit(table("entity_id,state,last_changed", rows), "--unit", "L", "--strict"))


def test_a_total_written_only_when_it_moves(fit):
    rows = [f"{time},{total}" for time, total, *_ in events()]
    unseen_first_use = [LITRES[0] * 11 / 12, *LITRES[1:]]
    assert_finds(fit(table("time,state", rows), "--unit", "L", "--strict"), unseen_first_use)
    outage = table("time,state", rows[:125] + rows[160:])
    assert_finds(fit(outage, "--unit", "L"), unseen_first_use[:10] + LITRES[14:])


def test_a_short_log_with_use_and_its_total(fit):
    totals = 500 + np.cumsum(LITRES[:6]) / 1000
    rows = (f"{d},13,{x},{t}" for d, x, t in zip(DATES, LITRES, totals, strict=False))
    content = table("TIMESTAMP,PERIOD_ID,PER_TIMEUNIT,IN_M3_ALL", rows)
    assert_finds(fit(content), LITRES[:6])
    assert_finds(fit(content, "--column", "IN_M3_ALL"), LITRES[1:6])
    ran = fit(content, "--column", "IN_M3_ALL", "--kind", "daily")
    assert (ran.code, "--kind total" in ran.err) == (2, True)


@pytest.mark.parametrize(
    ("content", "flags", "option"),
    [
        (diary(litres=500_000 + np.cumsum(LITRES[:5])), (), "--kind total"),
        (diary(litres=900 + np.cumsum(LITRES[:6])), (), "--kind total"),
        (diary(litres=500_000 + np.cumsum(LITRES)), ("--kind", "daily"), "--kind total"),
        (diary(head="date,m3"), (), "--unit"),
        (diary(litres=[use / 1000 for use in LITRES]), (), "--unit"),
    ],
    ids=range(5),
)
def test_a_mean_that_no_home_could_use_names_its_cause(fit, content, flags, option):
    ran = fit(content, *flags)
    assert (ran.code, ran.out, option in ran.err) == (2, "", True), ran.err


def test_a_huge_mean_can_be_confirmed(fit):
    assert_finds(ran := fit(diary(), "--unit", "m3", "--kind", "daily"), unit=1000)
    assert "no home could use" in ran.err


def test_dates_that_never_change_are_not_the_logs(fit):
    content = diary(",0,2026-01-01T00:00:00Z,2026-03-01T00:00:00Z,{date}T00:00:00Z,{litres}", "")
    assert_finds(
        fit("#group,true,true,true,false,false\n,table,_start,_stop,_time,_value" + content)
    )
    both = diary("{date},{litres},{date:%Y}-01-01", "written,litres,billed")
    assert "Many rows share" in fit(both, "--date-column", "billed").err
    assert_finds(fit(both, "--date-column", "Written"))


@pytest.mark.parametrize("zeros", [3, 6, 9])
def test_times_in_parts_of_a_second(fit, zeros):
    rows = (f"{1767225600 + 86400 * day}{'0' * zeros},{use}" for day, use in enumerate(LITRES))
    assert_finds(fit(table("time,litres", rows)))


def test_dates_across_the_top(fit):
    top, uses = ",".join(map(str, DATES[:40])), ",".join(map(str, LITRES))
    assert_finds(fit(f"entity_id,type,unit,{top}\nsensor.a,water,kL,{uses}\n", "--unit", "L"))
    assert_finds(fit(f"date,{top}\nlitres,{uses}\n", "--strict"))
    homes = f"home,unit,{top}\nEast,L,{uses}\nWest,dL,{uses}\n"
    assert '"East" or "West"' in fit(homes).err
    assert_finds(fit(homes, "--home", "west", "--strict"), unit=0.1)
    assert (
        "row 3, column E"
        in fit(homes.replace("dL,408,312,264", "dL,408,312,2x4"), "--home", "w").err
    )


@pytest.mark.parametrize("flags", [(), ("--kind", "uses")])
@pytest.mark.parametrize("homes_a_day", [1, 10])
def test_a_survey_is_sent_to_plan(fit, flags, homes_a_day):
    rows = (f"x{n},{DATES[n // homes_a_day]},{2 + n % 5},{use}" for n, use in enumerate(LITRES))
    ran = fit(table("Code,date,household_size,total_liters", rows), *flags)
    assert (ran.code, "watertable plan" in ran.err, "uses" in ran.err) == (2, True, False)


def test_a_column_of_yes_and_no_is_never_the_home(fit):
    rows = (f"{DATES[n // 10]},{'yes' if n % 3 else 'no'},{use}" for n, use in enumerate(LITRES))
    ran = fit(table("date,house has tap,litres", rows))
    assert (ran.code, "house has tap" in ran.err) == (2, False)


@pytest.mark.parametrize(("days", "expected"), [(14, 0.35), (28, 0.3), (56, 0.25), (400, 0.2)])
def test_the_uncertainty_suits_the_length_of_the_log(cli, write, days, expected):
    rows = (f"{DATES[0] + datetime.timedelta(n)},{LITRES[n % 40]}" for n in range(days))
    log = write("log.csv", table("date,litres", rows))
    assert cli("fit", log, "--json").json["uncertainty"] == expected
    assert f"  uncertainty: {expected:.0%}\n" in cli("fit", log).out


@pytest.mark.slow
def test_the_plot_shows_the_days_even_when_they_are_refused(fit):
    assert fit(diary(), "--plot", "days.png").code == 0
    assert Path("days.png").read_bytes().startswith(b"\x89PNG")
    assert fit(diary(head="date,m3"), "--plot", "days.svg").code == 2
    assert f"mean, {1000 * statistics.mean(LITRES):,.0f} L" in Path("days.svg").read_text()
    assert fit(diary(), "--plot", "log.csv").code == 2


UNITS = {"litres": 1, "L": 1, "m3": 1000, "kL": 1000, "dL": 0.1, "US gallons": GALLON}
UNITS |= {"imperial gallons": 4.54609, "cubic feet": FT3, "CCF": 100 * FT3, "10 CF": 10 * FT3}
SPELLINGS = "%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%d %b %Y", "%b %d %Y", "%Y/%m/%d"


def rows_of(kind):
    """Times, whether they have a clock, and litres."""
    if kind == "daily":
        return list(zip(DATES, LITRES, strict=False)), False
    if kind == "daily total":
        return list(zip(DATES, 7000 + np.cumsum([0, *LITRES]), strict=False)), False
    source, index = {
        "intervals": (hourly, 2),
        "hourly total": (hourly, 1),
        "on change": (events, 1),
        "today so far": (events, 2),
        "uses": (events, 3),
    }.get(kind, (events, None))
    return [(row[0], row[index] if index else 1500 - row[2]) for row in source()], True


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(160))
def test_a_series_is_returned_or_refused_however_it_is_written(fit, seed):
    random = np.random.default_rng(seed)

    def pick(*options):
        return options[random.integers(len(options))]

    kinds = "daily", "daily total", "intervals", "hourly total", "on change", "today so far"
    kind = (*kinds, "uses", "level")[seed % 8]
    (rows, timed), unit, where = rows_of(kind), pick(*UNITS), pick("title", "column", "flag")
    spelling = pick(*SPELLINGS) + pick(" %H:%M", " %H:%M:%S", " %I:%M %p") * timed
    separator, title = pick(",", ";", "\t", "|"), pick("water", "value", "state", "volume")
    comma = separator != "," and pick(True, False)
    head = [
        "date",
        f"{title} ({unit})" if where == "title" else title,
        *["unit"] * (where == "column"),
    ]
    lines = [
        [f"{time:{spelling}}", f"{litres / UNITS[unit]:.7f}".replace(".", ".,"[comma]), unit]
        for time, litres in rows[:: pick(1, -1)]
    ]
    content = "\n".join(separator.join(line[: len(head)]) for line in (head, *lines))
    ran = fit(content, *["--unit", unit] * (where == "flag"))
    if kind == "level" or (where == "title" and unit == "10 CF"):
        assert (ran.code, "Fix:" in ran.err) == (2, True), ran.err
    else:
        mean, sd = statistics.mean(LITRES), statistics.stdev(LITRES)
        inner = kind == "uses"  # a log of uses may start and stop in mid-day
        if inner:
            mean, sd = statistics.mean(LITRES[1:-1]), statistics.stdev(LITRES[1:-1])
        assert ran.json["litres_per_day"] == pytest.approx(mean, rel=0.005), kind
        assert ran.json["sd"] == pytest.approx(sd, rel=0.01), kind


@pytest.mark.parametrize(
    "head",
    [
        "Name: A\nTotal usage: 1100\nUOM: US Gallons\n\ndate,consumed",
        "Account,7\nUnits,US gallons\n\ndate,consumed",
        "Usage in US gallons for 2026\ndate,consumed",
        "date,consumed\n,usgal",
    ],
    ids=range(4),
)
def test_a_unit_that_is_named_above_the_rows(fit, head):
    assert_finds(fit(diary(head=head), "--strict"), unit=GALLON)


def test_a_heading_that_disagrees_with_the_title_is_settled_by_unit(follow):
    assert_finds(follow(diary(head="Units: m3\ndate,litres"), offer="--unit L"))


def test_a_flats_number_is_no_unit(fit):
    assert_finds(fit(diary(head="Unit: 4B\nTank: 2 m3\ndate,litres"), "--strict"))


def test_hours_written_as_ranges(fit):
    hour = datetime.timedelta(hours=1)
    rows = (f'"{t:%a, %b %d, %Y %I:%M %p} - {t + hour:%I:%M %p}",{x}' for t, _, x in hourly())
    assert_finds(fit(table("datetime,litres", rows)))


def test_two_meters_in_one_column(follow):
    rows = (f"{t},cold,{total}\n{t},hot,{total // 9}" for t, total, _ in hourly())
    content = table("time,pipe,litres", rows)
    assert_finds(follow(content, "--kind", "total", offer='--where "pipe=cold"'))
    assert_finds(follow(content, offer='--where "pipe=cold"'))


@pytest.mark.parametrize("condition", ["pipe=warm", "tap=cold", "pipe"])
def test_a_condition_that_selects_nothing_is_refused(fit, condition):
    ran = fit(diary("{date},cold,{litres}", "date,pipe,litres"), "--where", condition)
    assert (ran.code, "--where" in ran.err) == (2, True)


def test_with_kind_column_and_unit_a_doubt_is_only_a_warning(fit):
    explicit = "--kind", "daily", "--column", "litres", "--unit", "L"
    rows = (f"x{n},{DATES[n]},{2 + n % 5},{use}" for n, use in enumerate(LITRES))
    assert_finds(ran := fit(table("Code,date,household_size,litres", rows), *explicit))
    assert "warning: This looks like a survey" in ran.err
    totals = np.cumsum(LITRES[:9]).tolist()
    rows = (f"{d},{t},{x}" for d, t, x in zip(DATES, totals, LITRES, strict=False))
    assert_finds(ran := fit(table("date,litres,more", rows), *explicit), totals)
    assert "warning: This column looks like a running total" in ran.err

"""Logs whose hours or days run across, or whose columns are parted by spaces."""

import pytest

from tests.inputs.logs.series import DATES, LITRES, assert_finds, diary, hourly, table

HOURS = {
    "00:00": [f"{h:02}:00" for h in range(24)],
    "to 24:00": [f"{h}:00" for h in range(1, 25)],
    "to 00:00": [f"{h % 24:02}:00:00" for h in range(1, 25)],
    "0": list(map(str, range(24))),
    "1": list(map(str, range(1, 25))),
    "H01": [f"H{h:02}" for h in range(1, 25)],
    "0h": [f"{h}h" for h in range(24)],
    "hour_0": [f"hour_{h}" for h in range(24)],
    "Hour 1 (L)": [f"Hour {h} (L)" for h in range(1, 25)],
    "12 AM": [f"{h % 12 or 12} {'AP'[h // 12]}M" for h in range(24)],
    "00-01": [f"{h:02}-{h + 1:02}" for h in range(24)],
    "00:00-01:00": [f"{h:02}:00-{h + 1:02}:00" for h in range(24)],
    "0100": [f"{h:02}00" for h in range(24)],
    "backwards": [f"{h}:00" for h in range(23, -1, -1)],
    "sorted as text": sorted(map(str, range(24))),
    "period 48": [f"period {n}" for n in range(1, 49)],
    "half hours": [f"{n // 2:02}:{30 * (n % 2):02}" for n in range(48)],
    "quarter days": ["00:00", "06:00", "12:00", "18:00"],
    "words": ["Morning", "Afternoon", "Evening"],
}


def across(titles, label="{date}", head="date"):
    """The day's water is shared unevenly, so that no one column is in proportion to it."""
    rows = []
    for day, (date, litres) in enumerate(zip(DATES, LITRES, strict=False)):
        cells = [litres / 2 * ((n == day % len(titles)) + (n == 1)) for n in range(len(titles))]
        rows.append(",".join([label.format(date=date), *map(str, cells)]))
    return table(",".join([head, *titles]), rows)


@pytest.mark.parametrize("spelling", HOURS)
def test_hours_across_are_added_up(fit, spelling):
    assert_finds(fit(across(HOURS[spelling]), "--unit", "L", "--strict"))


def test_the_date_may_follow_the_hours_as_a_spreadsheets_day(fit):
    rows = (
        f"{litres / 4},{litres / 2},{litres / 4},{46023 + n}" for n, litres in enumerate(LITRES)
    )
    assert_finds(fit(table("00:00,08:00,16:00,date", rows), "--unit", "L", "--kind", "intervals"))


def test_hours_across_with_spaces(fit):
    assert_finds(fit(across(HOURS["00:00"]).replace(",", " "), "--unit", "L", "--strict"))


@pytest.mark.parametrize("title", ["{}", "{}:00"])
def test_only_the_waking_hours_across(follow, title):
    content = across([title.format(hour) for hour in range(6, 22)])
    assert_finds(follow(content, "--unit", "L", offer="--kind uses"), LITRES[1:-1])


def test_the_labels_beside_the_hours_count(fit):
    ours, theirs = (
        across(HOURS["0"], f"{home},{{date:%d/%m/%Y}},{unit}", "home,day,unit")
        for home, unit in (("a", "dL"), ("b", "L"))
    )
    content = ours + theirs.partition("\n")[2]
    assert "--home" in fit(content).err
    assert_finds(fit(content, "--home", "a", "--strict"), unit=0.1)


def test_meter_readings_across(fit):
    totals = [str(total) for _, total, _ in hourly()]
    rows = (",".join([str(DATES[n]), *totals[24 * n : 24 * n + 24]]) for n in range(41))
    assert_finds(fit(table(",".join(["date", *HOURS["00:00"]]), rows), "--unit", "L"))


def test_one_hour_is_not_taken_for_the_day(fit, follow):
    content = across(HOURS["quarter days"])
    assert "Leave out --column" in fit(content, "--column", "06:00").err
    found = follow(content, "--column", "06:00", offer="--no-check").json
    assert found["litres_per_day"] == (sum(LITRES) + sum(LITRES[1::4])) / 2 / len(LITRES)


def test_a_total_beside_the_hours_is_not_added_to_them(fit):
    head, *rows = across(HOURS["00:00"]).splitlines()
    content = table(f"{head},Total", map("{},{}".format, rows, LITRES))
    assert_finds(fit(content, "--unit", "L"))
    assert_finds(fit(content, "--unit", "L", "--column", "total", "--strict"))


@pytest.mark.parametrize("day", ["{}", "{:02}", "Day {}", "d{}"])
@pytest.mark.parametrize(
    ("head", "months"),
    [
        ("month", ("2026-01", "2026-02")),
        ("month", ("Jan 2026", "Feb 2026")),
        ("mes", ("01/2026", "02/2026")),
        ("month", ("2026-01-01", "2026-02-01")),
        ("year,month", ("2026,1", "2026,2")),
        ("year,month", ("2026,January", "2026,February")),
    ],
)
def test_days_of_the_month_across(fit, day, head, months):
    litres = (LITRES * 2)[:59]
    rows = [[months[0], *litres[:31]], [months[1], *litres[31:], 0, 0, 0]]
    titles = ",".join([head, *map(day.format, range(1, 32))])
    content = table(titles, (",".join(map(str, row)) for row in rows))
    assert_finds(fit(content, "--unit", "L", "--strict"), litres)


@pytest.mark.parametrize(
    "days", ["Mon,Tue,Wed,Thu,Fri,Sat,Sun", "lunes,martes,miércoles,jueves,viernes,sábado,domingo"]
)
def test_weekdays_across(fit, days):
    def weeks(cells):
        rows = (",".join(map(str, [DATES[4 + n], *cells[n : n + 7]])) for n in range(0, 35, 7))
        return table(f"week of,{days}", rows)

    assert_finds(fit(weeks(LITRES), "--unit", "L", "--strict"), LITRES[:35])
    ticks = weeks(["no", "yes", "no", "no", "yes", "no", "no"] * 5)
    assert "days: [tue, fri]" in fit(ticks, "--kind", "supply").err


def test_a_bad_cell_across_is_named(fit):
    content = across(HOURS["words"]).replace(",0.0\n", ",1..5\n", 1)
    assert "row 2, column D" in fit(content).err


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("date litres", "{date} {litres}"),
        ("# a diary\ndate        water used (L)", "  {date}  {litres:8.1f}"),
        ("date\tlitres", "{date}\t{litres}"),
        ("Datum Liter", "{date:%d.%m.%Y} {litres},0"),
        ("date time litres", "{date} 21:00 {litres}"),
        ("time litres note", "{date} 9:00 PM {litres} fine"),
        ("day use", "{date:%d %b %Y} {litres} L"),
        ("day litres", "{date:%a %b %d, %Y} {litres}"),
        ("", "{date} {litres}L"),
    ],
)
def test_spaces_part_the_columns(fit, head, row):
    assert_finds(fit(diary(row, head), "--strict"))


def test_a_space_inside_a_number_is_not_taken_for_a_column(fit):
    ran = fit(diary("{date} {litres}", "date litres", [900, "1 200", 950]))
    assert (ran.code, "row 3: Spaces part the columns" in ran.err) == (2, True)


def test_a_diary_of_supplies_with_spaces(fit):
    content = diary("{date} {litres}", "date water", ["yes", "no", "no"] * 10)
    assert fit(content, "--kind", "supply").json["gaps"] == {"3": 9}


@pytest.mark.parametrize("time", ["", " 4 PM", " 6.30", " 06:00 - 08:00"])
def test_a_list_of_supplies_is_not_split(fit, time):
    content = table("water came on", (f"{date:%d %B %Y}{time}" for date in DATES[::3]))
    assert fit(content, "--kind", "supply").json["gaps"] == {"3": 19}


def test_columns_with_one_title_can_be_told_apart(fit):
    content = diary("{date},7,{litres}", "date,litres,litres")
    assert '"litres" or "litres #3"' in fit(content).err
    assert_finds(fit(content, "--column", "litres #3"))

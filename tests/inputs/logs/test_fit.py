"""Logs of the shapes that diaries and meters have. Each hides the daily totals in LITRES."""

import datetime
import statistics
import tracemalloc

import numpy as np
import pytest

from tests.inputs.logs.series import DATES, LITRES, START, assert_finds, diary, hourly, table
from tests.samples import DRUM, workbook
from watertable import Demand, load_scenario


@pytest.mark.parametrize(
    "content",
    [
        diary(),
        diary().encode("utf-16"),
        diary("{date:%d/%m/%Y};{litres},0", "Date;Liters"),
        diary("{date:%m/%d/%y}\t{litres}.0", " DATE \tLitres used"),
        diary("{date:%a %d %b %Y},{litres} L", "day,water"),
        diary("{date:%Y%m%d},{litres}"),
        diary("{date}T00:00:00Z,{litres}", "time,total litres"),
        diary("{date},5,{litres},guests", "date,people,litres,remarks"),
        diary(head="Water diary,started 2026-01-01\n\ndate,litres") + "\nTotal,9999\n",
        diary().translate(str.maketrans("0123456789", "०१२३४५६७८९")),
        table("date,litres", reversed(diary().splitlines()[1:])),
        table("date,litres", (f"{46023 + n},{use}" for n, use in enumerate(LITRES))),
        table(
            "date,litres",
            (
                f"{d},{use * n / 6}"
                for d, use in zip(DATES, LITRES, strict=False)
                for n in (1, 2, 3)
            ),
        ),
        table("time,litres", (f"{time},{use}" for time, _, use in hourly())),
        table("time,litres", (f"{time},{total}" for time, total, _ in hourly())),
        table(
            "timestamp,m3",
            (f"{1767225600 + 3600 * n},{r[1] / 1000}" for n, r in enumerate(hourly())),
        ),
        table(
            "date,time,reading (kL)", (f"{t:%d.%m.%Y,%I:%M %p},{x / 1000}" for t, x, _ in hourly())
        ),
        table("date,meter (L)", (f"{t.date()},{total}" for t, total, _ in hourly() if t.hour == 0)),
        table(
            "date,meter (L)", (f"{t.date()},{x - 50_000}" for t, x, _ in hourly() if t.hour == 0)
        ),
    ],
    ids=range(19),
)
def test_shapes_of_log(fit, content):
    assert_finds(fit(content))


def test_a_workbook(cli):
    rows = [["Diary"], ["date", "litres"], *map(list, zip(DATES, LITRES, strict=False))]
    assert_finds(cli("fit", workbook("one.xlsx", Notes=[["none"]], Log=rows), "--json"))
    assert "--sheet" in cli("fit", workbook("two.xlsx", East=rows[:9], West=rows)).err
    assert_finds(cli("fit", "two.xlsx", "--json", "--sheet", "west"))


def test_uses_in_gallons_lose_their_part_days(fit):
    random = np.random.default_rng(1)
    rows = [
        f"{start},{start + datetime.timedelta(minutes=2)},2,{use / 8},{use / 16},tap"
        for day, use in enumerate(LITRES)
        for minute in sorted(random.choice(1400, 8, replace=False))
        for start in [START + datetime.timedelta(day, minutes=int(minute))]
    ]
    content = table("Start,End,Duration(min),Volume(gal),Flowrate(gpm),Label", rows)
    assert_finds(fit(content), LITRES[1:-1], 3.785411784)
    assert "--unit ukgal" in fit(content).err
    assert_finds(fit(content, "--unit", "ukgal"), LITRES[1:-1], 4.54609)


@pytest.mark.slow
def test_several_homes_with_a_gap_and_a_stray_reading(fit):
    rows, before = [], 50_000
    for time, total, _ in hourly():
        total -= 30 * (time == datetime.datetime(2026, 1, 20, 5))
        if not (time.date() == DATES[3] and 4 < time.hour < 12):
            rows += [
                f"{home};{time:%d/%m/%Y %H:%M:%S};{total * by};{(total - before) * by}"
                for home, by in (("ab1", 9), ("ab", 1))
            ]
        before = total
    content = table("user.key;datetime;meter.reading;diff", rows)
    for flags in ((), ("--home", "a"), ("--home", "zz")):
        ran = fit(content, *flags)
        assert (ran.code, '--home: "ab1" or "ab"' in ran.err) == (2, True)
    ran = fit(content, "--home", "AB")
    assert_finds(ran, LITRES[:3] + LITRES[4:])
    assert "names no unit" in ran.err
    assert "--unit" not in fit(content, "--home", "ab1", "--unit", "L").err


def test_a_running_total_headed_usage_with_zeros_and_a_reset(fit):
    reset = datetime.datetime(2026, 1, 11, 9)
    base = next(total for time, total, _ in hourly() if time == reset) - 1
    rows = [f"{t},{0 if t.hour == 14 else 10 * (x - base * (t >= reset))}" for t, x, _ in hourly()]
    ran = fit(table("time,water usage dl", ["2025-12-31 22:00,0", "2025-12-31 23:00,0", *rows]))
    assert_finds(ran, LITRES[:10] + LITRES[11:])
    assert "reset 1 time" in ran.err
    assert "42 readings of 0" in ran.err


def test_sparse_readings_give_a_mean_and_no_spread(fit):
    readings = ["03.02.25;08:00;100,000", "25.03.25;19:10;109,500", "14.05.25;08:00;120,000"]
    ran = fit(
        table("\ufeffWasser;20.05.25;\n;;\nDatum;Zeit;Zählerstand", [*readings, ";;", "App 2;;"])
    )
    assert [ran.json[key] for key in ("litres_per_day", "variation", "days")] == [200, None, 100]
    assert "too sparse" in ran.err
    assert "taken to be m3" in ran.err


def test_repeated_and_missing_intervals(fit):
    rows = [f"{time},{use}" for time, _, use in hourly()]
    assert_finds(
        fit(table("time,litres", rows[:30] + rows[40:] + rows[100:150])), LITRES[:1] + LITRES[2:]
    )


def test_blank_days_are_not_days_without_use(fit):
    ran = fit(diary(litres=["", "away", *LITRES, -5]))
    assert_finds(ran)
    assert "2 rows with no amount" in ran.err
    assert "warning: Dropped 1 row with a negative" in ran.err


@pytest.mark.parametrize(
    ("content", "flags", "litres"),
    [
        (
            diary("{date:%d/%m/%Y},{litres}", litres=LITRES[:12]),
            ("--date-order", "dmy"),
            LITRES[:12],
        ),
        (
            diary("{date},{litres},7", "date,kitchen (L),yard (L)"),
            ("--column", "Kitchen (L)"),
            LITRES,
        ),
        (diary('{date},"{litres},000"'), ("--decimal", "comma"), LITRES),
        (diary("{date},{litres}000", "date,water"), ("--unit", "mL"), LITRES),
        (table("date,litres", diary().splitlines()[1::7]), ("--kind", "daily"), LITRES[::7]),
        (
            diary("{date},A,{litres}\n{date},B,1", "date,plot,litres"),
            ("--home-column", "plot", "--home", "A"),
            LITRES,
        ),
    ],
    ids=range(6),
)
def test_an_ambiguity_names_the_flag_that_settles_it(fit, content, flags, litres):
    ran = fit(content)
    assert (ran.code, ran.out, flags[0] in ran.err) == (2, "", True), ran.err
    assert_finds(fit(content, *flags), litres)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "No row with a date"),
        ("date,litres\n", "No row with a date"),
        (diary() + "2026-02-30,5\n", "row 42, column A"),
        (diary() + "2026-03,5\n", "row 42, column A"),
        (diary() + "2026-03-01,1O0\n", "row 42, column B"),
        (diary() + "2026-03-01,1e999\n", "row 42, column B"),
        (diary() + "2026-03-01,12,5\n", "row 42"),
        (diary(litres=[0] * 9), "no use"),
    ],
    ids=range(8),
)
def test_bad_logs_are_refused_by_row(fit, content, words):
    ran = fit(content)
    assert (ran.code, words in ran.err, "Fix:" in ran.err) == (2, True, True), ran.err


@pytest.mark.parametrize(
    "title",
    ["buckets (20 L)", "20 litre cans", "buckets", "litres (x20)", "flow (L/h)", "flow rate"],
)
def test_containers_multiples_and_rates_need_a_unit(fit, title):
    content = diary(head=f"date,{title}")
    ran = fit(content, "--column", "B")
    assert (ran.code, "--unit" in ran.err) == (2, True)
    assert_finds(fit(content, "--column", "B", "--unit", "20L"), unit=20)


def test_rows_copied_twice_count_once(fit):
    rows = diary().splitlines()[1:]
    ran = fit(table("date,litres", rows + rows[-15:]))
    assert_finds(ran)
    assert "warning: Found 15 days written more than once" in ran.err
    assert "--kind daily" in fit(table("date,litres", rows * 2)).err
    assert_finds(fit(table("date,litres", rows * 2), "--kind", "uses"), unit=2)


def test_a_meter_of_whole_cubic_metres_gives_no_spread(fit):
    found = fit(diary(head="date,reading (m3)", litres=500 + np.cumsum(LITRES) // 1000)).json
    assert found["variation"] is None
    assert found["litres_per_day"] == pytest.approx(statistics.mean(LITRES), rel=0.1)


def test_other_numbers_are_not_passed_over_in_silence(fit):
    assert '"evening" are not counted' in fit(diary("{date},{litres},7", "date,litres,evening")).err
    assert fit(diary(head="date,tank level (L)")).code == 2


def test_warnings(fit):
    assert fit(diary(), "--strict").json["warnings"] == []
    assert "too few days" in fit(diary(litres=LITRES[:9])).err
    assert "hardly differ" in fit(diary(litres=[100] * 30)).err
    spiked = diary(litres=[*LITRES, 4000, 2500])
    assert "dominated by 2 spikes" in fit(spiked).err
    assert fit(spiked, "--strict").code == 1
    assert_finds(fit(spiked, "--drop-spikes"))


def test_a_span_of_days(fit):
    assert_finds(fit(diary(), "--from", "2026-01-03", "--to", "2026-01-31"), LITRES[2:31])


@pytest.mark.slow
@pytest.mark.parametrize(("lam", "mu"), [(0.5, 0.01), (8, 0.04), (150, 2)])
def test_a_long_sampled_log_gives_back_lambda_and_mu(fit, lam, mu):
    uses = enumerate(Demand(lam, mu).sample(20_000, seed=3))
    ran = fit(
        table("date,litres", (f"{DATES[0] + datetime.timedelta(n)},{x:.2f}" for n, x in uses))
    )
    assert (ran.json["lambda"], ran.json["mu"]) == pytest.approx((lam, mu), rel=0.05)
    assert ran.json["warnings"] == []


@pytest.mark.parametrize("litres", [LITRES, [0] * 59 + [900]])
def test_the_block_can_be_pasted(cli, write, litres):
    block = cli("fit", write("log.csv", diary(litres=litres))).out
    scenario = write("a.yaml", DRUM.replace("demand:\n  lambda: 30\n  mu: 0.3\n", block))
    household, found = load_scenario(scenario).task.household, cli("fit", "log.csv", "--json").json
    assert (household.lam, household.mu) == pytest.approx((found["lambda"], found["mu"]), rel=0.005)


@pytest.mark.slow
def test_rows_are_not_kept(cli, write):
    def peak(homes):
        rows = (f"h{home},{time},{total}" for time, total, _ in hourly() for home in range(homes))
        path = write("log.csv", table("home,time,litres", rows))
        tracemalloc.start()
        assert_finds(cli("fit", path, "--json", "--home", "h0"))
        return tracemalloc.get_traced_memory()[1], tracemalloc.stop()

    few = peak(40)[0]
    assert peak(80)[0] < 1.5 * few


def test_a_day_without_a_row_of_use_is_unknown(fit):
    rows = (f"{d},{x / 2}" for d, x in zip(DATES[::3], LITRES, strict=False) for _ in range(2))
    ran = fit(table("date,litres", rows), "--kind", "uses")
    assert_finds(ran, LITRES[:20])
    assert "warning: Dropped 38 days without a row" in ran.err

"""Each option that an error or a warning suggests gives the right answer.

Those for a tank's level and for supplies are tested beside their readers.
"""

import shlex
import statistics
from itertools import accumulate

import pytest

from tests.inputs.logs.series import DATES, LITRES, assert_finds, diary, events, hourly, table

TOTALS = list(accumulate(LITRES, initial=9000))
RISING = sorted(set(LITRES))[:8]
LARGE = [10 * litres + 1000 for litres in LITRES]
TWO = "{{date}},{},{{litres}}\n{{date}},{},5"
HALVES = [litres / 2 for litres in LITRES]
SPIKED = [*LITRES, 9000]
SO_FAR = (f"{t},{today}" for n, (t, _, today, _) in enumerate(events()) if n % 4 == 3)
SERIES = (f"{t},cold,{use}\n{t},hot,1" for t, _, use in hourly())

# The log, what the message says, the options to add, and the right days.
CASES = [
    (diary("{date},{litres},3", "date,use (L),lost (L)"), "--column", "--column B", LITRES),
    (diary("{date},{litres},3", "date,litres,other"), "--column", "--column litres", LITRES),
    (diary("{date:%d/%m/%Y},{litres}", litres=LITRES[:9]), "--date-order dmy", "", LITRES[:9]),
    (diary('{date},"{litres:,}"', litres=LARGE), "--decimal point", "", LARGE),
    (diary('{date},"{litres},000"'), "--decimal comma", "", LITRES),
    (diary(TWO.format("a", "b"), "date,home,litres"), "--home", "--home a", LITRES),
    (
        diary(TWO.format(1, 2), "date,nr,litres"),
        "--home-column",
        "--home-column nr --home 1",
        LITRES,
    ),
    (diary("{date},{litres}\n{date},{litres}", litres=HALVES), "--kind uses", "", LITRES),
    (diary("{date},{litres}\n{date},{litres}"), "--kind daily", "", LITRES),
    (diary(litres=TOTALS), "--kind total", "", LITRES),
    (diary(litres=RISING), "--kind daily", "", RISING),
    (table("time,litres", SO_FAR), "--kind total", "", LITRES),
    (table("time,pipe,litres", SERIES), '--where "pipe=cold"', "", LITRES),
    (diary(head="date,buckets", litres=[x / 20 for x in LITRES]), "--unit 20L", "", LITRES),
    (diary(head="date,water"), "--unit", "--unit L", LITRES),
    (diary(head="date,gal", litres=[x / 4.54609 for x in LITRES]), "--unit ukgal", "", LITRES),
    (diary(head="date,m3"), "--unit", "--unit L", LITRES),
    (diary(litres=SPIKED), "--drop-spikes", "", LITRES),
]


@pytest.mark.parametrize("case", range(len(CASES)))
def test_a_suggested_option_gives_the_right_days(fit, case):
    content, said, options, litres = CASES[case]
    ran = fit(content, "--strict")
    assert (ran.code != 0, said in ran.err) == (True, True), ran.err
    assert_finds(fit(content, *shlex.split(options or said)), litres)


def test_amounts_since_the_row_before(follow):
    rows = (f"{DATES[n]},{sum(LITRES[max(n - 4, 0) : n])}" for n in range(0, 41, 4))
    found = follow(table("date,litres", rows), offer="--kind intervals").json
    assert found["litres_per_day"] == pytest.approx(statistics.mean(LITRES))


def test_a_rate_of_flow_read_every_quarter_of_an_hour(follow):
    rows = (f"{t:%F %H}:{m:02},{use}" for t, _, use in hourly() for m in (0, 15, 30, 45))
    assert_finds(follow(table("time,water (L per hour)", rows), offer="--unit 0.25L"))

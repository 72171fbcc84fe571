"""Times of day as exports write them."""

import pytest

from watertable.inputs.logs.dates import read_clock, read_stamp

HOURS = {
    "4:00 AM - 5:00 AM": 4,
    "11:00 PM – 12:00 AM": 23,
    "11:00 - 12:00 PM": 11,
    "1:00-2:00 pm": 13,
    "4 AM - 5 AM": 4,
    "4-5 pm": 16,
    "16:00 to 17:00": 16,
    "23:00-24:00": 23,
    "4 PM": 16,
    "16h00": 16,
    "16:00:00-05:00": 16,
    "16:00:00.000+0530": 16,
}


@pytest.mark.parametrize(("text", "hour"), HOURS.items())
def test_a_range_of_hours_is_read_as_its_start(text, hour):
    assert read_clock(text) == hour * 3600
    for date in ("2026-03-09", "Mon, Mar 9, 2026"):
        written, second = read_stamp(f"{date} {text}")
        assert (set(written.numbers), second) == ({2026, 3, 9}, hour * 3600)


@pytest.mark.parametrize("dash", [" - ", "/", " to "])
def test_a_range_of_moments_is_read_as_its_start(dash):
    written, second = read_stamp(f"2026-03-09 23:00{dash}2026-03-10 00:00")
    assert (written.numbers, second) == ((2026, 3, 9), 23 * 3600)


@pytest.mark.parametrize("text", ["4", "4-5", "25:00", "2026-03-09", "12-14"])
def test_what_is_no_time(text):
    assert read_clock(text) is None

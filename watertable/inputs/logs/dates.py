"""Dates and times as logs write them.

A date is kept as three numbers until the whole log has been seen, since one 13 in the last row
can settle whether days or months come first.
"""

import datetime
import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from watertable.errors import Place, quote, refuse
from watertable.inputs.files.numbers import ascii_digits
from watertable.inputs.logs.types import DAY, HOUR, DateOrder

_MONTHS = "january february march april may june july august september october november december"
_CLOCK = re.compile(
    r"\s*(\d\d?)(?:[:.h](\d\d)(?:[:.](\d\d)(?:[.,]\d+)?)?)?\s*(?:([ap])\.? ?m\.?)?"
    r"\s*(?:[a-z]{0,5}\s*(?:[+-]\d\d?:?\d{0,2})?)",
    re.IGNORECASE,
)
_HALF_OF_DAY = r"[ap]\.? ?m\b"
_DASH = r"\s*(?:[-–—~]|to|bis|until)\s*"
_RANGE_OF_TIMES = re.compile(rf"\s*(\d[\d:.h]*(?:\s*{_HALF_OF_DAY}\.?)?){_DASH}(\d.*)", re.I)
_RANGE_OF_STAMPS = re.compile(rf"{_DASH}|/", re.I)
_START_OF_TIME = re.compile(rf"(?<=\s)\d\d?(?=[.h]\d\d(?![\d.])|\s*{_HALF_OF_DAY}|{_DASH}\d)", re.I)
_OFFSET = re.compile(
    # A dash between two bare times, as in 04:00-05:00, makes a range.
    r"(?:(?<![a-z])(?:utc|gmt|z)(?![a-z]) ?"
    r"|(?:t\d\d:\d\d|:\d\d:\d\d[.,\d]*|:\d\d(?= -\d| ?\+|-\d{4})|[ap]m) ?(?=[+-]\d))"
    r"(?:([+-])(\d\d?):?(\d\d)?)?\W*$",
    re.IGNORECASE,
)
_UNIX = re.compile(r"([12]\d{9})(\d{3}|\d{6}|\d{9})?(?:[.,]\d+)?", re.ASCII)
_UNIX_START, _EXCEL_START = datetime.date(1970, 1, 1), datetime.date(1899, 12, 30)


class Written(NamedTuple):
    """A date's numbers in the order written. `order` is None if the text leaves it open."""

    numbers: tuple[int, ...]
    order: DateOrder | None

    def ordinal(self, order: DateOrder) -> int | None:
        """Return the date's ordinal when read in this order, or None if there is no such date."""
        year, month, day = (self.numbers[(self.order or order).index(part)] for part in "ymd")
        year += 0 if year >= 100 else 2000 if year < 70 else 1900
        try:
            return datetime.date(year, month, day).toordinal()
        except ValueError:
            return None


def read_stamp(text: str) -> tuple[Written, int | None] | None:
    """Read a date, and the seconds since midnight if a time follows it. A range gives its start."""
    if stamp := _read_moment(text):
        return stamp
    time = _START_OF_TIME.search(text)
    date = _read_date(text[: time.start()]) if time else None
    if time and date and (second := read_clock(text[time.start() :])) is not None:
        return date, second
    for dash in _RANGE_OF_STAMPS.finditer(text[:80]):
        start, end = _read_moment(text[: dash.start()]), _read_moment(text[dash.end() :])
        if start and end and start[1] is not None:
            return start
    return None


def _read_moment(text: str) -> tuple[Written, int | None] | None:
    cut = text.find(":") - 2
    if cut < 0:
        date = _read_date(text)
        return (date, None) if date else _from_count(text)
    date, second = _read_date(text[:cut]), read_clock(text[cut:].lstrip("Tt"))
    return None if date is None or second is None else (date, second)


@lru_cache(maxsize=DAY)
def read_clock(text: str) -> int | None:
    """Read a time of day as seconds since midnight. A range such as "4 - 5 PM" gives its start."""
    text = ascii_digits(text)
    if (span := _RANGE_OF_TIMES.fullmatch(text)) and (end := _read_time(span[2])) is not None:
        if re.search(_HALF_OF_DAY, span[1], re.I) or not re.search(_HALF_OF_DAY, span[2], re.I):
            return _read_time(span[1])
        # Only the end says AM or PM, so the start is whichever comes shortly before it.
        starts = (_read_time(f"{span[1]} {half}") for half in ("am", "pm"))
        return min(
            (s for s in starts if s is not None), key=lambda s: (end - s) % DAY, default=None
        )
    return _read_time(text)


def _read_time(text: str) -> int | None:
    if not (match := _CLOCK.fullmatch(text)) or not (match[2] or match[4]):
        return None
    hour, minute, second = (int(part or 0) for part in match.groups()[:3])
    if match[4]:
        hour = hour % 12 + 12 * (match[4] in "pP")
    seconds = hour * HOUR + 60 * minute + second
    return min(seconds, DAY - 1) if seconds <= DAY and minute < 60 and second <= 60 else None


def utc_offset(text: str) -> int | None:
    """Return the seconds by which a time says that it is ahead of UTC."""
    if (colon := text.find(":")) > 7:  # without its date, a time soon recurs in the cache
        text = text[colon - 3 :]
    return 0 if _UNIX.fullmatch(text) else _read_offset(text[-40:])


@lru_cache(maxsize=DAY)
def _read_offset(time: str) -> int | None:
    if not (match := _OFFSET.search(time)):
        return None
    sign, hours, minutes = match.groups("0")
    return (int(hours) * HOUR + 60 * int(minutes)) * (-1 if sign == "-" else 1)


def is_count(text: str) -> bool:
    """Tell whether this could be a date only as Unix time or a spreadsheet's day number."""
    return _from_count(text) is not None


def settle_order(dates: Mapping[Written, Place], asked: DateOrder | None) -> DateOrder:
    """Return the one order that suits all the dates. `dates` says where each first occurs."""
    orders: list[DateOrder] = [asked] if asked else ["dmy", "mdy", "ymd"]
    readings = {order: [date.ordinal(order) for date in dates] for order in orders}
    best = min(orders, key=lambda order: readings[order].count(None))
    if None in readings[best]:
        date = list(dates)[readings[best].index(None)]
        raise refuse(
            dates[date],
            f"{_shown(date)} is not a date in the order {date.order or best}.",
            "Correct it, or give the log's order with --date-order.",
        )
    valid = {o: [day or 0 for day in days] for o, days in readings.items() if None not in days}
    spans = {order: max(days, default=0) - min(days, default=0) for order, days in valid.items()}
    if best != "ymd" and 10 * spans.get("ymd", spans[best]) >= spans[best]:
        valid.pop("ymd", None)  # two-digit years seldom come first
    for other, days in valid.items():
        for date, one, two in zip(dates, valid[best], days, strict=True):
            if one != two:
                raise refuse(
                    dates[date],
                    f"The day order is ambiguous: {_shown(date)} could be "
                    f"{iso(one)} or {iso(two)}, and no other row settles it.",
                    f"Add --date-order {best} or --date-order {other}.",
                )
    return best


def iso(ordinal: int) -> str:
    """Write the date with this ordinal like 2026-01-31."""
    return datetime.date.fromordinal(ordinal).isoformat()


def _shown(date: Written) -> str:
    return quote("/".join(f"{number:02}" for number in date.numbers))


@lru_cache(maxsize=4096)
def _read_date(text: str) -> Written | None:
    text = ascii_digits(text).strip().casefold()
    if match := re.fullmatch(r"((?:19|20)\d\d)(\d\d)(\d\d)t?", text):
        return Written(tuple(map(int, match.groups())), "ymd")
    digits, words = re.findall(r"\d+", text, re.ASCII), re.findall("[a-z]{3,}", text)
    months = [n for n, name in enumerate(_MONTHS.split(), 1) for w in words if name.startswith(w)]
    if len(text) > 40 or any(len(part) not in (1, 2, 4) for part in digits):
        return None
    numbers = tuple(map(int, digits))
    if len(months) == 1 and len(numbers) == 2:
        return Written((numbers[0], months[0], numbers[1]), "ymd" if numbers[0] > 99 else "dmy")
    if months or len(numbers) != 3 or len(words) > 1:  # one word may be the weekday
        return None
    return Written(numbers, "ymd" if numbers[0] > 99 else None)


def _from_count(text: str) -> tuple[Written, int | None] | None:
    second: int | None
    if match := _UNIX.fullmatch(text):
        start, (days, second) = _UNIX_START, divmod(int(match[1]), DAY)
    elif match := re.fullmatch(r"([3-6]\d{4})(?:[.,](\d+))?", text, re.ASCII):
        start, days = _EXCEL_START, int(match[1])
        second = min(round(DAY * float(f"0.{match[2]}")), DAY - 1) if match[2] else None
    else:
        return None
    date = start + datetime.timedelta(days)
    return Written((date.year, date.month, date.day), "ymd"), second

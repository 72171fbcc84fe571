"""Read the values that say when: of supplies, of scrubs and of seasons."""

import re
from contextlib import suppress

from watertable.errors import BadValueError, quote
from watertable.inputs.quantities.calendar import months_in, names_a_weekday, weekdays_in
from watertable.inputs.quantities.supply import (
    DAYS_IN_A_MONTH,
    MAX_DAYS,
    Gaps,
    gaps_in,
    not_a_schedule,
)
from watertable.inputs.quantities.words import in_english
from watertable.inputs.scenario.parsers.values import DAYS, SHARE, listed, number, scalar, text
from watertable.inputs.scenario.tree import Node
from watertable.model.household import WEEKDAYS

ANY_DAY = "any"
RAIN = (
    "Rain is not modelled.",
    "Give the piped supply alone. For the wet months, add a season whose demand is only what the "
    "family then draws from this store.",
)
"""The cause and the mend of an error."""

_INTERVALS = DAYS | {"month": DAYS_IN_A_MONTH, "year": MAX_DAYS}
_INTERVALS_IN_WORDS = {
    r"daily|day": 1,
    r"weekly|week": 7,
    r"fortnightly|fortnight": 14,
    r"monthly|month": 30,
    r"quarterly|4 times a year": 90,
    r"3 times a year": 120,
    r"half (to )?yearly|half a year|2 times (a year|yearly)": 180,
    r"yearly|year": 365,
}


def schedule_key(node: Node) -> str:
    """Return the key that `supply: ...` stands for, when it is not a mapping."""
    with suppress(BadValueError):
        if node.text is None or (not gaps_in(node.text) and names_a_weekday(node.text)):
            return "supply.days"
    return "supply.every_days"


def every_days(node: Node) -> Gaps:
    """Read the days between supplies from a number, a range or words like "twice a week"."""
    scalar(node, "Write a range like 5 to 8, or counts under supply.gaps.")
    if re.fullmatch(r"[-+]?\d{0,4}(\.\d+)?(e\d+)?", typed := text(node)):
        return Gaps({int(number(node, 1, MAX_DAYS, DAYS)): 1})
    if found := gaps_in(typed):
        return found
    if re.search(r"\brain", typed.casefold()):
        raise BadValueError(*RAIN)
    if names_a_weekday(typed):
        cause = f"{quote(typed)} is not a number of days between supplies."
        raise BadValueError(cause, "Give weekdays as supply.days.")
    raise not_a_schedule(typed)


def gaps(node: Node) -> Gaps:
    """Read counted gaps, like {5: 3, 6: 10}."""
    counts: dict[int, float] = {}
    pairs = _pairs(node)
    for gap, count in pairs:
        days = int(number(Node(node.place, gap), 1, MAX_DAYS, DAYS))
        if days in counts:
            raise BadValueError(f"The gap of {days} days is listed twice.", "Add up its counts.")
        counts[days] = number(Node(node.place, count), 0, 1e9, SHARE)
    if len({"%" in count for _, count in pairs}) > 1:
        raise BadValueError("Counts and percentages are mixed.", "Use one or the other.")
    if not any(counts.values()):
        raise BadValueError("Every count is 0.", "Give how often each gap was seen.")
    return Gaps(counts)


def weekdays(node: Node) -> tuple[int, ...]:
    """Read weekdays in ascending order, Monday as 0."""
    return weekdays_in(listed(node))


def months(node: Node) -> tuple[int, ...]:
    """Read months in the order given, January as 1."""
    return months_in(listed(node))


def scrub_day(node: Node) -> int | str | None:
    """Read a weekday, Monday as 0. "any" gives ANY_DAY, and "none" gives None."""
    word = text(node).casefold()
    if word in (ANY_DAY, "any day", "none", "no"):
        return ANY_DAY if word.startswith(ANY_DAY) else None
    with suppress(BadValueError):
        if len(days := weekdays_in(word)) == 1:
            return days[0]
    mend = f"Use one of {', '.join(WEEKDAYS)}, or {ANY_DAY}."
    raise BadValueError(f"{quote(text(node))} is not a weekday.", mend)


def interval(node: Node) -> float:
    """Read the days between scrubs from "7", "2 weeks", "six months" or "twice a year"."""
    words = re.sub(r"^(1 times )?(an? |every )?", "", in_english(text(node)))
    for pattern, days in _INTERVALS_IN_WORDS.items():
        if re.fullmatch(pattern, words):
            return days
    typed = Node(node.place, words) if text(node)[:1].isalpha() else node
    try:
        return number(typed, 1, MAX_DAYS, _INTERVALS, "Write it like 7, 2 weeks or 6 months.")
    except BadValueError as error:
        raise BadValueError(error.cause, error.mend.replace(" from 1", " of days from 1")) from None


def _pairs(node: Node) -> list[tuple[str, str]]:
    """Read (gap, count) pairs from a mapping or text. YAML takes `{5:3}` for a key alone."""
    typed = node.text or ""
    if node.is_mapping:
        entries = ((scalar(key), scalar(count)) for key, count in node.pairs())
        typed = ",".join(f"{key}{'' if ':' in key else ':'}{count}" for key, count in entries)
    pairs = [re.split("[:=]", entry) for entry in re.split("[,;\n]", typed)]
    if any(len(pair) != 2 or not all(map(str.strip, pair)) for pair in pairs):
        raise BadValueError(
            "Each gap needs its days and a count.",
            "Write it like {5: 3, 6: 10}, for 5 days three times and 6 days ten times.",
        )
    return [(gap.strip(), count.strip()) for gap, count in pairs]

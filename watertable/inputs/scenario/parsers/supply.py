"""Read when water comes: a number of days, a range, counted gaps, or the same in words."""

import re

from watertable.errors import BadValueError, quote
from watertable.inputs.files.numbers import ascii_digits
from watertable.inputs.scenario.parsers import calendar
from watertable.inputs.scenario.parsers.values import (
    DAYS,
    MAX_DAYS,
    NUMBER_WORDS,
    SHARE,
    number,
    scalar,
    split_amount,
    text,
)
from watertable.inputs.scenario.tree import Node

Counts = dict[int, float]
"""How often each gap, in days, occurs."""

RAIN = (
    "Rain is not modelled.",
    "Give the piped supply alone. For the wet months, add a season whose demand is only what the "
    "family then draws from this store.",
)
"""The cause and the mend of an error."""

_IN_WORDS = {
    1: r"daily|day|a day|(?:once|twice) daily|twice a day",
    2: r"alternate(?: days?)?|alternating days|(?:other|second) day",
    3: r"third day",
    4: r"fourth day",
    5: r"fifth day",
    7: r"weekly|(?:a |per )?week",
    14: r"fortnightly|(?:a )?fortnight|(?:other|second) week|alternate weeks?",
    15: r"twice (?:a |per )?month(?:ly)?",
    30: r"monthly|(?:a |per )?month",
}
_A_WEEK = re.compile(r"(\w+?) ?(x|times?|days?)? ?(?:(?:a|per|each|every|in a|/) ?week|weekly)")
_HOW_MANY = {
    word: count
    for words in (NUMBER_WORDS, ("once", "twice", "thrice"), map(str, range(1, 11)))
    for count, word in enumerate(words, 1)
}
_OPENING = re.compile(r"(?:once )?(?:(?:in|on|after) )?(?:(?:every|each|between|from) ?)?")
_EXAMPLES = "Write it like 3, 5 to 8, daily, alternate days or weekly."
_days = number(1, MAX_DAYS, DAYS, whole=True)


def schedule_key(node: Node) -> str:
    """Return the key that `supply: ...` stands for, when it is not a mapping."""
    if node.text is None or any(map(calendar.is_weekday, re.findall(r"\w+", node.text))):
        return "supply.days"
    return "supply.every_days"


def every_days(node: Node) -> Counts:
    """Read the days between supplies from a number, a range or words like "twice a week"."""
    if node.text is None:
        cause = f"This is {'a mapping' if node.is_mapping else 'a list'}, where one value belongs."
        raise BadValueError(cause, "Write a range like 5 to 8, or counts under supply.gaps.")
    typed = re.sub(r"(?<=[a-z])[_-](?=[a-z])", " ", ascii_digits(text(node)).casefold())
    calendar.refuse_a_date(text(node), "5 to 8")
    words = _OPENING.sub("", typed, count=1)
    words = words.removesuffix(" once").rstrip(".")
    for days, pattern in _IN_WORDS.items():
        if re.fullmatch(pattern, words):
            return {days: 1}
    if (match := _A_WEEK.fullmatch(words)) and _HOW_MANY.get(match[1], 8) <= 7:
        if not (match[2] or match[1].endswith("ce")):  # "2 weekly" may be every second week
            raise _not_a_gap(node)
        return _spread_over_a_week(_HOW_MANY[match[1]])
    words = re.sub(r"[a-z]+", lambda word: str(_HOW_MANY.get(word[0], word[0])), words)
    if not re.match(r"[-+.]?\d", words) or re.search(r"times|\b(a|per) |/", words):
        raise _not_a_gap(node)
    low, high = _ends(Node(node.place, re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", words)))
    return dict.fromkeys(range(low, high + 1), 1)


def gaps(node: Node) -> Counts:
    """Read counted gaps, like {5: 3, 6: 10}."""
    counts: Counts = {}
    pairs = _pairs(node)
    for gap, count in pairs:
        days = int(_days(Node(node.place, gap)))
        if days in counts:
            raise BadValueError(f"The gap of {days} days is listed twice.", "Add up its counts.")
        counts[days] = number(0, 1e9, SHARE)(Node(node.place, count))
    if len({"%" in count for _, count in pairs}) > 1:
        raise BadValueError("Counts and percentages are mixed.", "Use one or the other.")
    if not any(counts.values()):
        raise BadValueError("Every count is 0.", "Give how often each gap was seen.")
    return counts


def _spread_over_a_week(supplies: int) -> Counts:
    """Return the gaps of so many supplies a week, spread as evenly as they can be."""
    gap, longer = divmod(7, supplies)
    return {gap: supplies - longer, gap + 1: longer}


def _ends(node: Node) -> tuple[int, int]:
    """Read the shortest and longest gap of "5 to 8 days", "1-2 weeks", "2 or 3" or one number."""
    typed = scalar(node)
    match = re.fullmatch(rf"(\d[^e]*?|\d+ ?weeks?) ?(to|and|or|{calendar.TO}) ?(\d.*)", typed)
    if match is None:
        return int(_days(node)), int(_days(node))
    unit = "" if split_amount(match[1])[1] else split_amount(match[3])[1]
    low, high = (int(_days(Node(node.place, end))) for end in (f"{match[1]}{unit}", match[3]))
    if low > high:
        raise BadValueError(f"{quote(typed)} runs backwards.", f"Write {high} to {low}.")
    if match[2] == "or" and high > low + 1:
        mend = f"Write {low} to {high}, or give supply.gaps like {{{low}: 1, {high}: 1}}."
        raise BadValueError(f"{quote(typed)} leaves out the days between.", mend)
    return low, high


def _not_a_gap(node: Node) -> BadValueError:
    cause = f"{quote(text(node))} is not a number of days between supplies."
    if re.search(r"\brain", text(node).casefold()):
        return BadValueError(*RAIN)
    if schedule_key(node) == "supply.days":
        return BadValueError(cause, "Give weekdays as supply.days.")
    if "week" in text(node).casefold():
        mend = "Name the weekdays, like `supply: Mon/Thu`, or the days between, like 3 to 4."
        return BadValueError(cause, mend)
    return BadValueError(cause, _EXAMPLES)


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

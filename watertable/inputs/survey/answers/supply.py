"""Read when water comes. A bare number means what the column's title says that it counts."""

import math
import re
from contextlib import suppress

from watertable.errors import BadValueError, Place, quote
from watertable.inputs.files.numbers import parse_number
from watertable.inputs.quantities.words import (
    NUMBER,
    in_english,
    respelt,
    with_english_weekdays,
)
from watertable.inputs.scenario.keys import KEYS
from watertable.inputs.scenario.parsers.calendar import is_weekday, refuse_a_date
from watertable.inputs.scenario.parsers.supply import schedule_key
from watertable.inputs.scenario.tree import Node, parse_value
from watertable.inputs.survey.answers.meaning import Meaning, UnitError
from watertable.inputs.survey.answers.measures import READABLE, Measure, measure_in
from watertable.model.household import WEEKDAYS, Supply

SUPPLY = "supply"
"""The key of a column of supply in words, which may be weekdays or days between supplies."""
DAYS_A_WEEK = "supply.days_a_week"
SCHEDULE_KEYS = (SUPPLY, "supply.days", "supply.every_days", "supply.gaps", DAYS_A_WEEK)

_COUNT = re.compile(rf"({NUMBER})(?: (?:to|or|a) ({NUMBER}))?(?: (day|times|x))?")
_ALL_DAY = re.compile(
    r"(?:daily |always )?(24 (hour )?((/|x|per|by) )?7( day)?|7 (day )?/ 7|24 hour( / 24)?)"
    r"( daily| (a|per|every|/) day| supply| water)?"
)
_TIME_OF_DAY = re.compile(
    rf"(?:(?:for|at|from) )?(?:{NUMBER}(?: : \d+)?(?: [ap]m)? (?:to|or) )?{NUMBER}(?: : \d+)? "
    r"(?:hour|[ap]m|min\w*)\b|\b(?:(?:per|at) )?(?:early )?(?:morning|evening|afternoon|night)s?\b"
)
_FILLER = re.compile(r"\b(?:about|water|supply|comes?|it|we|get|the|on|los|les|le|el|ke)\b|[.!()]")
_N = r"(\d+)(?: (?:to |or )?(\d+))?"
_ONCE = r"(?:1 (?:times|day|x) )"
_PER = r"(?:per|every|per every)"
_GAP = re.compile(rf"{_ONCE}?(?:{_PER} |after |after every )?{_N} (day|week)(?: per)?(?: 1 times)?")
_ONE_DAY_IN = re.compile(rf"(?:1 day per|every) {_N}")
_COUNT_IN = re.compile(
    rf"(?:{_N} (?:(?:day|times|x) (?:{_PER} )?|{_PER} )(?:1 )?(day|week|month"
    rf"|daily|weekly|monthly))"
)
_IN_COUNT = re.compile(
    rf"(?:{_PER} )?(week|month|daily|weekly|monthly)(?: per)? {_N} (?:day|times|x)"
)
_INITIALS = {"m": "mon", "w": "wed", "f": "fri"}
_PERIODS = {"day": Measure.A_DAY, "week": Measure.A_WEEK, "month": Measure.A_MONTH}
_PERIODS |= {"daily": Measure.A_DAY, "weekly": Measure.A_WEEK, "monthly": Measure.A_MONTH}


def is_count(answer: str) -> bool:
    """Tell whether an answer is a number, like 3 or "3 days", that depends on its title."""
    return _COUNT.fullmatch(_plain_words(answer)) is not None


class SupplyInterpreter:
    """Reads a column of supply."""

    def __init__(self, key: str, title: str) -> None:
        self.key, self.stated = key, measure_in(title)
        by_key = {DAYS_A_WEEK: Measure.A_WEEK, "supply.every_days": Measure.GAP}.get(key)
        is_vague = self.stated in (Measure.UNSTATED, Measure.DAYS_OF_NO_PERIOD, Measure.WEEKDAY)
        self.measure = by_key if by_key and is_vague else self.stated
        if key == "supply.days" and self.measure not in READABLE:
            self.measure = Measure.WEEKDAY
        agrees = (by_key, Measure.GAP_IN_WEEKS) if by_key is Measure.GAP else (by_key,)
        self._contradicts_key = by_key is not None and self.measure not in agrees
        self.unit = self.measure.value

    def meaning(self, answer: str) -> Meaning:
        """Read an answer in the scenario's own terms if it can be, and else in everyday words."""
        words = _plain_words(answer)
        if self.key == "supply.gaps":
            return _checked(self.key, answer)
        if _ALL_DAY.fullmatch(words):
            return _gap(1, 1)
        refuse_a_date(answer, "5 to 8")
        if words in ("0", "0 day", "none", "none connection", "none tap"):
            raise BadValueError(
                f"{quote(answer)} says that no water comes.",
                "Give the days on which the family fetches or buys water.",
            )
        if count := _COUNT.fullmatch(words):
            return self._counted(answer, count)
        with suppress(BadValueError):
            return _checked(SUPPLY, answer)
        if found := _from_words(words) or _from_weekdays(words):
            return found
        if re.fullmatch(r"\w+ ?[-–] ?\w+", answer) and all(map(is_weekday, words.split()[::2])):
            return _checked("supply.days", answer)  # its error names the two readings
        raise BadValueError(
            f"{quote(answer)} does not say on which days water comes.",
            "Write it like daily, Mon/Thu, 3 days a week, every 4 days or 5 to 8.",
        )

    def _counted(self, answer: str, count: re.Match[str]) -> Meaning:
        if self.measure is Measure.UNSTATED and count[3] in ("times", "x"):
            cause = f"{quote(answer)} does not say in what period."
            raise BadValueError(cause, "Write it like 2 times a week.")
        if self._contradicts_key and self.measure in READABLE:
            raise UnitError(
                f"The title speaks of {self.measure.value}, which {self.key} does not hold.",
                'Map it with --column "supply=TITLE", or overrule the title with --unit.',
            )
        if self.measure not in (Measure.UNSTATED, *READABLE):
            raise UnitError(
                f"The title speaks of {self.measure.value}, and such numbers do not say how often "
                "water comes.",
                "Use a column of supply days, or give the supply in the base and add --column "
                'supply=. If the numbers do count days, add --unit "TITLE: days a week" or '
                '--unit "TITLE: days between supplies".',
            )
        if self.measure in (Measure.GAP, Measure.UNSTATED):
            low, high = (parse_number(end) for end in (count[1], count[2] or count[1]))
            if " or " in count[0] or low > high:
                return _checked(SUPPLY, count[0])
            return _gap(low, high)
        ends = [parse_number(end) for end in count.group(1, 2) if end]
        if self.measure is Measure.GAP_IN_WEEKS and count[3] != "day":
            return _gap(7 * ends[0], 7 * ends[-1])
        if self.measure is Measure.GAP_IN_WEEKS:
            return _gap(ends[0], ends[-1])
        return _so_many_in(self.measure, ends, answer)


def _plain_words(answer: str) -> str:
    words = re.sub(r"(?<=\w) to (?=(day|week)\b)", " ", respelt(in_english(answer)))
    words = re.sub(r"(?:but |, |with )?(?:very )?(?:low|good|less|poor) pressure", "", words)
    return " ".join(re.sub(r"(?<!\d)\.(?!\d)|\babout\b|[!()]", " ", words).split())


def _from_words(words: str) -> Meaning | None:
    if hours := re.fullmatch(r"(?:every|1 times (?:per|every)) (24|48|72|96) hour", words):
        return _gap(int(hours[1]) / 24, int(hours[1]) / 24)
    words = re.sub(r"^(?:a )?(?:gap|interval) of | (?:gap|interval)$", "", words)
    timeless = _TIME_OF_DAY.sub(" ", words)
    if timeless != words and not re.search(r"daily|every|alternate|week", words):
        return None  # "2 hours a day" may be two hours on each day that water comes
    words = re.sub(r"\bevery (morning|evening|night)\b", "daily", words)
    words = _TIME_OF_DAY.sub(" ", words)
    words = re.sub(r"(?<=\d) a (?=\d)", " to ", re.sub(r"(?<=\d) (st|nd|rd|th)\b", "", words))
    words = re.sub(r"(?<=\d) times (or|to) (?=\d+ times)", " to ", words)
    words = re.sub(r"(?<![.\d])[.,!;]|\band$", " ", re.sub(r"\ba\b|/|\bof\b", "per", words))
    words = re.sub(r"\bper per\b", "per", " ".join(_FILLER.sub(" ", words).split()))
    words = re.sub(r"^(to|per|and) (?=daily|every|alternate)| (to|and)$", "", words)
    if re.fullmatch(r"daily|always|every day|all 7 day|daily always|always daily", words):
        return _gap(1, 1)
    if re.fullmatch(r"(every |1 times per )?(alternate( day)?|day alternate)", words):
        return _gap(2, 2)
    if re.fullmatch(r"weekly|every week", words):
        return _gap(7, 7)
    if match := _COUNT_IN.fullmatch(words):
        if match[3] != "day" or " day " not in words:
            ends = [float(end) for end in match.group(1, 2) if end]
            return _so_many_in(_PERIODS[match[3]], ends, words)
    elif match := _IN_COUNT.fullmatch(words):
        return _so_many_in(_PERIODS[match[1]], [float(n) for n in match.group(2, 3) if n], words)
    elif match := _GAP.fullmatch(words) or _ONE_DAY_IN.fullmatch(words):
        days = 7 if "week" in words else 1
        low, high = int(match[1]), int(match[2] or match[1])
        if high - low <= 1 or " or " not in words:
            return _gap(days * low, days * high)
    return None


def _from_weekdays(words: str) -> Meaning | None:
    """Read weekdays in any of our languages, also after "except" or beside a count that agrees."""
    words = " ".join(_TIME_OF_DAY.sub(" ", words).split())
    count = re.search(
        r"(\d) (?:times|day|x) (?:(?:per|a|/) )?week(?:ly)?|weekly(?: (\d) times)?", words
    )
    every_day, except_, listed = words.replace(count[0] if count else "\0", " ").rpartition(
        "except"
    )
    if except_ and not re.fullmatch(r"(daily|every day|always|all)? ?,? ?", every_day):
        return None
    listed = " ".join(_FILLER.sub(" ", listed).split())
    if not re.fullmatch(r"[\W\d]*", listed) and not all(
        map(is_weekday, re.findall(r"\w+", listed))
    ):
        listed = with_english_weekdays(listed)
    days = [w for w in listed.split() if w not in ("every", "and", ",", "/", ";", ":", "،", "per")]
    text = re.sub(r" a ", " to ", " ".join(_INITIALS.get(day, day) for day in days))
    if " to " in text and not re.search(r"\b(a|mon to fri)\b", listed):
        return None  # the glossary reads a dash as "to", and Mon-Thu may be two days
    try:
        found = set(KEYS["supply.days"].read(Node(Place(""), text)))
    except BadValueError:
        return None
    if except_:
        found = set(range(7)) - found
    if not found or (count and int(count[1] or count[2] or len(found)) != len(found)):
        return None
    return _checked("supply.days", " ".join(WEEKDAYS[day] for day in sorted(found)))


def _gap(low: float, high: float) -> Meaning:
    """A gap of 2.5 days is one of 2 or 3."""
    if 0 < low < 1:
        raise BadValueError(
            f"{quote(f'{low:g}')} is under a day.", "Write daily, if that is meant."
        )
    first, last = math.floor(low), math.ceil(high)
    return _checked(SUPPLY, str(first) if first == last else f"{first} to {last}")


def _so_many_in(period: Measure, ends: list[float], answer: str) -> Meaning:
    """Read a count of supplies in a day, a week or a month. Of a range, the lower end counts."""
    most = {Measure.A_DAY: 6, Measure.A_WEEK: 7, Measure.A_MONTH: 31}[period]
    if not 1 <= min(ends) <= max(ends) <= most:
        cause = f"{quote(answer)} is not a number of {period.value}."
        raise BadValueError(cause, f"Give a number from 1 to {most}.")
    count = int(min(ends))
    if period is Measure.A_DAY:
        return _gap(1, 1)
    if period is Measure.A_MONTH and 30 % count == 0:
        found = _gap(30 // count, 30 // count)
    else:
        days = count if period is Measure.A_WEEK else round(count * 7 / 30)
        found = _checked(SUPPLY, f"{days} days a week")
    if count == max(ends):
        return found
    return found._replace(assumptions=("Of a range of supply days, the lower end is taken.",))


def _checked(key: str, text: str) -> Meaning:
    """Read the text as a scenario would, and describe the result."""
    node = parse_value(text, Place("")).unquoted()
    key = schedule_key(node) if key == SUPPLY else key
    value = KEYS[key].read(node)
    if key == "supply.days":
        return Meaning(key, text, schedule_in_words(Supply(weekdays=value)))
    words = schedule_in_words(supply := Supply().with_gaps(value))
    if (
        supply.irregular
        and sum(days * count for days, count in value.items()) == 7
        and "week" in text
    ):
        words = f"{sum(value.values())} days a week ({words})"
    return Meaning(key, text, words)


def schedule_in_words(supply: Supply) -> str:
    """Describe when water is due, like "every 3 to 4 days" or "on Mon, Thu"."""
    if 0 < len(supply.weekdays) < 7:
        return "on " + ", ".join(WEEKDAYS[day].title() for day in supply.weekdays)
    gaps = [days for days, _ in supply.irregular] or [supply.every_days]
    if gaps == [1]:
        return "every day"
    return f"every {gaps[0]} to {gaps[-1]} days" if gaps[1:] else f"every {gaps[0]} days"

"""Read a diary of supplies, or a logger on the pipe, into the gaps between supplies."""

import re
import statistics
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, groupby, pairwise

from watertable.errors import BadValueError, quote
from watertable.inputs.files.cells import require_value
from watertable.inputs.files.numbers import DecimalMark, ascii_digits
from watertable.inputs.files.sheets import Row
from watertable.inputs.logs import titles
from watertable.inputs.logs.amounts import is_amount, read_amount, split_unit
from watertable.inputs.logs.dates import Written, is_count, iso, read_clock, read_stamp
from watertable.inputs.logs.records import RecordReader
from watertable.inputs.logs.sample import NO, YES, Sample
from watertable.inputs.logs.types import DAY, HOUR, Reporter, Use, counted
from watertable.inputs.quantities.units import unit_in
from watertable.model.household import WEEKDAYS

Answer = bool | float | None
"""Whether water came, or a measurement that will tell. None means that it is not known."""

_UNKNOWN = re.compile(
    r"\?+|n/?a|nan|null|away|unknown|unavailable|missing|offline|error|forgot\w*|not (at )?home"
    r"|no (data|record|reading|signal)|not (known|recorded|sure)|don'?t know"
)
_NOT_COME = re.compile(
    r"(no|sin|sem|pas d'|kein) ?(water|supply|flow|[aá]gua|eau|wasser)\b.*|nil|nothing|missed"
    r"|(water )?(did ?n[o']t|not) (come|came|supplied|received|available)\b.*"
    r"|cancell?ed|[-–—❌✘☐]+|0?0:00(:00)?"
)
_CAME = re.compile(
    r"[✅☑]\ufe0f?|water|(water )?(came|supplied|received|available)|supply|filled|wet"
)
_TIME_OF_DAY = re.compile(
    r"(?<![\d.])\d\d?([:.h]\d\d|\s*([ap]\.?m\b|h\b|hrs?\b|hours?\b|min|(-|–|to) ?\d))"
    r"|^\d{4} ?(-|–|to) ?\d{4}"
    r"|^(early |late |in the |at )?(morning|afternoon|evening|night|noon|all day)$"
)
_Days = dict[int, list[Answer]]
"""What the rows of each date say, by the date's ordinal. Blank cells are left out."""
_ABOVE_DRY = 0.15
"""Water is on when the reading is this share of the way from a dry pipe's to a full one's."""
_ERROR_CODES = {-9999, -999.9, -999, -99.9, -99, -127, -32768, 999, 9999, 32767, 65535}
"""What loggers commonly write when the sensor does not answer."""


def _read_answer(cell: str, decimal: DecimalMark | None) -> Answer:
    """Read a cell that is not blank. A time of day means that water came then."""
    word = ascii_digits(cell).casefold()
    if _UNKNOWN.fullmatch(word):
        return None
    require_value(cell)
    if is_amount(cell):
        return read_amount(cell, decimal or ".", split_unit(cell)[1])
    if word in NO or _NOT_COME.fullmatch(word):
        return False
    is_negated = re.search(r"\b(no|not|never|cut|without)\b|n't", word)
    if (
        word in YES
        or _CAME.fullmatch(word)
        or (_TIME_OF_DAY.search(word) and not is_negated)
        or read_stamp(cell)
    ):
        return True
    raise BadValueError(
        f"{quote(cell)} is neither yes nor no.", "Write yes, no or a time, or ? if it is not known."
    )


class Diary(Sample):
    """The first rows of a diary or a logger, which show the column that says if water came."""

    def answer_column(self) -> int:
        """Return the column that says whether water came: the date's, if each row is a supply."""
        if self.hints.column is not None:
            return self.column(self.hints.column, "--column")
        rest = [i for i in self.filled if i != self.date and not self._is_beside_the_point(i)]
        readable = [i for i in rest if self._mostly_answers(i)]
        numeric = [i for i in self.mostly(is_amount) if i in readable]
        plain = [i for i in readable if i not in numeric and self._mostly_yes_or_no(i)]
        with_no = [i for i in readable if not all(self._answers(i))]
        times = [i for i in with_no if i not in numeric + plain]
        found = (
            (plain and plain + [i for i in times if self._contradicts(i, plain[0])])
            or self.titled(titles.PRESSURE, numeric)
            or with_no
            or [i for i in numeric if self.is_measurement(i)]
        )
        if found and all(self._agree(found[0], other) for other in found[1:]):
            self.note(f"Whether water came is in the column {quote(self.titles[found[0]])}.")
            return found[0]
        every_day = self._has_every_day()
        others = (i for i in rest if i != self.clock)
        unclear = found or [i for i in others if self._may_say_no(i, every_day=every_day)]
        if every_day and self.header and not rest:  # a column that was left blank throughout
            titled = (i for i, title in enumerate(self.header.cells) if title)
            unclear = [i for i in titled if i not in self.filled]
        if unclear:
            raise self.refusal(
                f"It is not plain whether {self.listed(unclear)} says that water came.",
                "Name the column of yes and no with --column. If water came on every row's date, "
                f"add --column {quote(self.titles[self.date])}.",
            )
        if every_day:
            self.warn(
                "Nearly every day has a row, and no column says that water did not come. Confirm "
                f"that each row is a supply with --column {quote(self.titles[self.date])}."
            )
        return self.date

    def is_measurement(self, column: int) -> bool:
        """Tell whether the column is read off an instrument, which may show over 0 when dry."""
        title = self.titles[column]
        if titles.PRESSURE.search(title) or self.is_by_logger():
            return True
        is_a_quantity = unit_in(title) or re.search("(?i)hour|hrs|min|duration|time", title)
        is_never_no = all(self._answers(column))
        return not is_a_quantity and is_never_no and self.varies(column) and self._has_every_day()

    def is_by_logger(self) -> bool:
        """Tell whether there are more rows on each date than a person would write."""
        return len(self.rows) >= 3 * len(self.dates)

    def _is_beside_the_point(self, column: int) -> bool:
        """Tell whether a column names the home or the weekday, or numbers the rows."""
        cells = self.cells(column)
        if titles.HOME.search(self.titles[column]) and not self.is_yes_or_no(column):
            return not titles.PRESSURE.search(self.titles[column])
        numbers = [x for x in self.numbers(column) if x is not None]
        is_serial = len(numbers) > 5 and numbers == [numbers[0] + n for n in range(len(numbers))]
        is_unix_time = len(cells[0]) > 9 and is_count(cells[0])
        return is_serial or is_unix_time or all(cell[:3].casefold() in WEEKDAYS for cell in cells)

    def _answers(self, column: int) -> list[Answer]:
        """Read a column roughly, with a blank as no and anything unreadable as not known."""

        def answer(cell: str) -> Answer:
            try:
                return _read_answer(cell, ".") if cell else False
            except BadValueError:
                return None

        return [answer(row.cell(column)) for row in self.rows]

    def _mostly_answers(self, column: int) -> bool:
        """Free text may mention a time, so a column of remarks must be plain throughout."""
        if titles.REMARKS.search(self.titles[column]):
            return self.is_yes_or_no(column)
        cells = self.cells(column)
        unknown = sum(bool(_UNKNOWN.fullmatch(cell.casefold())) for cell in cells)
        unreadable = self._answers(column).count(None) - unknown
        return 2 * unreadable < len(cells) - unknown

    def _mostly_yes_or_no(self, column: int) -> bool:
        cells = self.cells(column)
        return 2 * sum(cell.casefold() in YES | NO for cell in cells) > len(cells)

    def _contradicts(self, times: int, plain: int) -> bool:
        """Tell whether a time is written on a row whose column of yes and no says no."""
        return (True, False) in zip(self._answers(times), self._answers(plain), strict=True)

    def _agree(self, one: int, other: int) -> bool:
        """Tell whether two columns, such as "from" and "to", say no on the same rows."""
        came = list(map(bool, self._answers(one)))
        return not all(came) and came == list(map(bool, self._answers(other)))

    def _may_say_no(self, column: int, *, every_day: bool) -> bool:
        """Tell whether a column that cannot be read might still tell dry days from supply days."""
        cells = self.cells(column)
        if any(c.casefold() in NO or _NOT_COME.fullmatch(c.casefold()) for c in cells):
            return True
        if all(is_amount(cell) or read_clock(cell) is not None for cell in cells):
            return False
        if len(cells) < len(self.rows):
            return every_day
        return 1 < len(set(cells)) <= 3 < len(cells)

    def _has_every_day(self) -> bool:
        """Tell whether the rows run from day to day. The order of day and month does not matter."""
        readings = ({written.ordinal(order) for written in self.dates} for order in ("dmy", "mdy"))
        followed = (sum(day is not None and day + 1 in days for day in days) for days in readings)
        return max(followed) > 0.8 * len(self.dates)


def read_supplies(diary: Diary, rows: Iterable[Row]) -> Use:
    """Return the gaps, and as `days` a 1 where water came and a 0 where it did not."""
    hints, column = diary.hints, diary.answer_column()
    labels = [i for i in diary.others if i != column and not diary.is_yes_or_no(i)]
    home = diary.home_column([i for i in labels if not titles.PRESSURE.search(diary.titles[i])])
    records, days = _AnswerReader(diary, home, column).read(rows), _Days()
    if switched := _from_switch(records):
        diary.note("Rows are written when the water comes or goes, so silence is no change.")
    for second, answers in switched or records:
        if second // DAY in hints.days:
            days.setdefault(second // DAY, []).extend(answers)
    if column == diary.date:
        diary.note("Each row is a day when water came.")
        known, lists_supplies = dict.fromkeys(days, True), True
    else:
        is_measured = not switched and diary.is_measurement(column)
        if diary.is_by_logger():
            diary.refuse_mixed_series(column, home)
        known = _known_days(diary, days, is_measured=is_measured)
        lists_supplies = not is_measured and all(known.values())
    came = {day for day, has_come in known.items() if has_come}
    if len(came) < 2:
        raise diary.refusal("It shows fewer than two supplies.", "Give a longer diary.")
    unknown = days.keys() - known.keys()
    if not lists_supplies and not hints.unrecorded_dry:
        unknown |= _without_a_row(diary, set(days))
    if not (gaps := count_gaps(diary, came, unknown)):
        mend = "Fill in those days. If no water came on them, add --unrecorded-dry."
        raise diary.refusal("Every gap between supplies has a day with no record in it.", mend)
    diary.note(f"From {iso(min(came))} to {iso(max(came))} water came on {len(came)} days.")
    if (lists_supplies or switched) and not hints.unrecorded_dry:
        _doubt_the_longest(diary, gaps)
    if (wait := sum(day > max(came) for day in known)) >= max(gaps):
        diary.warn(
            f"The diary ends in a wait of over {counted(wait, 'day')}, longer than any counted."
        )
    _suggest_a_timetable(diary, came, gaps)
    span = range(min(days), max(days) + 1)
    return Use({day: float(day in came) for day in span if day not in unknown}, gaps=gaps)


def count_gaps(log: Reporter, came: set[int], unknown: set[int]) -> dict[int, int]:
    """Return how often each gap was seen. One with an unknown day in it might be two."""
    waits = list(pairwise(sorted(came)))
    sure = [b - a for a, b in waits if unknown.isdisjoint(range(a + 1, b))]
    dropped = len(waits) - len(sure)
    said = f"Dropped {counted(dropped, 'gap')} between supplies for having an unknown day."
    if 4 * dropped > len(waits):
        log.warn(
            f"{said} Long gaps are the likeliest to have one, so the supply may be worse than the "
            "others show."
        )
    elif dropped:
        log.note(said)
    return dict(sorted(Counter(sure).items()))


class _AnswerReader(RecordReader[list[Answer]]):
    def keep(self, row: Row, date: Written, second: int | None, offset: int | None) -> None:
        answers = self.records.setdefault((date, second or 0), [])
        # Only whether an amount is above the threshold matters, so a doubtful mark is no error.
        decimal = self.hints.decimal or ("," if self.sample.sheet.delimiter == ";" else ".")
        if self.column != self.sample.date and (cell := row.cell(self.column)):
            answers.append(_read_answer(cell, decimal))


def _from_switch(records: list[tuple[int, list[Answer]]]) -> list[tuple[int, list[Answer]]]:
    """Give each day one answer, if the rows go on, off, on, off as a switch writes them.

    A supply that merely crosses midnight counts once. A sensor that was offline for over an hour
    may have missed one.
    """
    rows = [(second, x if x is None else bool(x)) for second, said in records for x in said]
    spells = [next(run) for _, run in groupby(rows, lambda row: row[1])]
    lengths = [end - start for (start, is_on), (end, _) in pairwise(spells) if is_on]
    is_brief = len(lengths) > 1 and 0 < statistics.median(lengths) < 0.75 * DAY
    has_off = 2 * sum(is_on is False for _, is_on in spells) > len(lengths)
    if not (is_brief and has_off) or len(spells) < 0.8 * len(rows):
        return []
    days: dict[int, Answer] = dict.fromkeys(range(rows[0][0] // DAY, rows[-1][0] // DAY + 1), False)
    for (start, is_on), (end, _) in pairwise([*spells, rows[-1]]):
        first = start // DAY
        if is_on:
            days |= dict.fromkeys(range(first, first + max(round((end - start) / DAY), 1)), True)
        elif is_on is None and end - start > HOUR:
            days |= {day: days[day] or None for day in range(first, end // DAY + 1)}
    return [(day * DAY, [answer]) for day, answer in days.items()]


def _known_days(diary: Diary, days: _Days, *, is_measured: bool) -> dict[int, bool]:
    """Return whether water came, for each day whose rows tell."""
    if is_measured:
        days = {day: [x for x in said if x not in _ERROR_CODES] for day, said in days.items()}
    numbers = {day: [x for x in said if isinstance(x, float)] for day, said in days.items()}
    numbers = {day: values for day, values in numbers.items() if values}
    threshold = diary.hints.dry_up_to or 0.0
    if is_measured and numbers and diary.hints.dry_up_to is None:
        threshold = _dry_threshold(diary, numbers)
    if stuck := _stuck_days(numbers, threshold):
        diary.note(f"Dropped {counted(len(stuck), 'day')} on which the reading was stuck.")
    wet = {
        day: [x if isinstance(x, bool) else x > threshold for x in said if x is not None]
        for day, said in days.items()
        if day not in stuck
    }
    known = _days_with_water({day: said for day, said in wet.items() if said})
    blank = [day for day, said in days.items() if not said]
    if diary.hints.unrecorded_dry:
        return dict.fromkeys(days, False) | known
    # A diary that never says no has only its blanks to say it with.
    if blank and all(known.values()) and not is_measured:
        diary.note("A row with a blank is a day when water did not come.")
        known |= dict.fromkeys(blank, False)
    return known


def _without_a_row(diary: Diary, recorded: set[int]) -> set[int]:
    """Return the days that should have a row and have none.

    A diary may be kept only on the weekdays of a timetable. No water is due on the others.
    """
    span = range(min(recorded), max(recorded) + 1)
    weekdays = {day % 7 for day in recorded}
    if len(weekdays) > 4 or len(recorded) < 3 * len(weekdays):
        return set(span) - recorded
    diary.warn(
        "The diary is kept only on some weekdays, so water is taken never to come on the others. "
        "Confirm that with --unrecorded-dry."
    )
    return {day for day in span if day % 7 in weekdays} - recorded


def _doubt_the_longest(diary: Diary, gaps: dict[int, int]) -> None:
    """In a list of supplies, a spell when nobody wrote looks the same as a drought."""
    usual = statistics.median(gap for gap, count in gaps.items() for _ in range(count))
    if max(gaps) >= max(4 * usual, 7):
        diary.warn(
            f"A gap of {max(gaps)} days is counted, but nobody may have kept the diary then. If "
            "so, add a column of yes for each supply and ? for a day in that gap. If water "
            "really did not come, add --unrecorded-dry."
        )


def _suggest_a_timetable(diary: Diary, came: set[int], gaps: dict[int, int]) -> None:
    weekdays = sorted({(day - 1) % 7 for day in came})
    weeks = sum(gap * count for gap, count in gaps.items()) / 7
    due = max(round(weeks * len(weekdays)), kept := sum(gaps.values()))
    if len(came) >= 3 * len(weekdays) and kept >= 0.7 * due:
        listed = ", ".join(WEEKDAYS[day] for day in weekdays)
        form = "every_days: daily" if len(weekdays) == 7 else f"days: [{listed}]"
        diary.note(
            f"To have a scrub day, write `{form}` and `reliability: {kept / due:.0%}` in place of "
            "the gaps."
        )


def _stuck_days(days: Mapping[int, Sequence[float]], threshold: float) -> set[int]:
    """Return the days that repeat one high reading, where another supply day's never would."""
    wet = {day: values for day, values in days.items() if max(values) > threshold}
    constant = {day for day, values in wet.items() if len(values) >= 6 and len(set(values)) == 1}
    others = [values for day, values in wet.items() if day not in constant]
    is_restless = 2 * sum(len(set(values)) > len(values) / 3 for values in others) > len(others)
    return constant if is_restless else set()


def _dry_threshold(diary: Diary, days: Mapping[int, Sequence[float]]) -> float:
    """Return the highest reading that a dry pipe gives, which is seldom exactly 0."""
    values = list(chain.from_iterable(days.values()))
    if len(set(values)) > 3 and all(b >= a for a, b in pairwise(values)):
        raise diary.refusal(
            "The readings only rise, like a meter's total, so they do not show when water came.",
            "Name a column of pressure or flow with --column, or read it with --kind total.",
        )
    # A few freak readings at either end must not set the scale.
    peaks = sorted((max(day) for day in days.values()), reverse=True)
    wet = peaks[min(len(peaks) // 20 + 1, len(peaks) - 1)]
    troughs = sorted(min(day) for day in days.values())
    dry = troughs[len(troughs) // 10]
    threshold = float(f"{max(dry + _ABOVE_DRY * (wet - dry), 0):.3g}")
    if dry <= wet / 4:
        diary.note(
            f"A dry pipe reads about {dry:.3g}, so water is taken to be on above {threshold:g}. "
            "Change that with --dry-up-to."
        )
        return threshold
    if 10 * sum(peak <= dry + (wet - dry) / 3 for peak in peaks) > len(peaks) and wet > dry:
        raise diary.refusal(
            f"The readings are never near 0, but on some days they stay near {dry:.3g} while on "
            f"others they reach {wet:.3g}. The lower ones may be a dry pipe's.",
            f"If they are, add --dry-up-to {float(f'{dry + (wet - dry) / 3:.3g}'):g}. If not, add "
            "--dry-up-to 0.",
        )
    diary.warn(
        f"The readings seldom fall under {dry:.3g}, so the pipe is taken never to be dry. Confirm "
        "that with --dry-up-to 0, or give there the highest reading of a dry pipe."
    )
    return 0.0


def _days_with_water(days: Mapping[int, Sequence[bool]]) -> dict[int, bool]:
    """Sum up each day's readings, and leave out the days on which they do not tell.

    A day that lacks many of its readings is not surely dry. Nor did water surely come if one
    reading says so, in a log whose supplies last for many.
    """
    usual_count = statistics.median_low([len(day) for day in days.values()] or [0])
    usual_wet = statistics.median([sum(day) for day in days.values() if any(day)] or [0])
    known = {}
    for day, readings in days.items():
        is_fluke = sum(readings) == 1 and usual_wet >= 4
        is_patchy = not any(readings) and usual_count >= 3 and len(readings) < 0.75 * usual_count
        if not (is_fluke or is_patchy):
            known[day] = any(readings)
    return known

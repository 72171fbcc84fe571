"""Find the column of a supply diary that says whether water came, and read its cells."""

import re

from watertable.errors import BadValueError, quote, refuse
from watertable.inputs.files.cells import require_value
from watertable.inputs.files.numbers import DecimalMark, ascii_digits
from watertable.inputs.logs.cells.amounts import is_amount, read_amount, split_unit
from watertable.inputs.logs.cells.dates import is_count, read_clock, read_stamp
from watertable.inputs.logs.layout import titles
from watertable.inputs.logs.layout.sample import NO, YES, Sample
from watertable.inputs.logs.types import Hints, Remarks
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


def read_answer(cell: str, decimal: DecimalMark | None) -> Answer:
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


def answer_column(sample: Sample, hints: Hints, remarks: Remarks) -> int | None:
    """Return the column that says whether water came, or None if each row is a supply."""
    date, clock = sample.date, sample.clock
    if hints.column is not None:
        column = sample.column(hints.column, "--column")
        return None if column == date else column
    rest = [i for i in sample.filled if i != date and not _is_beside_the_point(sample, i)]
    readable = [i for i in rest if _mostly_answers(sample, i)]
    numeric = [i for i in sample.mostly(is_amount) if i in readable]
    plain = [i for i in readable if i not in numeric and _is_yes_or_no(sample, i)]
    times = [i for i in readable if i not in numeric + plain and _says_no_somewhere(sample, i)]
    found = (
        (plain and plain + [i for i in times if _contradicts(sample, i, plain[0])])
        or sample.titled(titles.PRESSURE, numeric)
        or [i for i in readable if _says_no_somewhere(sample, i)]
        or [i for i in numeric if is_measurement(sample, i)]
    )
    if found and all(_agree(sample, found[0], other) for other in found[1:]):
        title = quote(sample.titles[found[0]])
        remarks.notes.append(f"Whether water came is in the column {title}.")
        return found[0]
    every_day = _has_every_day(sample)
    others = (i for i in rest if i != clock)
    unclear = found or [i for i in others if _may_say_no(sample, i, every_day=every_day)]
    if every_day and sample.header and not rest:  # a column that was left blank throughout
        unclear = [
            i for i, title in enumerate(sample.header.cells) if title and i not in sample.filled
        ]
    if unclear:
        raise refuse(
            sample.place,
            f"It is not plain whether {sample.listed(unclear)} says that water came.",
            "Name the column of yes and no with --column. If water came on every row's date, add "
            f"--column {quote(sample.titles[date])}.",
        )
    if every_day:
        remarks.warnings.append(
            "Nearly every day has a row, and no column says that water did not come. Confirm that "
            f"each row is a supply with --column {quote(sample.titles[date])}."
        )
    return None


def is_measurement(sample: Sample, column: int) -> bool:
    """Tell whether the column is read off an instrument, which may show more than 0 when dry."""
    title = sample.titles[column]
    if titles.PRESSURE.search(title) or is_by_logger(sample):
        return True
    is_a_quantity = unit_in(title) or re.search("(?i)hour|hrs|min|duration|time", title)
    is_never_no = not _says_no_somewhere(sample, column)
    return not is_a_quantity and is_never_no and sample.varies(column) and _has_every_day(sample)


def is_by_logger(sample: Sample) -> bool:
    """Tell whether there are more rows on each date than a person would write."""
    dates = {stamp[0] for cell in sample.cells(sample.date) if (stamp := read_stamp(cell))}
    return len(sample.rows) >= 3 * len(dates)


def _is_beside_the_point(sample: Sample, column: int) -> bool:
    """Tell whether a column names the home or the weekday, or numbers the rows."""
    cells = sample.cells(column)
    if titles.HOME.search(sample.titles[column]) and not sample.is_yes_or_no(column):
        return not titles.PRESSURE.search(sample.titles[column])
    numbers = [x for x in sample.numbers(column) if x is not None]
    is_serial = len(numbers) > 5 and numbers == [numbers[0] + n for n in range(len(numbers))]
    is_unix_time = len(cells[0]) > 9 and is_count(cells[0])
    return is_serial or is_unix_time or all(cell[:3].casefold() in WEEKDAYS for cell in cells)


def _answers(sample: Sample, column: int) -> list[Answer]:
    """Read a column roughly, with a blank as no and anything unreadable as not known."""

    def answer(cell: str) -> Answer:
        try:
            return read_answer(cell, ".") if cell else False
        except BadValueError:
            return None

    return [answer(row.cell(column)) for row in sample.rows]


def _mostly_answers(sample: Sample, column: int) -> bool:
    """Free text may mention a time, so a column of remarks must be plain throughout."""
    cells = sample.cells(column)
    if titles.REMARKS.search(sample.titles[column]):
        return sample.is_yes_or_no(column)
    cells = [cell for cell in cells if not _UNKNOWN.fullmatch(cell.casefold())]
    unreadable = _answers(sample, column).count(None) - (len(sample.cells(column)) - len(cells))
    return 2 * unreadable < len(cells)


def _is_yes_or_no(sample: Sample, column: int) -> bool:
    cells = sample.cells(column)
    return 2 * sum(cell.casefold() in YES | NO for cell in cells) > len(cells)


def _says_no_somewhere(sample: Sample, column: int) -> bool:
    return not all(_answers(sample, column))


def _contradicts(sample: Sample, times: int, plain: int) -> bool:
    """Tell whether a time is written on a row whose column of yes and no says no."""
    pairs = zip(_answers(sample, times), _answers(sample, plain), strict=True)
    return (True, False) in pairs


def _agree(sample: Sample, one: int, other: int) -> bool:
    """Tell whether two columns, such as "from" and "to", say no on the same rows."""
    pairs = list(zip(_answers(sample, one), _answers(sample, other), strict=True))
    return _says_no_somewhere(sample, one) and all(bool(a) == bool(b) for a, b in pairs)


def _may_say_no(sample: Sample, column: int, *, every_day: bool) -> bool:
    """Tell whether a column that cannot be read might still tell dry days from supply days."""
    cells = sample.cells(column)
    if any(c.casefold() in NO or _NOT_COME.fullmatch(c.casefold()) for c in cells):
        return True
    if all(is_amount(cell) or read_clock(cell) is not None for cell in cells):
        return False
    if len(cells) < len(sample.rows):
        return every_day
    return 1 < len(set(cells)) <= 3 < len(cells)


def _has_every_day(sample: Sample) -> bool:
    """Tell whether the rows run from day to day. The order of day and month does not matter."""
    dates = {stamp[0] for cell in sample.cells(sample.date) if (stamp := read_stamp(cell))}
    readings = ({written.ordinal(order) for written in dates} for order in ("dmy", "mdy"))
    return any(
        sum(d is not None and d + 1 in days for d in days) > 0.8 * len(dates) for days in readings
    )

"""Deal with logs that mix several series in one column, such as a depth and a percentage."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from copy import copy
from itertools import pairwise

from watertable.errors import one_of, quote, refuse
from watertable.inputs.files.sheets import Row, Sheet
from watertable.inputs.logs.cells.units import unit_of_label
from watertable.inputs.logs.layout import titles
from watertable.inputs.logs.layout.sample import HEAD, Sample
from watertable.inputs.logs.types import Hints, Remarks
from watertable.inputs.quantities.units import depth_unit_in

_MOST_SERIES = 30


def refuse_mixed_series(
    sample: Sample, water: int, home: int | None, hints: Hints, remarks: Remarks
) -> None:
    """Refuse a log in which some column says which of several series each row belongs to."""
    own = copy(sample)
    own.rows = [row for row in sample.rows if row.cell(water)] or sample.rows
    if home is not None:
        own.rows = [row for row in own.rows if row.cell(home) == own.rows[0].cell(home)]
    for column in (i for i in sample.others if i not in (water, home)):
        counts = Counter(own.cells(column))
        names = [name for name, count in counts.most_common() if count >= 5]
        is_label = 2 <= len(names) <= len(counts) <= _MOST_SERIES
        if is_label and _parts_series(own, column, water, hints):
            title = sample.titles[column]
            cause = (
                f"The rows mix several series: {quote(title)} is {one_of(map(quote, names[:8]))}."
            )
            if hints.no_check:
                remarks.warnings.append(cause)
                return
            mend = f"Choose one, as with --where {quote(f'{title}={names[0]}')}."
            raise refuse(sample.place, cause, f"{mend} If they are one series, add --no-check.")


def rows_where(sheet: Sheet, title: str, value: str) -> Iterator[Row]:
    """Yield the rows down to the header, and then those that have this value under this title."""
    column, found, others = None, False, dict[str, None]()
    for row in sheet.rows:
        if column is None:
            folded = [cell.casefold() for cell in row.cells]
            column = folded.index(title.casefold()) if title.casefold() in folded else None
            yield row
        elif row.cell(column).casefold() == value.casefold():
            found = True
            yield row
        elif len(others) < 8:
            others[row.cell(column)] = None
        if column is None and row.number > HEAD:
            break
    if column is None:
        cause = f"No column is titled {quote(title)}."
        raise refuse(sheet.place(), cause, "Write it like --where TITLE=VALUE.", "--where")
    if not found:
        cause = f"No row has {quote(value)} under {quote(title)}."
        raise refuse(sheet.place(), cause, f"Use {one_of(map(quote, others or ['']))}.", "--where")


def _parts_series(sample: Sample, column: int, water: int, hints: Hints) -> bool:
    """Tell whether a column's values mark different series, as opposed to describing one."""
    labels = [row.cell(column) for row in sample.rows]
    if titles.UNIT.search(sample.titles[column]):
        if all(unit_of_label(label) for label in labels if label):
            return False  # volumes are converted row by row
        if len(set(map(depth_unit_in, labels)) - {None}) > 1:
            return True
    times = [i for i in (sample.date, sample.clock) if i is not None]
    stamps = [tuple(map(row.cell, times)) for row in sample.rows]
    is_timed = sample.clock is not None or ":" in stamps[0][0] or hints.kind is not None
    # Rows of different series share their times, but a time and a label together tell them apart.
    shares_times = len(set(stamps)) < 0.7 * len(stamps)
    label_tells_apart = len(set(zip(stamps, labels, strict=True))) > 0.875 * len(stamps)
    if is_timed and shares_times and label_tells_apart:
        return True
    # A level or a total moves little from row to row, unless the rows hop between series.
    pairs = zip(labels, sample.numbers(water), strict=True)
    readings = [(label, value) for label, value in pairs if value is not None]
    by_label = defaultdict[str, list[float]](list)
    for label, value in readings:
        by_label[label].append(value)
    hops = sum(a != b for a, b in pairwise(labels))
    apart, together = sum(map(_travel, by_label.values())), _travel([x for _, x in readings])
    return hints.kind in ("level", "total") and 4 * hops > len(labels) and 3 * apart < together


def _travel(values: Sequence[float]) -> float:
    return sum(abs(b - a) for a, b in pairwise(values))

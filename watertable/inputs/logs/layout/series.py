"""Deal with logs that mix several series in one column, such as a depth and a percentage."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from watertable.errors import one_of, quote, refuse
from watertable.inputs.files.sheets import Row, Sheet
from watertable.inputs.logs.cells.units import depth_unit_in, unit_of_label
from watertable.inputs.logs.layout import titles
from watertable.inputs.logs.layout.sample import HEAD, Sample
from watertable.inputs.logs.types import Hints, Remarks

_MOST_SERIES = 30


def refuse_mixed_series(
    sample: Sample,
    times: tuple[int, int | None],
    water: int,
    home: int | None,
    hints: Hints,
    remarks: Remarks,
) -> None:
    """Refuse a log in which some column says which of several series each row belongs to."""
    rows = [row for row in sample.rows if len(row.cells) > water and row.cells[water]]
    if home is not None and rows:
        rows = [row for row in rows if _cell(row, home) == _cell(rows[0], home)]
    own = Sample(sample.sheet, sample.header, rows or sample.rows)
    for column in (i for i in own.filled if i not in (*times, water, home)):
        counts = Counter(own.cells(column))
        names = [name for name, count in counts.most_common() if count >= 5]
        is_label = 2 <= len(names) <= len(counts) <= _MOST_SERIES
        if is_label and _parts_series(own, column, times, water, hints):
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
        elif _cell(row, column).casefold() == value.casefold():
            found = True
            yield row
        elif len(others) < 8:
            others[_cell(row, column)] = None
        if column is None and row.number > HEAD:
            break
    if column is None:
        cause = f"No column is titled {quote(title)}."
        raise refuse(sheet.place(), cause, "Write it like --where TITLE=VALUE.", "--where")
    if not found:
        cause = f"No row has {quote(value)} under {quote(title)}."
        raise refuse(sheet.place(), cause, f"Use {one_of(map(quote, others or ['']))}.", "--where")


def _parts_series(
    sample: Sample, column: int, times: tuple[int, int | None], water: int, hints: Hints
) -> bool:
    """Tell whether a column's values mark different series, as opposed to describing one."""
    labels = [_cell(row, column) for row in sample.rows]
    if titles.UNIT.search(sample.titles[column]):
        if all(unit_of_label(label) for label in labels if label):
            return False  # volumes are converted row by row
        if len(set(map(depth_unit_in, labels)) - {None}) > 1:
            return True
    stamps = [tuple(_cell(row, i) for i in times if i is not None) for row in sample.rows]
    is_timed = times[1] is not None or ":" in stamps[0][0] or hints.kind is not None
    if is_timed and len(set(stamps)) < 0.7 * len(stamps) < 0.8 * len(
        set(zip(stamps, labels, strict=True))
    ):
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


def _cell(row: Row, column: int) -> str:
    return row.cells[column] if column < len(row.cells) else ""

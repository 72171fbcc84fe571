"""Find the log in a file, and bring it into the usual shape: columns, and a row for each time."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice, pairwise
from pathlib import Path

from watertable.errors import Place, one_of, quote, refuse
from watertable.inputs.files.sheets import Row, Sheet, read_sheets
from watertable.inputs.files.tables import Table, plain_title
from watertable.inputs.logs import titles
from watertable.inputs.logs.amounts import is_amount
from watertable.inputs.logs.dates import is_count, iso, read_clock, read_stamp, settle_order
from watertable.inputs.logs.sample import NO, YES, first_record
from watertable.inputs.logs.types import DAY, HOUR, Hints
from watertable.inputs.quantities.units import VOLUME_PATTERNS
from watertable.inputs.quantities.words import with_english_weekdays
from watertable.model.household import WEEKDAYS

_HEAD = 5000
"""The rows in a sample."""
_TITLE_ROWS = 10
_WIDEST = 10**7
_DATE = (
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[, ]+)?"
    r"(?:\d\d? [a-z]{3,9}[, ]+\d{4}|[a-z]{3,9} \d\d?[, ]+\d{4}|\d+[-/.]\w+[-/.]\S+)"
)
_TIME = r"\d\d?:\d\d\S*|(?:\d\d? ?)?[ap]m|(?:-|–|to) \d\S*|utc|gmt|[+-]\d\d:?\d\d"
_UNIT = rf" +[(\[].*?[)\]]|(?<=\d) (?:{'|'.join(VOLUME_PATTERNS.values())})"
# A time belongs to the date before it, and a unit to its number or title.
_CELL = re.compile(rf'(?:"[^"]*"|{_DATE}(?: +(?:{_TIME}))*|\S+(?:{_UNIT})?)(?!\S)', re.IGNORECASE)
_NUMBERED = re.compile(r"(\D*?)[ _]?(\d\d?)(?: ?(?:-|–|to) ?\d\d?)? ?(\D*)")
_PARTS_IN_A_DAY = {24: HOUR, 48: HOUR // 2, 96: HOUR // 4}
_DAY_WORDS = re.compile(r"d|day|d[ií]a|jour|tag|st|nd|rd|th")
_PARTS_OF_DAY = ("morning", "noon", "midday", "afternoon", "evening", "night", "am", "pm")


class _Turned(Sheet):
    """Its rows are numbered as the cells that they came from, so errors can name those."""

    def place(self, row: int | None = None, column: int | None = None) -> Place:
        number, across = divmod(row or 0, _WIDEST)
        return super().place(number or None, across if number else column)


def choose_sheet(path: Path, hints: Hints) -> str | None:
    """Return the name of the one sheet that holds the log."""
    plain, doubtful = [], []
    for sheet in read_sheets(path):
        is_wanted = (
            not hints.sheet or (sheet.name or hints.sheet).casefold() == hints.sheet.casefold()
        )
        head = with_head(sheet, hints)[1] if is_wanted else list(islice(sheet.rows, _HEAD))
        if first_record(head, hints) is not None:
            plain.append(sheet.name)
        elif is_wanted and first_record(head, hints, untitled=True) is not None:
            doubtful.append(sheet.name)
    names = plain + doubtful if hints.sheet else plain or doubtful
    if not names:
        raise refuse(
            Place(str(path), 1),
            "No row with a date, year included, and an amount was found.",
            "Write rows like 2026-01-31,180 under date,litres. For the days when water came, add "
            "--kind supply; for a survey of homes, use `watertable plan`.",
        )
    asked = hints.sheet
    chosen = [n for n in names if n is None or asked is None or n.casefold() == asked.casefold()]
    if len(chosen) != 1:
        cause = "Several sheets hold a log." if chosen else "No sheet of that name holds a log."
        listed = one_of(quote(name or "") for name in names)
        raise refuse(Place(str(path)), cause, f"Choose one with --sheet: {listed}.")
    return chosen[0]


def with_head(sheet: Sheet, hints: Hints) -> tuple[Sheet, list[Row]]:
    """Return the sheet with one row for each time, and the first rows, taken out of it."""
    head = list(islice(sheet.rows, _HEAD))
    for reshape in (_split_at_spaces, _turned):
        if reshaped := reshape(sheet, head, hints):
            sheet, head = reshaped, list(islice(reshaped.rows, _HEAD))
    return sheet, head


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
        if column is None and row.number > _HEAD:
            break
    if column is None:
        cause = f"No column is titled {quote(title)}."
        raise refuse(sheet.place(), cause, "Write it like --where TITLE=VALUE.", "--where")
    if not found:
        cause = f"No row has {quote(value)} under {quote(title)}."
        raise refuse(sheet.place(), cause, f"Use {one_of(map(quote, others or ['']))}.", "--where")


def _split_at_spaces(sheet: Sheet, head: Sequence[Row], hints: Hints) -> Sheet | None:
    """Return a text file's rows split at spaces, or None if its columns are not parted so."""
    is_one_column = all(len(row.cells) == 1 for row in head[-3:])
    if not sheet.delimiter or not (is_one_column or first_record(head, hints) is None):
        return None

    def split(row: Row) -> Row:
        text = (sheet.delimiter or "").join(row.cells)
        return Row(row.number, [cell.strip('"') for cell in _CELL.findall(text)])

    def is_record(row: Row) -> bool:
        values = (is_amount(cell) or cell.casefold() in YES | NO for cell in row.cells[1:])
        return any(map(read_stamp, row.cells)) and any(values)

    rows = list(map(split, head))
    records = [row for row in rows if is_record(row)]
    if not records or 4 * len(records) < len(rows):
        return None
    width = min(len(row.cells) for row in records)
    if (start := rows.index(records[0])) and len(names := rows[start - 1].cells) > width:
        # Titles have spaces of their own: "date time" stands over one cell, and so may the last.
        if titles.TIME.search(names[1]) and ":" in records[0].cells[0]:
            names[:2] = [" ".join(names[:2])]
        if width == 2:
            names[1:] = [" ".join(names[1:])]

    def checked(row: Row) -> Row:
        is_titles = start and row.number == rows[start - 1].number and row.cells[1:]
        if len(row.cells) != width and hints.kind != "supply" and (is_titles or is_record(row)):
            cause = "Spaces part the columns, but the rows differ in how many they have."
            raise refuse(sheet.place(row.number), cause, "Part them with commas or tabs.")
        return row

    return sheet._replace(delimiter=" ", rows=map(checked, chain(rows, map(split, sheet.rows))))


def _turned(sheet: Sheet, head: Sequence[Row], hints: Hints) -> Sheet | None:
    """Return the sheet with a row for each time, or None if no dates, days or hours run across."""
    for index, top in enumerate(head[: min(_TITLE_ROWS, len(head) - 1)]):
        dates = [i for i, cell in enumerate(top.cells) if read_stamp(cell) and not is_count(cell)]
        under = list(filter(None, map(head[index + 1].cell, dates)))
        if len(dates) >= 3 and 2 * sum(map(is_amount, under)) > len(under):
            table = [top, *head[index + 1 :], *sheet.rows]
            rows = _by_date(table, dates)
        elif (steps := _steps_across(top)) and _starts(top, head[index + 1 :], steps):
            if not _wants_all(Table(sheet, top, head[index + 1 :]), steps, hints):
                return None
            table = [top, *head[index + 1 :], *sheet.rows]
            rows = _by_step(sheet, table, steps, hints)
        else:
            continue
        above = (Row(row.number * _WIDEST, row.cells) for row in head[:index])
        delimiter = ";" if sheet.delimiter == ";" else "\t"
        return _Turned(sheet.file, sheet.name, delimiter, chain(above, rows))
    return None


def _by_date(table: list[Row], dates: list[int]) -> Iterator[Row]:
    """Where several rows lie under the dates, each becomes a home."""
    top, *rows = table
    labels = top.cells[: dates[0]]
    units = [i for i, label in enumerate(labels) if titles.UNIT.search(label)]
    names = [i for i in range(len(labels)) if i not in units]

    def name_of(row: Row) -> str:
        return " ".join(map(row.cell, names)) or f"row {row.number}"

    said = " ".join(labels[i] for i in names) if rows[1:] else name_of(rows[0])
    amount = "water " + titles.NOT_WATER.sub("", said) + " level" * bool(titles.LEVEL.search(said))
    yield Row(top.number * _WIDEST, ["date", amount, "home", *(labels[i] for i in units)])
    for row in rows:
        for i in (i for i in dates if i < len(row.cells)):
            cells = [top.cells[i], row.cells[i], name_of(row), *map(row.cell, units)]
            yield Row(row.number * _WIDEST + i, cells)


def _steps_across(top: Row) -> dict[int, int]:
    """Return each column's seconds after its row's start, if the titles are hours or days."""
    names = dict(enumerate(plain_title(re.sub(r"[(\[].*", "", cell)) for cell in top.cells))
    if any(map(read_stamp, top.cells)):
        return {}
    if len(parts := [i for i in names if names[i] in _PARTS_OF_DAY]) > 1:
        return {i: n * (DAY // len(parts)) for n, i in enumerate(parts)}
    week = {i: n for i in names if top.cells[7:] and (n := _weekday(names[i])) is not None}
    if len(week) == 7:
        return {i: (n - week[min(week)]) % 7 * DAY for i, n in week.items()}
    clocks = {i: re.sub(r"^(\d\d)(00|15|30|45)$", r"\1:\2", name) for i, name in names.items()}
    times = {i: at for i in names if (at := read_clock(clocks[i])) is not None}
    if len(times) >= 3:
        # Times that pass midnight go on into the next day, unless they end there.
        falls = [b for a, b in pairwise(times) if times[b] < times[a]]
        if len(falls) == 1 and times[max(times)] < times[min(times)]:
            times |= {i: times[i] + DAY for i in times if i >= falls[0]}
        return {i: at - (at == DAY == max(times.values())) for i, at in times.items()}
    found = {i: match for i in names if (match := _NUMBERED.fullmatch(names[i]))}
    numbers = sorted(int(match[2]) for match in found.values())
    if len(numbers) < 7 or any(b != a + 1 for a, b in pairwise(numbers)):
        return {}
    word = "".join(found[max(found)].group(1, 3))
    if not word and numbers[0] > 1 and numbers[-1] <= 24:  # only the waking hours
        return {i: min(int(match[2]) * HOUR, DAY - 1) for i, match in found.items()}
    is_days = _DAY_WORDS.fullmatch(word) or (not word and len(numbers) in (7, 28, 29, 30, 31))
    step = DAY if is_days else _PARTS_IN_A_DAY.get(len(numbers))
    return (
        {i: (int(match[2]) - numbers[0]) * step for i, match in found.items()}
        if step and numbers[0] < 2
        else {}
    )


def _weekday(title: str) -> int | None:
    name = with_english_weekdays(title)
    return WEEKDAYS.index(name[:3]) if name[:3] in WEEKDAYS and name != "month" else None


def _starts(top: Row, rows: Sequence[Row], steps: dict[int, int]) -> dict[int, str]:
    """Return the date on which each row starts, by its number. A month starts on its first."""
    found, labels = {}, [i for i in range(len(top.cells)) if i not in steps]
    for row in rows:
        cells = [
            row.cell(i)
            for i in labels
            if titles.TIME.search(top.cells[i]) or not is_count(row.cell(i))
        ]
        if max(steps.values()) >= 27 * DAY:
            texts = [*cells, *map(" ".join, pairwise(cells))]
            months = (re.sub(r"^(\d\d?)\W(\d{4})$", r"\2-\1", text) for text in texts)
            cells += [f"{text}-01" if re.match(r"\d{4}", text) else f"1 {text}" for text in months]
        if date := next(filter(read_stamp, cells), None):
            found[row.number] = date
    return found


def _wants_all(table: Table, steps: dict[int, int], hints: Hints) -> bool:
    """Tell whether to read the columns across, rather than one of them or their total."""
    if hints.column is None:
        beside = (title for i, title in enumerate(table.titles) if i not in steps)
        has_total = any(re.search("(?i)total|sum\\b|daily", title) for title in beside)
        return max(steps.values()) >= 2 * DAY or not has_total
    column = table.column(hints.column, "--column")
    cells = [cell.zfill(20) for cell in table.cells(column)]
    is_reading = hints.kind in ("total", "level", "supply") or cells == sorted(cells)
    if column in steps and not is_reading and not hints.no_check:
        cause = f"{quote(table.titles[column])} is only one of the hours or days that run across."
        mend = "Leave out --column, and all are read. To read this one alone, add --no-check."
        raise refuse(table.place, cause, mend)
    return False


def _by_step(sheet: Sheet, table: list[Row], steps: dict[int, int], hints: Hints) -> Iterator[Row]:
    """Each cell becomes a row, which keeps the labels to its left, such as a home and a unit."""
    top, *rows = table
    starts = _starts(top, rows, steps)
    rows = [row for row in rows if row.number in starts]
    dates = {row.number: stamp[0] for row in rows if (stamp := read_stamp(starts[row.number]))}
    order = settle_order({d: sheet.place(n) for n, d in dates.items()}, hints.date_order)
    labels = [i for i in range(min(steps)) if not titles.PERIOD.search(top.cells[i])]
    labels = [i for i in labels if not read_stamp(rows[0].cell(i))]
    unit = "".join(re.findall(r" ?[(\[].*", top.cells[min(steps)]))
    yield Row(top.number * _WIDEST, ["date", f"water{unit}", *map(top.cell, labels)])
    is_hours = max(steps.values()) < 2 * DAY
    weekday = _weekday(top.cells[min(steps)]) if len(steps) == 7 else None
    for row in rows:
        day = dates[row.number].ordinal(order) or 0
        if weekday is not None:  # a week may go by any of its days
            day -= (day - 1 - weekday) % 7
        for i, step in steps.items():
            date, (hour, second) = iso(day + step // DAY), divmod(step % DAY, HOUR)
            if len(steps) >= 28 and not is_hours and date[:7] != iso(day)[:7]:
                break  # a short month
            time = f" {hour:02}:{second // 60:02}:{second % 60:02}" * is_hours
            yield Row(row.number * _WIDEST + i, [date + time, row.cell(i), *map(row.cell, labels)])

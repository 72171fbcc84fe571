"""Open a survey: its titles, the columns that hold each key, and the rows that are no homes."""

import re
from contextlib import suppress
from pathlib import Path

from watertable.errors import BadValueError, InputError, Place, Problem, quote, refuse
from watertable.inputs.files.cells import StoredNumber
from watertable.inputs.files.sheets import Row, count_rows, read_sheets
from watertable.inputs.files.tables import Table, read_table
from watertable.inputs.quantities.words import NUMBER, UNIT, fold, in_english
from watertable.inputs.scenario.spreadsheet import is_labelled_total
from watertable.inputs.survey import suggest
from watertable.inputs.survey.answers.meaning import Recoding, mostly
from watertable.inputs.survey.answers.other import DRY_DAYS, HOURS
from watertable.inputs.survey.answers.supply import (
    SCHEDULE_KEYS,
    SUPPLY,
    Measure,
    gives_hours,
    measure_in,
)
from watertable.inputs.survey.answers.volumes import VOLUME_KEYS
from watertable.inputs.survey.columns import Source, labels_of, sources_in
from watertable.inputs.survey.options import ReadingOptions, recoding_from

MOST_ROWS = 20_000
SAMPLE = 50
"""The rows by which the nature of a column is guessed."""
_UNITS = dict.fromkeys(VOLUME_KEYS, rf"(?<!\d )\b{UNIT}\b|\b1000 {UNIT} \)") | dict.fromkeys(
    SCHEDULE_KEYS,
    r"(?<!\d )\b(hour|(day|times) (per|a|/|per a) (week|month)|day between|how many day)\b",
)
_UNITS |= dict.fromkeys((HOURS, "backup.minutes"), r"^(\( )?(hour|minute)\b")
_REVIEW = r"validation|review|approval|submission|interview|verification|qc|qa|record|form|survey"
_STATUS_TITLE = re.compile(
    rf"(({_REVIEW}) ?)?(status|state|result|outcome)( uid| label)?|validation|review|approval|qc|qa"
    r"|(estado|statut|etat) de (la )?valida\w+"
)
_APPROVED_TITLE = re.compile(r"(is )?(approved|valid|validated|accepted)")
_REJECTED = re.compile(
    r"reject|(not|un|dis) ?(approved|accepted|valid)|invalid|duplicate|deleted|discard|for removal"
    r"|rechaz|no aprobad|rejet|non approuv|rejeit|nao aprovad|reprovad"
)
_MAY_TEXT = re.compile(r"may text|may we send|(?=.*(consent|permission|agree)).*(sms|phone|messag)")
_DOUBTED = re.compile(r"has ?issues|on ?hold|flagged|en espera|en attente")


class SurveyTable(Table):
    """The rows under a survey's titles, with the planner's options matched to its columns."""

    def __init__(self, table: Table, sources: dict[str, Source], options: ReadingOptions) -> None:
        super().__init__(table.sheet, table.header, table.rows, table.above)
        self.sources, self.options = sources, options
        self.recoded: dict[int, dict[str, str]] = {}
        for option in options.recodings:
            title, pairs = recoding_from(option, self.titles)
            known = self.recoded.setdefault(self.named(title, "--recode"), {})
            for answer, meant in pairs:
                if known.setdefault(answer, meant) != meant:
                    cause = f"{quote(answer)} is given two meanings."
                    raise refuse(Place(f"--recode {quote(option)}"), cause, "Keep one.")
        self.units = {self.named(title, "--unit"): unit for title, unit in options.units.items()}
        self._recodings = {column: Recoding(meant) for column, meant in self.recoded.items()}
        around = [row for row in self.above if row.number + 1 == self.place.line]
        around += filter(None, [self.take_units(self._units_in)])
        self.subtitles = {i: unit for row in around for i, unit in self._units_in(row).items()}
        """What a row of units under the titles, or a heading over them, says of a column."""
        words = [fold(re.split(r"[/.-]", title)[-1]).strip("? ") for title in self.titles]
        self._statuses = [i for i, title in enumerate(words) if _STATUS_TITLE.fullmatch(title)]
        self._approvals = [i for i, title in enumerate(words) if _APPROVED_TITLE.fullmatch(title)]
        self._may_text = [i for i, title in enumerate(words) if _MAY_TEXT.search(title)]
        self._consents = [i for i, title in enumerate(words) if "consent" in title]
        if SUPPLY in sources and HOURS not in sources and self._holds_hours(sources[SUPPLY]):
            sources[HOURS] = sources.pop(SUPPLY)
        self.excluded = {row.number: why for row in self.rows if (why := self._exclusion(row))}
        """Why a row is no home to plan for, by its number."""
        self.homes = [row for row in self.rows if row.number not in self.excluded]

    def named(self, title: str, option: str) -> int:
        """Find the column that an option names, also by a question's name, or raise InputError."""
        return self.column(title, option, labels_of(title))

    def text(self, row: Row, column: int | None) -> str:
        """Return a cell as a spreadsheet shows it, or what --recode says that it stands for."""
        if column is None:
            return ""
        cell = row.cell(column)
        meant = self._recodings[column].of(cell) if column in self._recodings else None
        return meant or shown(cell)

    def doubt(self, row: Row) -> Problem | None:
        """Return a warning if the row's reviewer has marked it as doubtful."""
        for column in self._statuses:
            if _DOUBTED.search(fold(status := self.text(row, column))):
                place = self.sheet.place(row.number, column)
                cause = f"This submission is marked {quote(status)}, and is planned as it stands."
                return Problem(place, None, cause, "Check its figures.")
        return None

    def declined(self, row: Row) -> bool:
        """Tell whether the family declined to take part, so that nobody should ask again."""
        consents = [i for i in self._consents if i not in self._may_text]
        return any(self._says_no(row, column) for column in consents[:1])

    def phone(self, row: Row, column: int | None) -> str:
        """Return a home's phone number, unless it said that it wants no messages."""
        is_refused = any(self._says_no(row, i) for i in self._may_text if i != column)
        return "" if is_refused else self.text(row, column)

    def _exclusion(self, row: Row) -> Problem | None:
        if is_labelled_total(row):
            place = self.sheet.place(row.number)
            return Problem(place, None, "This is a row of totals.", "Delete it.")
        rejected = [i for i in self._statuses if _REJECTED.search(fold(self.text(row, i)))]
        for column in rejected + [i for i in self._approvals if self._says_no(row, i)]:
            status, title = self.text(row, column), self.titles[column]
            return Problem(
                self.sheet.place(row.number, column),
                None,
                f"This submission was rejected: {quote(title)} is {quote(status)}.",
                f'To plan such rows after all, add --recode "{title}: {status}=approved".',
            )
        return None

    def _holds_hours(self, source: Source) -> bool:
        """Tell whether a column of supply gives hours a day, and so says nothing of its days."""
        column = source.columns[0]
        title = self.units.get(column) or f"{self.titles[column]} {self.subtitles.get(column, '')}"
        cells, time = self.cells(column), rf"{NUMBER}( to {NUMBER})?( hour| minute)?"
        is_titled = measure_in(title) is Measure.HOURS and gives_hours(title)
        return is_titled and mostly(re.fullmatch(time, in_english(cell)) for cell in cells)

    def _says_no(self, row: Row, column: int) -> bool:
        return in_english(self.text(row, column)) in ("none", "n", "0")

    def _units_in(self, row: Row) -> dict[int, str]:
        """Return the cells that name their column's unit, unless the row holds a home's figures."""
        words = list(map(in_english, row.cells))
        keys = {i: key for key, one in self.sources.items() for i in one.columns if row.cell(i)}
        has_figure = any(re.match(r"(about )?\d", words[i]) for i in keys)
        if has_figure or any(re.fullmatch(NUMBER, cell) for cell in words):
            return {}
        return {
            i: row.cell(i) for i, key in keys.items() if re.search(_UNITS.get(key, "$."), words[i])
        }


def open_survey(path: Path, options: ReadingOptions, *needed: str) -> SurveyTable:
    """Open the first worksheet that has a column for a key that starts like one of `needed`."""
    if count_rows(path, MOST_ROWS + 1, options.sheet) > MOST_ROWS + 1:
        cause = f"This has more rows than the limit of {MOST_ROWS:,} a plan."
        raise refuse(Place(str(path)), cause, "Split it, by town or by zone.")

    def sources_of(row: Row) -> dict[str, Source]:
        with suppress(BadValueError):
            sources = sources_in(row.cells, options.mappings)
            return sources if any(key.startswith(needed) for key in sources) else {}
        return {}

    refusals, wanted = [], (options.sheet or "").casefold()
    for sheet in read_sheets(path, fill_merged=True):
        is_wanted = not wanted or (sheet.name or "").casefold() == wanted
        if is_wanted and (table := read_table(sheet, sources_of)) and table.header:
            if sources := sources_of(table.header):
                return SurveyTable(table, sources, options)
            refusals.append(_no_figures(table, options, needed[0]))
    cause = "No worksheet of that name has rows." if wanted else "It has no rows."
    raise refusals[0] if refusals else refuse(Place(str(path), 1), cause, "Check the file.")


def _no_figures(table: Table, options: ReadingOptions, example: str) -> InputError:
    try:
        sources_in(table.titles, options.mappings)
    except BadValueError as error:
        return InputError(error.at(table.place))
    guesses = suggest.guesses(table.titles, table.rows[:SAMPLE], ())
    keys = [DRY_DAYS] if example == DRY_DAYS else {one.key for one in guesses} - {DRY_DAYS, HOURS}
    guessed = suggest.in_words([one for one in guesses if one.key in keys])
    listed = ", ".join(quote(title) for title in table.titles[:15] if title)
    mend = guessed or f"Name them, like --column {example}=TITLE. The titles are {listed}."
    return refuse(table.place, f"No column is titled with a key such as {example}.", mend)


def shown(cell: str) -> str:
    """Return a cell as a spreadsheet shows it. A long ID keeps the digits that 1E+11 would hide."""
    return cell.shown if isinstance(cell, StoredNumber) and "E+" not in cell.shown else str(cell)

"""Find the rows that are not homes to plan for: totals, and submissions that were rejected."""

import re

from watertable.errors import Problem, quote
from watertable.inputs.files.sheets import Row
from watertable.inputs.quantities.words import fold, in_english
from watertable.inputs.scenario.spreadsheet.rows import is_labelled_total
from watertable.inputs.survey.table import SurveyTable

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
_DOUBTED = re.compile(r"has ?issues|on ?hold|flagged|en espera|en attente")


class Review:
    """What a survey's own columns say of each submission."""

    def __init__(self, table: SurveyTable) -> None:
        self._table = table
        words = [fold(re.split(r"[/.-]", title)[-1]).strip("? ") for title in table.titles]
        self._statuses = [i for i, title in enumerate(words) if _STATUS_TITLE.fullmatch(title)]
        self._approvals = [i for i, title in enumerate(words) if _APPROVED_TITLE.fullmatch(title)]
        self._consents = [i for i, title in enumerate(words) if "consent" in title]

    def exclusion(self, row: Row) -> Problem | None:
        """Return why a row is no home to plan for, if it is not."""
        table = self._table
        if is_labelled_total(row):
            place = table.sheet.place(row.number)
            return Problem(place, None, "This is a row of totals.", "Delete it.")
        rejected = [i for i in self._statuses if _REJECTED.search(fold(table.text(row, i)))]
        for column in rejected + [i for i in self._approvals if self._says_no(row, i)]:
            status, title = table.text(row, column), table.titles[column]
            return Problem(
                table.sheet.place(row.number, column),
                None,
                f"This submission was rejected: {quote(title)} is {quote(status)}.",
                f'To plan such rows after all, add --recode "{title}: {status}=approved".',
            )
        return None

    def doubt(self, row: Row) -> Problem | None:
        """Return a warning if the row's reviewer has marked it as doubtful."""
        for column in self._statuses:
            if _DOUBTED.search(fold(status := self._table.text(row, column))):
                place = self._table.sheet.place(row.number, column)
                cause = f"This submission is marked {quote(status)}, and is planned as it stands."
                return Problem(place, None, cause, "Check its figures.")
        return None

    def declined(self, row: Row) -> bool:
        """Tell whether the family declined to take part, so that nobody should ask again."""
        return any(self._says_no(row, column) for column in self._consents[:1])

    def _says_no(self, row: Row, column: int) -> bool:
        return in_english(self._table.text(row, column)) in ("none", "n", "0")

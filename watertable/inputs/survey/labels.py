"""Choose the columns by which a field worker knows a home: its ID, and its name or address."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import TypeVar

from watertable.errors import Problem, quote, refuse
from watertable.inputs.files.sheets import Row
from watertable.inputs.quantities.words import fold
from watertable.inputs.repeats import rows_in_words
from watertable.inputs.survey.table import SAMPLE, SurveyTable
from watertable.inputs.survey.types import Home, LeftOut

_HOME = r"(household|house|home|hh|hhld|family|dwelling|hogar|vivienda|menage|domicilio|kaya)"
_CODE = r"(id|no|number|num|nr|code|codigo|numero|ref|identifier|identifiant|#)"
_ID_TITLES = (
    rf"\b{_HOME} ?(unique )?{_CODE}$|^{_CODE} (of |de |del |du |do )?(the "
    rf")?{_HOME}$|\b{_HOME} ?id\b",
    rf"^(unique |u)?id$|^{_HOME}$|^(case|respondent|beneficiary|customer|consumer) ?{_CODE}$",
    rf"^(door|plot|flat|connection|account|survey|form|questionnaire|record) ?{_CODE}$|^{_CODE}$",
)
_ROW_NUMBER = r"^(s|sl|sr|serial) ?(no|n|number)?$"
_SERVER_IDS = ("_id", "KEY", "_uuid", "meta-instanceID", "instanceID", "_index")
_NAME = r"\b(name|head|hoh|respondent|owner|nombre|nom|nome|jina)\b|hhh|नाम"
_ADDRESS = r"address|landmark|street|direccion|adresse|endereco|पता"
_OF_ANOTHER = (
    r"enumerator|interviewer|surveyor|collector|supervisor|submitter|user ?name|device|instance"
    r"|\b(ward|village|district|area|town|zone|community|team|form|file|email)\b"
    r"|\b(age|sex|gender|education|occupation|relation\w*|income|phone|mobile)\b"
)
_NEVER_A_LABEL = r"^(start|end|today)\b|time|date|gps|latitude|longitude|altitude|phone|mobile"
_MOMENT_OR_PLACE = re.compile(
    r"\d{4}-\d\d-\d\d|\d\d?[-/.]\d\d?[-/.](19|20)\d\d|\d\d?:\d\d|-?\d+\.\d{4}|1[5-9]\d{8}(\d{3})?$"
)
_Entry = TypeVar("_Entry", Home, LeftOut)


class Labels:
    """The columns that name a home on a field list."""

    def __init__(self, table: SurveyTable, figures: Collection[int]) -> None:
        """Take the columns that the options name, and else the likeliest that hold no figure."""
        self._table, options = table, table.options
        self.by = None if options.by is None else table.named(options.by, "--by")
        self.phone = None if options.phone is None else table.named(options.phone, "--phone")
        taken = (*figures, self.by, self.phone)
        words = {i: _words(title) for i, title in enumerate(table.titles) if i not in taken}
        words = {i: title for i, title in words.items() if _may_label(table, i, title)}
        servers = [i for title in _SERVER_IDS for i in words if table.titles[i] == title]
        others = (i for i in words if table.titles[i][:1] != "_" and i not in servers)
        spare = [i for i in others if not re.search(_OF_ANOTHER, words[i])]

        def titled(*patterns: str) -> list[int]:
            return [i for pattern in patterns for i in spare if re.search(pattern, words[i])]

        keyed = table.sources.get("name")
        names = [*keyed.columns] if keyed and keyed.columns[0] != self.phone else titled(_NAME)
        if options.id_title is None:
            codes = [i for i in spare[:1] if i not in names and _is_code_like(table.cells(i))]
            candidates = titled(*_ID_TITLES) + names[: bool(keyed)] + titled(_ROW_NUMBER)
            candidates += codes + servers + names
            self.id = next((i for i in candidates if _tells_apart(table, i)), None)
        else:
            self.id = table.named(options.id_title, "--id") if options.id_title else None
        self.id_title = None if self.id is None else table.titles[self.id]
        shown = [table.named(title, "--show") for title in options.show]
        shown = names[:1] + (shown or titled(_ADDRESS)[:1])
        if self.id is None and not shown:
            shown = spare[:2]
        if self.phone is not None and self.phone in (self.id, self.by):
            cause = "Phone numbers are kept off the lists, so they cannot name a home or a list."
            raise refuse(table.place, cause, "Name another column with --id or --by.", "--phone")
        self.shown = [i for i in dict.fromkeys(shown) if i not in (self.id, self.phone)]

    def put_on(self, one: _Entry) -> _Entry:
        """Give a home, or a row that is left out, its cells in these columns."""
        return one._replace(
            id=self._table.text(one.row, self.id) or None,
            shown=tuple(self._table.text(one.row, column) for column in self.shown),
            group=self._table.text(one.row, self.by),
            phone=self._table.phone(one.row, self.phone),
        )

    def repeated_ids(self) -> Iterator[Problem]:
        """Warn of each ID that stands in the rows of more than one home."""
        table, found = self._table, defaultdict[str, list[Row]](list)
        for row in table.homes:
            if self.id is not None and (text := fold(row.cell(self.id))):
                found[text].append(row)
        mend = "Each row counts as a home. Delete the extra one, or name another column with --id."
        for same in found.values():
            for row in same[1:]:
                rows = rows_in_words([one.number for one in same])
                cause = f"The ID {quote(table.text(row, self.id))} is repeated, in rows {rows}."
                yield Problem(table.sheet.place(row.number, self.id), None, cause, mend)

    def near_twins(self) -> Iterator[str]:
        """Name the values of --by that differ by only a letter, and so may be one place."""
        if self.by is None:
            return
        texts = filter(None, (self._table.text(row, self.by) for row in self._table.rows))
        names = {" ".join(text.casefold().split()): text for text in texts}
        alike = defaultdict[str, dict[str, None]](dict)
        for name in names.values():
            text = re.sub(r"\b0+(?=\d)", "", fold(name))
            # Not a first letter, nor one of a short word: East and West, or Block A and B, are two.
            words = re.finditer(r"[^\s\d.,/()-]{4,}", text)
            inner = (i for word in words for i in range(word.start() + 1, word.end()))
            for shortened in (text, *(text[:i] + text[i + 1 :] for i in inner)):
                alike[re.sub(r"[\s.,'-]", "", shortened)][name] = None
        for twins in dict.fromkeys(tuple(found) for found in alike.values() if len(found) > 1):
            yield (
                f"{' and '.join(map(quote, twins))} get a list each. If they are one place, add "
                f'--recode "{self._table.titles[self.by]}: {twins[1]}={twins[0]}".'
            )


def _words(title: str) -> str:
    last = re.split(r"/(?=\w)", title)[-1]  # after any groups
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", last)
    unnumbered = re.sub(r"^[a-z]?\d+[.):]? ", "", fold(spaced))
    return " ".join(re.sub(r"[.:?*()-]", " ", unnumbered).split())


def _may_label(table: SurveyTable, column: int, title: str) -> bool:
    cells = table.cells(column, table.rows[:SAMPLE])
    moments = sum(bool(_MOMENT_OR_PLACE.match(cell)) for cell in cells)
    may_name = re.search(_ID_TITLES[0], title) or 2 * moments < len(cells)
    return bool(cells and may_name) and not re.search(_NEVER_A_LABEL, title)


def _tells_apart(table: SurveyTable, column: int) -> bool:
    return 2 * len(set(table.cells(column))) >= len(table.rows)


def _is_code_like(cells: list[str]) -> bool:
    return all(len(cell) <= 20 for cell in cells) and len(set(cells)) >= 0.9 * len(cells)

"""Choose the columns by which a field worker knows a home: its ID, and its name or address."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from watertable.errors import Problem, quote, refuse
from watertable.inputs.files.sheets import Row
from watertable.inputs.quantities.words import fold
from watertable.inputs.repeats import rows_in_words
from watertable.inputs.survey.table import SurveyTable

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


class Labels(NamedTuple):
    """The columns that name a home on a field list."""

    id: int | None
    shown: tuple[int, ...]
    by: int | None
    phone: int | None


def choose_labels(table: SurveyTable, figures: Collection[int], name: int | None) -> Labels:
    """Take the columns that the options name, and else the likeliest that hold no figure.

    `name` is the column that gives the key `name`, if there is one.
    """
    options = table.options
    by = None if options.by is None else table.named(options.by, "--by")
    phone = None if options.phone is None else table.named(options.phone, "--phone")
    taken = (*figures, by, phone)
    words = {i: _words(title) for i, title in enumerate(table.titles) if i not in taken}
    words = {i: title for i, title in words.items() if _may_label(table, i, title)}
    own = {i: title for i, title in words.items() if not re.search(_OF_ANOTHER, title)}
    spare = [i for i in own if table.titles[i][:1] != "_" and table.titles[i] not in _SERVER_IDS]
    names = (
        [name]
        if name is not None and name != phone
        else [i for i in spare if re.search(_NAME, own[i])]
    )
    if options.id_title is None:
        candidates = [i for pattern in _ID_TITLES for i in spare if re.search(pattern, own[i])]
        candidates += names[: name is not None]
        candidates += [i for i in spare if re.search(_ROW_NUMBER, own[i])]
        candidates += [i for i in spare[:1] if i not in names and _is_code_like(table.cells(i))]
        candidates += [i for title in _SERVER_IDS for i in words if table.titles[i] == title]
        id_column = next((i for i in candidates + names if _tells_apart(table, i)), None)
    else:
        id_column = table.named(options.id_title, "--id") if options.id_title else None
    asked = [table.named(title, "--show") for title in options.show]
    likely = names[:1] + [i for i in spare if re.search(_ADDRESS, own[i]) and not asked][:1]
    if id_column is None and not likely + asked:
        likely = spare[:2]
    if phone is not None and phone in (id_column, by):
        cause = "Phone numbers are kept off the lists, so they cannot name a home or a list."
        raise refuse(table.place, cause, "Name another column with --id or --by.", "--phone")
    shown = tuple(i for i in dict.fromkeys(likely + asked) if i not in (id_column, phone))
    return Labels(id_column, shown, by, phone)


def repeated_ids(table: SurveyTable, column: int, rows: Sequence[Row]) -> Iterator[Problem]:
    """Warn of each ID that stands in more than one of these rows."""
    found = defaultdict[str, list[Row]](list)
    for row in rows:
        found[fold(row.cell(column))].append(row)
    for same in (same for text, same in found.items() if text and same[1:]):
        for row in same[1:]:
            yield Problem(
                table.sheet.place(row.number, column),
                None,
                f"The ID {quote(table.text(row, column))} is repeated, in rows "
                f"{rows_in_words([one.number for one in same])}.",
                "Each row counts as a home. Delete the extra one, or name "
                "another column with --id.",
            )


def near_twins(table: SurveyTable, column: int) -> Iterator[str]:
    """Name the values of a column that differ by only a letter, and so may be one place."""
    names = {
        " ".join(text.casefold().split()): text
        for row in table.rows
        if (text := table.text(row, column))
    }
    alike = defaultdict[str, dict[str, None]](dict)
    for name in names.values():
        text = re.sub(r"\b0+(?=\d)", "", fold(name))
        # Not a first letter, nor one of a short word: East and West, or Block A and B, are two.
        inner = (
            i
            for word in re.finditer(r"[^\s\d.,/()-]{4,}", text)
            for i in range(word.start() + 1, word.end())
        )
        for shortened in (text, *(text[:i] + text[i + 1 :] for i in inner)):
            alike[re.sub(r"[\s.,'-]", "", shortened)][name] = None
    for twins in dict.fromkeys(tuple(found) for found in alike.values() if len(found) > 1):
        yield (
            f"{' and '.join(map(quote, twins))} get a list each. If they are one place, add "
            f'--recode "{table.titles[column]}: {twins[1]}={twins[0]}".'
        )


def _words(title: str) -> str:
    last = re.split(r"/(?=\w)", title)[-1]  # after any groups
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", last)
    return " ".join(
        re.sub(r"[.:?*()-]", " ", re.sub(r"^[a-z]?\d+[.):]? ", "", fold(spaced))).split()
    )


def _may_label(table: SurveyTable, column: int, title: str) -> bool:
    cells = table.cells(column, table.rows[:50])
    moments = sum(bool(_MOMENT_OR_PLACE.match(cell)) for cell in cells)
    is_titled_id = re.search(_ID_TITLES[0], title)
    return bool(cells and (is_titled_id or 2 * moments < len(cells))) and not re.search(
        _NEVER_A_LABEL, title
    )


def _tells_apart(table: SurveyTable, column: int) -> bool:
    return 2 * len(set(table.cells(column))) >= len(table.rows)


def _is_code_like(cells: list[str]) -> bool:
    return all(len(cell) <= 20 for cell in cells) and len(set(cells)) >= 0.9 * len(cells)

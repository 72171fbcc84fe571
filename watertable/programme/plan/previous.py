"""What a plan leaves for the next one: the meaning of each letter, and what each home was given."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from watertable.errors import Place, refuse
from watertable.inputs.survey.types import Survey
from watertable.model.household import Supply
from watertable.model.table import Table, Threshold
from watertable.outputs.pamphlet.content import Style
from watertable.programme.folder import digest
from watertable.programme.plan.folder import PlanFolder
from watertable.programme.plan.sheets import PlanSheet, Routine, schedule_of
from watertable.programme.plan.types import Plan, Visit

LETTERS = "letters.json"
_FORMAT = 1
_AFRESH = "Restore it from a copy, or plan afresh into another folder and reprint every sheet."


class _Identity(NamedTuple):
    """Ways to know a home again, the surest first. Each is a digest, or None if it is unknown."""

    id: str | None
    whole_row: str | None
    name: str | None
    answers: str | None


@dataclass(frozen=True)
class PreviousPlan:
    """A plan whose sheets may be in the field."""

    letters: dict[PlanSheet, str]
    most_sheets: int
    id_title: str | None
    homes: list[tuple[_Identity, Visit | None]]
    by_title: str | None = None
    """The title of the column that split its lists. Version 0.3.0 did not record it."""
    earlier: "PreviousPlan | None" = None
    """What its homes had before it, if its lists of changes are to outlast a run with none."""

    def visits_to(self, survey: Survey) -> list[Visit | None]:
        """Find what each of the survey's homes was given. A new home was given nothing."""
        now, found = list(_identities(survey)), dict[int, Visit | None]()
        unclaimed = dict(enumerate(self.homes))
        for way in range(len(_Identity._fields)):
            waiting = defaultdict[str | None, list[int]](list)
            for index, (then, _) in unclaimed.items():
                waiting[then[way]].append(index)
            for number, identity in enumerate(now):
                if number in found or identity[way] is None:
                    continue
                for index in waiting[identity[way]]:
                    ids = identity.id, unclaimed[index][0].id
                    # Two homes with different IDs are different, however alike their answers.
                    if not (way and all(ids) and survey.id_title == self.id_title):
                        found[number] = unclaimed.pop(index)[1]
                        waiting[identity[way]].remove(index)
                        break
        return [found.get(number) for number in range(len(now))]


def previous_plan(named: Path | None, output: Path) -> tuple[PreviousPlan | None, list[str]]:
    """Return the plan whose letters are kept, or a warning if its letters cannot be."""
    folder = named or output
    if last := read_previous(folder):
        return last if folder.resolve() == output.resolve() else replace(last, earlier=None), []
    if _had_letters(folder):
        cause = "This record of the plan's letters is missing, so they could change their meaning."
        raise refuse(Place(str(folder / LETTERS)), cause, _AFRESH)
    if PlanFolder(folder).holds_a_plan:
        return None, [
            f"The plan in {folder} has no {LETTERS}, as it dates from version 0.2.0. Its letters "
            "no longer hold: take back its sheets and lists, and hand out only the new ones."
        ]
    if named:
        mend = "Name the folder that an earlier plan wrote."
        raise refuse(Place(str(named)), "There is no plan here.", mend, "--previous")
    return None, []


def read_previous(folder: Path) -> PreviousPlan | None:
    """Read the plan in a folder. Return None if it has no record of its letters."""
    path = folder / LETTERS
    if not path.exists():
        return None

    def visits(key: str) -> list[tuple[_Identity, Visit | None]]:
        return [(_Identity(*x["known_by"]), x[key] and Visit(*x[key])) for x in record["homes"]]

    try:
        record = json.loads(path.read_bytes())
        letters = {_sheet_from(one): one["letter"] for one in record["sheets"]}
        are_letters = all(x.isascii() and x.isupper() and x.isalpha() for x in letters.values())
        if record["format"] == _FORMAT and are_letters and all(sheet.code for sheet in letters):
            most, titles = int(record["most_sheets"]), (record["id_title"], record.get("by_title"))
            last = PreviousPlan(letters, most, titles[0], visits("given"), titles[1])
            is_replanned = record.get("is_replanned")
            return (
                replace(last, earlier=replace(last, homes=visits("had"))) if is_replanned else last
            )
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        pass
    cause = "This record of a plan's letters is damaged, or comes from a later version."
    raise refuse(Place(str(path)), cause, _AFRESH)


def record_of(plan: Plan) -> bytes:
    """Return the record for the next plan. It holds no home's name, ID or answers as text."""
    survey = plan.survey
    record = {
        "format": _FORMAT,
        "most_sheets": plan.most_sheets,
        "id_title": survey.id_title,
        "by_title": None if survey.by is None else survey.titles[survey.by],
        "is_replanned": plan.is_replanned,
        "sheets": [{"letter": x, **_sheet_as_json(sheet)} for sheet, x in plan.letters.items()],
        "homes": [
            {"known_by": identity, "given": one.visit, "had": one.previous}
            for identity, one in zip(_identities(survey), plan.homes, strict=True)
        ],
    }
    return json.dumps(record).encode()


def _had_letters(folder: Path) -> bool:
    """Say whether the folder's plan was written with a record, as it is since version 0.3.0."""
    index = folder / "index.html"  # a copy of the folder may lack the hidden list of its files
    is_named = index.is_file() and LETTERS.encode() in index.read_bytes()
    return is_named or LETTERS in PlanFolder(folder).last_files


def _identities(survey: Survey) -> Iterator[_Identity]:
    ids = Counter(home.id for home in survey.homes)
    names = Counter((home.group, home.shown) for home in survey.homes)
    for home in survey.homes:
        name = home.group, home.shown
        ways = (
            home.id if ids[home.id] == 1 else None,
            list(map(str, home.row.cells)),
            name if any(home.shown) and names[name] == 1 else None,
            (home.group, home.shown, home.scenario.fingerprint),
        )
        yield _Identity(*(digest(json.dumps(x).encode())[:16] if x else None for x in ways))


def _sheet_as_json(sheet: PlanSheet) -> dict[str, Any]:
    due, max_days, scrub_day, style = sheet.routine
    return {
        "due": {"every_days": due.every_days, "weekdays": due.weekdays, "irregular": due.irregular},
        "max_days": max_days,
        "scrub_day": scrub_day,
        "style": asdict(style),
        "refills": sheet.table.refills,
        "days": sheet.table.days,
    }


def _sheet_from(stored: dict[str, Any]) -> PlanSheet:
    def frozen(value: Any) -> Any:
        return tuple(map(frozen, value)) if isinstance(value, list) else value

    due, style = ({k: frozen(v) for k, v in stored[part].items()} for part in ("due", "style"))
    routine = Routine(Supply(**due), stored["max_days"], stored["scrub_day"], Style(**style))
    days = tuple(tuple(Threshold(*pair) for pair in day) for day in stored["days"])
    return PlanSheet(routine, Table(frozen(stored["refills"]), days, schedule_of(routine).choices))

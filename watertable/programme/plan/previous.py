"""What a plan leaves for the next one: the meaning of each letter, and what each home was given."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from watertable.errors import Place, refuse
from watertable.inputs.survey.types import Survey
from watertable.model.household import Supply
from watertable.model.tables.table import Table, Threshold
from watertable.programme.folder import digest
from watertable.programme.plan.sheets import PlanSheet, Routine, Style, schedule_of
from watertable.programme.plan.types import Plan, Visit

LETTERS = "letters.json"
_FORMAT = 1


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
    homes: list[tuple[_Identity, Visit]]

    def visits_to(self, survey: Survey) -> list[Visit | None]:
        """Find what each of the survey's homes was given. A new home was given nothing."""
        now, found = list(_identities(survey)), dict[int, Visit]()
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


def read_previous(folder: Path) -> PreviousPlan | None:
    """Read the plan in a folder. Return None if it has no record of its letters."""
    path = folder / LETTERS
    if not path.exists():
        return None
    try:
        record = json.loads(path.read_bytes())
        letters = {_sheet_from(one): one["letter"] for one in record["sheets"]}
        homes = [(_Identity(*one["known_by"]), Visit(*one["given"])) for one in record["homes"]]
        are_letters = all(x.isascii() and x.isupper() and x.isalpha() for x in letters.values())
        if record["format"] == _FORMAT and are_letters and all(sheet.code for sheet in letters):
            return PreviousPlan(letters, int(record["most_sheets"]), record["id_title"], homes)
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        pass
    raise refuse(
        Place(str(path)),
        "This record of a plan's letters is damaged, or comes from a later version.",
        "Restore it from a copy, or plan afresh into another folder and reprint every sheet.",
    )


def record_of(plan: Plan) -> bytes:
    """Return the record for the next plan. It holds no home's name, ID or answers as text."""
    homes = zip(_identities(plan.survey), plan.homes, strict=True)
    record = {
        "format": _FORMAT,
        "most_sheets": plan.most_sheets,
        "id_title": plan.survey.id_title,
        "sheets": [{"letter": x, **_sheet_as_json(sheet)} for sheet, x in plan.letters.items()],
        "homes": [
            {"known_by": identity, "given": Visit(one.letter, one.filled_in, bool(one.forgone))}
            for identity, one in homes
        ],
    }
    return json.dumps(record).encode()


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
        "style": style._asdict(),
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

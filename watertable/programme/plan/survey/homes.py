"""Combine one row of a survey with the base scenario into that home's scenario."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from pathlib import Path
from typing import NamedTuple

from watertable.errors import BadValueError, InputError, Place, one_of, quote, refuse
from watertable.inputs.files.sheets import Row, Sheet
from watertable.inputs.scenario import Scenario
from watertable.inputs.scenario.build import build_scenario, problems_in
from watertable.inputs.scenario.given import Given
from watertable.inputs.scenario.inherit import Bases
from watertable.inputs.scenario.keys import TEXT_KEYS
from watertable.inputs.scenario.parsers.calendar import ANY_DAY
from watertable.inputs.scenario.parsers.values import LITRES, number
from watertable.inputs.scenario.seasons import Season, by_season
from watertable.inputs.scenario.settings import Settings, from_overrides
from watertable.inputs.scenario.spreadsheet.cells import CellReader
from watertable.inputs.scenario.spreadsheet.rows import is_labelled_total
from watertable.inputs.scenario.tree import Node
from watertable.programme.plan.survey.columns import SUPPLY, Source

_UNANSWERED = {"", "na", "n/a", "nan", "null", "-", "?", "unknown", "don't know"}
_ESSENTIALS = {
    "storage": ("tank.litres", "tank.containers"),
    "use": ("demand.people", "demand.litres_per_day"),
    "supply": (SUPPLY, "supply.days", "supply.every_days", "supply.gaps"),
}
"""If the survey asks for one of these, a blank answer does not fall back on the base."""
_addend = number(0, 1e9, LITRES)


class Home(NamedTuple):
    """A row of the survey that can be planned."""

    row: Row
    scenario: Scenario
    people: float | None
    """None where its use is given in litres a day."""
    scrubs_any_day: bool
    """It has a scrub day, and every weekday would do as well."""


@dataclass(frozen=True)
class Base:
    """The scenario that gives whatever the survey does not ask."""

    path: Path
    season: Season


def read_base(path: Path, overrides: Sequence[str]) -> Base:
    """Read the base, which may be incomplete. A tank's shape is dropped, as sheets are shared."""
    settings = from_overrides(overrides).forced_on(Bases().read(path))
    for name, values in settings.axes.items():
        cause = "A plan's base is one scenario, and this makes several."
        raise refuse(values[0].place, cause, f"Choose a value with --set {name}=...", "for_each")
    season, *others = by_season(settings)
    if others:
        names = one_of(one.short_name for one in (season, *others))
        mend = f"Make a plan for each of {names}, like `--set season={season.short_name}`."
        raise refuse(Place(str(path)), "A plan is for one season.", mend, "seasons")
    for shape in ("tank.height_cm", "tank.marks"):
        season.settings.values.pop(shape, None)
    if problems := problems_in(replace(season.settings, incomplete=True), Place(str(path))):
        raise InputError(*problems)
    return Base(path, season)


class HomeReader:
    """Turns the rows of one worksheet into homes."""

    def __init__(
        self,
        sheet: Sheet,
        titles: list[str],
        sources: dict[str, Source],
        rows: list[Row],
        base: Base,
        check: Callable[[Scenario], None],
    ) -> None:
        self.sheet, self.titles, self.base, self.check = sheet, titles, base, check
        self.sources = {key: source for key, source in sources.items() if key not in TEXT_KEYS}
        keys = {i: key for key, source in self.sources.items() for i in source.columns}
        self._cells = CellReader(sheet, [keys.get(i, "notes") for i in range(len(titles))], rows)
        self._columns = sorted(keys)
        self._known: dict[object, Home | InputError] = {}

    def read(self, row: Row) -> Home:
        """Read one row, or raise InputError. Rows with the same figures share one scenario."""
        place, cells = self.sheet.place(row.number), row.cells + [""] * len(self.titles)
        if is_labelled_total(row):
            raise refuse(place, "This is a row of totals.", "Delete it.")
        if self.sheet.delimiter and any(row.cells[len(self.titles) :]):
            cause = "This row has more cells than there are titles, so its figures may be shifted."
            raise refuse(place, cause, "Put text that holds a separator in quotation marks.")
        figures = tuple((type(cells[i]), cells[i]) for i in self._columns)
        if figures not in self._known:
            try:
                self._known[figures] = self._build(row, cells)
            except InputError as error:
                self._known[figures] = InputError(*error.problems)
        if isinstance(found := self._known[figures], InputError):
            raise InputError(*found.problems)
        return found._replace(row=row)

    def _build(self, row: Row, cells: list[str]) -> Home:
        own, answered, place = Settings(), set[str](), self.sheet.place(row.number)
        for key, source in self.sources.items():
            here = self.sheet.place(place.line, source.columns[0])
            try:
                if text := self._text(key, source, cells):
                    own.put_typed(key, here, text)
                    answered.add(key)
            except BadValueError as error:
                raise InputError(error.at(here, key)) from None
        for what, keys in _ESSENTIALS.items():
            if (asked := [key for key in keys if key in self.sources]) and answered.isdisjoint(
                keys
            ):
                here = self.sheet.place(place.line, self.sources[asked[0]].columns[0])
                raise refuse(here, f"The home's {what} is not known.", "Fill it in.", asked[0])
        settings, season = own.over(self.base.season.settings), self.base.season
        scenario = build_scenario(settings, place, self.base.path.stem, "plan", season.name)
        if scenario.task.household.capacity is None:
            raise refuse(
                place, "The home's storage is not known.", "Add --column tank.litres=TITLE."
            )
        self.check(scenario)
        given, is_daily = Given(settings, place), len(scenario.task.household.supply.weekdays) == 7
        may_choose_day = (
            given.get("scrub_day") == ANY_DAY and scenario.task.household.scrub_day is not None
        )
        scenario = replace(scenario, months=season.months)
        return Home(row, scenario, given.get("demand.people"), is_daily and may_choose_day)

    def _text(self, key: str, source: Source, cells: list[str]) -> str:
        """Return the answer as it would be typed for the key, or nothing if there is none."""
        typed = [cells[i] for i in source.columns]
        if source.ticks:
            return " ".join(compress(source.ticks, (c.casefold() in ("1", "true") for c in typed)))
        blanks = [i for i in source.columns if cells[i].casefold() in _UNANSWERED]
        if len(blanks) == len(typed):
            return ""
        if blanks:
            cause = f"{quote(self.titles[blanks[0]])} has no number to add to the others."
            raise BadValueError(cause, "Fill it in, with 0 for none.")
        texts = [self._cells.text(key, cell) for cell in typed]
        if not (texts[1:] or key == "tank.litres"):
            return texts[0]
        total = sum(_addend(Node(Place(""), "0" if t.casefold() == "none" else t)) for t in texts)
        if not total and key == "tank.litres":
            raise BadValueError(
                "This home stores no water.", "No sheet can help it: it needs a store."
            )
        return repr(total)

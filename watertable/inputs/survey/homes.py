"""Combine one row of a survey with the base scenario into that home's scenario."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from watertable.errors import BadValueError, InputError, Place, Problem, one_of, quote, refuse
from watertable.inputs.files.sheets import Row
from watertable.inputs.quantities.vessels import kinds_named
from watertable.inputs.scenario import Scenario
from watertable.inputs.scenario.build import build_scenario
from watertable.inputs.scenario.checks import problems_of
from watertable.inputs.scenario.given import Given
from watertable.inputs.scenario.keys import KEYS
from watertable.inputs.scenario.parsers.calendar import ANY_DAY
from watertable.inputs.scenario.seasons import Season, by_season
from watertable.inputs.scenario.settings import Bases, Settings, from_overrides
from watertable.inputs.scenario.stores import BY_SIZE
from watertable.inputs.scenario.tree import Node, parse_value
from watertable.inputs.survey.answers.meaning import Meaning
from watertable.inputs.survey.answers.other import KIND, PEOPLE
from watertable.inputs.survey.answers.supply import SCHEDULE_KEYS
from watertable.inputs.survey.answers.volumes import STORE_KEYS
from watertable.inputs.survey.figures import Figures
from watertable.inputs.survey.types import Home, LeftOut, Topic

ESSENTIALS: dict[Topic, tuple[str, ...]] = {
    "people": (PEOPLE, "demand.litres_per_day"),
    "storage": STORE_KEYS,
    "supply": SCHEDULE_KEYS,
}
"""If the survey asks for one of these, a blank answer does not fall back on the base."""
_NO_STORE = "This home stores no water."
_STRETCHED = (
    "Water comes less often than max_days in {:,} of the homes, first in row {}. They scrub at "
    "every supply, and so keep water longer than that."
)
_KIND_GUESSED = (
    "The kind of store is not known in {:,} of the homes, first in row {}. The base gives none "
    "either, so it is taken from the store's size."
)

Remarks = list[Problem | str]
"""The warnings about a home, and the notes that count it."""
Said = tuple[tuple[str, str, int], ...]
"""The key, value and column of each answer in a row."""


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
    if problems := problems_of(Given(replace(season.settings, incomplete=True), Place(str(path)))):
        raise InputError(*problems)
    return Base(path, season)


class HomeReader:
    """Turns the rows of one worksheet into homes."""

    def __init__(
        self, figures: Figures, base: Base, check: Callable[[Scenario], None], forced: Settings
    ) -> None:
        """`check` may refuse a scenario's languages. `forced` overrules every column."""
        self.figures, self.base, self.check, self.forced = figures, base, check, forced
        self.sheet = figures.table.sheet
        self.warnings: list[Problem] = []
        self.replaced: dict[tuple[str, str], str] = {}
        """What stood in for each (key, value) that could not be used."""
        self.noted: dict[str, list[int]] = {}
        """For each note on homes, the rows that it counts."""
        self._known: dict[Said, tuple[Home | Problem, Remarks]] = {}

    def read(self, row: Row) -> Home | LeftOut:
        """Read one row. Rows with the same figures share one scenario."""
        if self.sheet.delimiter and any(row.cells[len(self.figures.table.titles) :]):
            cause = "This row has more cells than there are titles, so its figures may be shifted."
            mend = "Put text that holds a separator in quotation marks."
            problem = Problem(self.sheet.place(row.number), None, cause, mend)
            return LeftOut(row, problem, tuple(ESSENTIALS))
        said, problems = self._answers(row)
        if empty := next((p for p in problems if p.cause == _NO_STORE), None):
            return LeftOut(row, empty, stores_nothing=True)
        if not problems:
            if said not in self._known:
                self._known[said] = self._build(row, said)
            found, remarks = self._known[said]
            for remark in remarks:
                if isinstance(remark, str):
                    self.noted.setdefault(remark, []).append(row.number)
                else:
                    self.warnings.append(self._at(row, remark))
            if isinstance(found, Home):
                return found._replace(row=row)
            problems = [self._at(row, found)]
        return LeftOut(row, problems[0], tuple(dict.fromkeys(_topic(p.key) for p in problems)))

    def _answers(self, row: Row) -> tuple[Said, list[Problem]]:
        said, problems, answered = [], [], set()
        for key in self.figures.sources:
            outcome, column = self.figures.outcome(key, row)
            if isinstance(outcome, Meaning) and outcome.amount == 0:
                outcome = _of_nothing(outcome)
            if isinstance(outcome, BadValueError):
                problems.append(outcome.at(self.sheet.place(row.number, column), key))
            elif outcome:
                said.append((outcome.key, outcome.text, column))
            if outcome:
                answered.add(key)
        for topic, keys in ESSENTIALS.items():
            asked = [key for key in keys if key in self.figures.sources]
            if asked and answered.isdisjoint(keys):
                here = self.sheet.place(row.number, self.figures.sources[asked[0]].columns[0])
                what = "number of people" if asked[0] == PEOPLE else "use"
                cause = f"The home's {what if topic == 'people' else topic} is not known."
                problems.append(Problem(here, asked[0], cause, "Fill it in."))
        return tuple(self._as_two_tanks(row, one) or one for one in said), problems

    def _as_two_tanks(self, row: Row, answer: tuple[str, str, int]) -> tuple[str, str, int] | None:
        """Read "2000+500" beside "sump + overhead" as two tanks, of which the sump is larger."""
        (key, text, column), sources = answer, self.figures.sources
        if key != "tank.litres" or key not in sources or KIND not in sources:
            return None
        litres, kinds = (
            " ".join(self.figures.table.text(row, i) for i in sources[name].columns)
            for name in (key, KIND)
        )
        parts = sorted(int(x.replace(",", "")) for x in re.findall(r"[1-9][\d,]*", litres))
        total = re.fullmatch(r"([\d.]+)( L)?", text)
        is_their_sum = total and len(parts) == 2 and sum(parts) == float(total[1])
        if is_their_sum and kinds_named(kinds) == ["sump", "roof"]:
            return "tank.containers", f"{parts[1]} L sump + {parts[0]} L roof tank", column
        return None

    def _build(self, row: Row, said: Said) -> tuple[Home | Problem, Remarks]:
        own, place, warnings = Settings(), self.sheet.place(row.number), Remarks()
        without = {key for key, text, _ in said if not text}  # sections that the home goes without
        for section in without:
            own.put_typed(section, place, "")
        for key, text, column in said:
            here = self.sheet.place(row.number, column)
            if key in ("language", KIND):
                text = self._usable(key, text, here, warnings)
            if text and key.partition(".")[0] not in without:
                own.put_typed(key, here, text)
        season = self.base.season
        settings = self.forced.over(own.over(season.settings))
        if KIND in self.figures.sources and settings.values.keys().isdisjoint((KIND, "max_days")):
            settings.values[KIND] = Node(place, BY_SIZE)
            warnings.append(_KIND_GUESSED)
        given = Given(settings, place)
        if (gap := max(given.schedule.gaps)) > given.get("max_days", gap):
            settings.values["max_days"] = Node(place, str(gap))  # a scrub needs water
            warnings.append(_STRETCHED)
        try:
            scenario = build_scenario(settings, place, self.base.path.stem, "plan", season.name)
            if scenario.task.household.capacity is None:
                mend = "Add --column tank.litres=TITLE."
                raise refuse(place, "The home's storage is not known.", mend, "tank.litres")
            scenario = self._in_known_languages(scenario, settings, warnings)
        except InputError as error:
            return error.problems[0], []
        warnings += (Problem(place, None, str(warning), "") for warning in scenario.warnings)
        household = scenario.task.household
        may_choose_day = given.get("scrub_day") == ANY_DAY and household.scrub_day is not None
        scrubs_any_day = may_choose_day and len(household.supply.weekdays) == 7
        scenario = replace(scenario, months=season.months)
        return Home(row, scenario, scenario.people, scrubs_any_day), warnings

    def _usable(self, key: str, text: str, place: Place, warnings: Remarks) -> str:
        """A home is planned without a language or kind of store that is not known."""
        try:
            KEYS[key].read(parse_value(text, place))
        except (BadValueError, InputError):
            what = "kind of store" if key == KIND else "language"
            cause = f"{quote(text)} is not a {what} that is known, so the base's is used."
            warnings.append(
                Problem(place, key, cause, "Correct it, or translate it with --recode.")
            )
            self.replaced[key, text] = f"not known: the base's {what}"
            return ""
        return text

    def _in_known_languages(
        self, scenario: Scenario, settings: Settings, warnings: Remarks
    ) -> Scenario:
        """Drop a home's own languages that have no catalogue; with none left, use the base's."""
        node, kept, lacking = settings.values.get("language"), [], None
        if node is not None and node.place.file == self.sheet.file:
            for code in scenario.languages:
                try:
                    self.check(replace(scenario, languages=(code,)))
                    kept.append(code)
                except InputError as error:
                    named = quote(node.text or code)
                    cause = f"{named} has no catalogue, so the home gets a language that has one."
                    lacking = Problem(node.place, "language", cause, error.problems[0].mend)
            warnings += [lacking] if lacking else []
            base = Given(self.base.season.settings, scenario.place)
            codes = tuple(kept) or base.get("language", ("en",))
            if codes != scenario.languages:
                self.replaced["language", node.text or ""] = f"no catalogue: {', '.join(codes)}"
            scenario = replace(scenario, languages=codes)
        self.check(scenario)
        return scenario

    def _at(self, row: Row, problem: Problem) -> Problem:
        """Place a problem at this row, though it was found in the base or in an identical row."""
        if problem.place.file == self.sheet.file:
            return replace(problem, place=replace(problem.place, line=row.number))
        cause = f"{problem.cause} ({problem.place})"
        return replace(problem, place=self.sheet.place(row.number), cause=cause)


def _of_nothing(zero: Meaning) -> Meaning | BadValueError:
    """Say what an answer of 0 means for its key."""
    if zero.key in STORE_KEYS:
        return BadValueError(_NO_STORE, "No sheet can help it: it needs a store.")
    if zero.key == PEOPLE:
        return BadValueError("This home has no people.", "Give their number, or delete the row.")
    return Meaning("backup", "", "none") if zero.key == "backup.litres" else zero


def _topic(key: str | None) -> Topic:
    if key in (KIND, "max_days"):
        return "storage"
    return next((topic for topic, keys in ESSENTIALS.items() if key in keys), "other")

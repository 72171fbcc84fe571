"""Combine one row of a survey with the base scenario into that home's scenario."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from watertable.errors import BadValueError, InputError, Place, Problem, one_of, quote, refuse
from watertable.inputs.files.sheets import Row
from watertable.inputs.quantities.vessels import MOST_VESSELS, Vessels, kinds_named, litres_of
from watertable.inputs.scenario import Scenario
from watertable.inputs.scenario.build import build_scenario
from watertable.inputs.scenario.checks import MOST_CARRIED, problems_of
from watertable.inputs.scenario.given import Given
from watertable.inputs.scenario.keys import KEYS, ONLY_FOR_KIND
from watertable.inputs.scenario.settings import Bases, Season, Settings, by_season, from_overrides
from watertable.inputs.scenario.stores import BY_SIZE, kind_by_size
from watertable.inputs.scenario.tree import Node
from watertable.inputs.survey.answers.meaning import Meaning
from watertable.inputs.survey.answers.other import DRY_DAYS, KIND, OF_DAYS, PEOPLE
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
_INCOMPLETE = (
    "KEY is not known in {:,} of the homes, first in row {}, so they are planned with no SECTION. "
    "Give it in a column, or in a base of the same kind."
)
_USUAL_CAN = (
    "The size of a can or a trip is not known in {:,} of the homes, first in row {}. It is taken "
    "to be 20 L."
)
_GO_TOGETHER = {OF_DAYS: "reported.", "backup.kind": "backup."}
"""Without one of these answers, the others of its section would be misread."""

Remarks = list[Problem | str]
"""The warnings about a home, and the notes that count it."""
Said = dict[str, tuple[Meaning, int]]
"""What each answer of a row means, by the key that was asked, and its column."""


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
        self._base = Given(base.season.settings, Place(str(base.path)))
        self.warnings: list[Problem] = []
        self.replaced: dict[tuple[str, str], str] = {}
        """What stood in for each (key, value) that could not be used."""
        self.noted: dict[str, list[int]] = {}
        """For each note on homes, the rows that it counts."""
        self._known: dict[object, tuple[Home | Problem, Remarks]] = {}

    def read(self, row: Row) -> Home | LeftOut:
        """Read one row. Rows with the same figures share one scenario."""
        if self.sheet.delimiter and any(row.cells[len(self.figures.table.titles) :]):
            cause = "This row has more cells than there are titles, so its figures may be shifted."
            mend = "Put text that holds a separator in quotation marks."
            problem = Problem(self.sheet.place(row.number), None, cause, mend)
            return LeftOut(row, problem, tuple(ESSENTIALS))
        said, faults = self._answers(row)
        problems = [problem for problem in faults if _topic(problem.key) != "other"]
        empty = next((problem for problem in problems if problem.cause == _NO_STORE), None)
        if empty:
            litres = f"{self.figures.table.options.drum_litres:g}"
            drum = {"tank.litres": litres, KIND: "drum"}
            said |= {key: (Meaning(key, text, text), 0) for key, text in drum.items()}
            found = self._home(row, said)[0] if problems == [empty] else None
            with_drum = found if isinstance(found, Home) else None
            return LeftOut(row, empty, stores_nothing=True, with_drum=with_drum)
        if not problems:
            found, remarks = self._home(row, said)
            if isinstance(found, Home):
                for remark in (*map(_as_skipped, faults), *remarks):
                    if isinstance(remark, str):
                        self.noted.setdefault(remark, []).append(row.number)
                    else:
                        self.warnings.append(self._at(row, remark))
                return found
            problems = [self._at(row, found), *faults]
        asks = ("storage" if p.key in (KIND, "max_days") else _topic(p.key) for p in problems)
        return LeftOut(row, problems[0], tuple(dict.fromkeys(asks)))

    def _answers(self, row: Row) -> tuple[Said, list[Problem]]:
        said, problems, answered = Said(), [], set()
        for key in self.figures.sources:
            outcome, column = self.figures.outcome(key, row)
            if isinstance(outcome, Meaning) and outcome.amount == 0:
                outcome = _of_nothing(outcome)
            if isinstance(outcome, BadValueError):
                problems.append(outcome.at(self.sheet.place(row.number, column), key))
            elif outcome:
                said[key] = self._as_two_tanks(row, outcome), column
            if outcome:
                answered.add(key)
        for topic, keys in ESSENTIALS.items():
            asked = [key for key in keys if key in self.figures.sources]
            if asked and answered.isdisjoint(keys):
                here = self.sheet.place(row.number, self.figures.sources[asked[0]].columns[0])
                what = "number of people" if asked[0] == PEOPLE else "use"
                cause = f"The home's {what if topic == 'people' else topic} is not known."
                problems.append(Problem(here, asked[0], cause, "Fill it in."))
        if DRY_DAYS in said and (days := self.figures.of_days):
            said.setdefault(OF_DAYS, (Meaning(OF_DAYS, str(days), ""), said[DRY_DAYS][1]))
        for problem in problems:
            said = _without(said, problem.key or "")
        return said, problems

    def _as_two_tanks(self, row: Row, answer: Meaning) -> Meaning:
        """Read "2000+500" beside "sump + overhead" as two tanks, of which the sump is larger."""
        store = sorted(answer.store, key=lambda some: some.litres)
        if KIND in self.figures.sources and [(v.many, v.kind) for v in store] == [(1, None)] * 2:
            named = self.figures.table.text(row, self.figures.sources[KIND].columns[0])
            if kinds_named(named) == ["sump", "roof"]:
                roof, sump = store[0]._replace(kind="roof"), store[1]._replace(kind="sump")
                return answer._replace(store=(sump, roof))
        return answer

    def _home(self, row: Row, said: Said) -> tuple[Home | Problem, Remarks]:
        if (known := tuple(said.items())) not in self._known:
            self._known[known] = self._build(row, said)
        found, remarks = self._known[known]
        return found._replace(row=row) if isinstance(found, Home) else found, remarks

    def _build(self, row: Row, said: Said) -> tuple[Home | Problem, Remarks]:
        place, remarks, season = self.sheet.place(row.number), Remarks(), self.base.season
        settings = self._settings(row, said, remarks)
        try:
            scenario = build_scenario(settings, place, self.base.path.stem, "plan", season.name)
            if scenario.task.household.capacity is None:
                mend = "Add --column tank.litres=TITLE."
                raise refuse(place, "The home's storage is not known.", mend, "tank.litres")
            scenario = self._in_known_languages(scenario, settings, remarks)
        except InputError as error:
            for problem in error.problems:
                if (key := problem.key or "") in said and _topic(key) == "other":
                    self.replaced[key, said[key][0].text] = "skipped: it does not suit the others"
                    found, remarks = self._build(row, _without(said, key))
                    return found, [_as_skipped(problem), *remarks]
            return error.problems[0], []
        remarks += (Problem(place, None, str(warning), "") for warning in scenario.warnings)
        task, supply = scenario.task, scenario.task.household.supply
        may_choose_day = task.household.scrub_day is not None and not task.scrub_day_is_fixed
        scrubs_any_day = may_choose_day and len(supply.weekdays) == 7
        scenario = replace(scenario, months=season.months)
        return Home(row, scenario, scenario.people, scrubs_any_day), remarks

    def _settings(self, row: Row, said: Said, remarks: Remarks) -> Settings:
        """Put a row's answers over the base, and settle what they leave open."""
        own, place, base = Settings(), self.sheet.place(row.number), self.base.season.settings
        without = {one.key for one, _ in said.values() if not one.text}  # such as "no backup"
        if "backup.kind" in said:
            unsuited = self._unsuited(said["backup.kind"][0].words)
            base = Settings(dict.fromkeys(unsuited, Node(place, ""))).over(base)
        for section in without:
            own.put_typed(section, place, "")
        for one, column in said.values():
            if one.key.partition(".")[0] not in without:
                own.put_typed(one.key, self.sheet.place(row.number, column), one.text)
        given = Given(own.over(base), place)
        store = said.get("tank.litres") or said.get("tank.containers")
        if store and (KIND in given or "max_days" not in given):
            vessels = _vessels(store[0].store, given.get(KIND), place)
            own = own if KIND in said and KIND in vessels.values else vessels.over(own)
        settings = self.forced.over(own.over(base))
        given = Given(settings, place)
        is_named = "tank.containers" in given and given["tank.containers"].vessels[0].kind
        if KIND in self.figures.sources and not (is_named or {KIND, "max_days"} & given.keys()):
            settings.values[KIND] = Node(place, BY_SIZE)
            remarks.append(_KIND_GUESSED)
        if (gap := max(given.schedule.gaps)) > given.get("max_days", gap):
            settings.values["max_days"] = Node(place, str(gap))  # a scrub needs water
            remarks.append(_STRETCHED)
        self._settle_options(given, said, remarks)
        return settings

    def _unsuited(self, kind: str) -> list[str]:
        """Return the base's keys that do not suit a home's backup: a tanker's do not suit cans."""
        is_large = self._base.get("backup.litres", 0) > MOST_CARRIED
        stated = self._base.get("backup.kind", "load" if is_large else None)
        if stated is None:
            return ["backup.price"] if kind == "fetch" else []
        return [] if stated == kind else _keys_of("backup")

    def _settle_options(self, given: Given, said: Said, remarks: Remarks) -> None:
        """Leave out what does not apply to this home, where the survey asks of saving or backup."""
        values, kind = given.settings.values, given.get("backup.kind", "load")
        if kind != "load" and "backup.kind" in said and "backup.litres" not in given:
            given["backup.litres"], values["backup.litres"] = 20, Node(given.origin, "20")
            remarks.append(_USUAL_CAN)
        priced = [] if kind == "fetch" else ["backup.price"]
        for section, needed in (("saving", ["saving.use"]), ("backup", ["backup.litres", *priced])):
            keys, lacking = _keys_of(section), [key for key in needed if key not in given]
            if self.figures.sources.keys().isdisjoint(keys):
                continue
            for key in keys:
                if lacking or (ONLY_FOR_KIND.get(key, kind) != kind and key not in said):
                    values.pop(key, None)
            answers = [said[key][0].text for key in keys if key in said]
            if lacking and answers and all(answers):
                remarks.append(_INCOMPLETE.replace("KEY", lacking[0]).replace("SECTION", section))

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
            codes = tuple(kept) or self._base.get("language", ("en",))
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


def _vessels(store: Sequence[Vessels], kind: str | None, place: Place) -> Settings:
    """Give a store as its vessels, where its total would be taken for another kind of store."""
    settings, store = Settings(), [some for some in store if some.many and some.litres]
    sizes = {kind_by_size(litres) for litres in (litres_of(store), *(v.litres for v in store))}
    if not any(some.kind for some in store) and not (kind == BY_SIZE and len(sizes) > 1):
        return settings
    terms = []
    for some in store:
        whole, part = divmod(some.many, 1)
        if sum(v.many + 1 for v in store) > MOST_VESSELS:
            whole, part = 0, some.many
        name = some.form or some.kind or ""
        terms += [f"{whole:g} x {some.litres:.12g} L {name}"] * bool(whole)
        terms += [f"{part * some.litres:.12g} L {name}"] * bool(part)
    if len(store) == 1 and store[0].many <= 1:
        settings.put_typed(KIND, place, name)
    else:
        settings.put_typed("tank.containers", place, " + ".join(terms))
    return settings


def _keys_of(section: str) -> list[str]:
    return [key for key in KEYS if key.startswith(f"{section}.")]


def _without(said: Said, key: str) -> Said:
    others = _GO_TOGETHER.get(key)
    return {k: v for k, v in said.items() if k != key and not (others and k.startswith(others))}


def _as_skipped(problem: Problem) -> Problem:
    cause = f"{problem.cause} The answer is skipped, and the home is planned as if it were blank."
    return replace(problem, cause=cause)


def _of_nothing(zero: Meaning) -> Meaning | BadValueError:
    """Say what an answer of 0 means for its key."""
    if zero.key in STORE_KEYS:
        return BadValueError(_NO_STORE, "No sheet can help it: it needs a store.")
    if zero.key == PEOPLE:
        return BadValueError("This home has no people.", "Give their number, or delete the row.")
    return Meaning("backup", "", "none") if zero.key == "backup.litres" else zero


def _topic(key: str | None) -> Topic:
    return next((topic for topic, keys in ESSENTIALS.items() if key in keys), "other")

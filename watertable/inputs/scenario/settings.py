"""A scenario's keys, flattened and merged with its parents', before their values are read.

They are then split by the choices of `for_each`, and by season.
"""

import math
import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from pathlib import Path
from typing import NamedTuple

from watertable.errors import BadValueError, InputError, Place, Problem, one_of, quote, refuse
from watertable.inputs.files.text import read_text
from watertable.inputs.quantities.calendar import MONTH_NAMES
from watertable.inputs.scenario.keys import (
    EXAMPLES,
    FOR_EACH,
    KEYS,
    MONTHS,
    SEASONS,
    SECTIONS,
    TEXT_KEYS,
    displaced_by,
    find_key,
    find_season_key,
    unknown_key,
)
from watertable.inputs.scenario.parsers.calendar import months, schedule_key
from watertable.inputs.scenario.parsers.containers import names_a_vessel
from watertable.inputs.scenario.stems import slug
from watertable.inputs.scenario.tree import FILE_LIMIT, Node, parse_value, parse_yaml

REST = "rest of the year"
_MOST_PROBLEMS = 100
_LONGEST_CHAIN = 50
_LONGEST_NAME = 40
"""Of a season."""
_DRY_DAYS = "reported.dry_days"


@dataclass(slots=True)
class Settings:
    """The unparsed values of a scenario by dotted key, with the problems found so far."""

    values: dict[str, Node] = field(default_factory=dict)
    axes: dict[str, tuple[Node, ...]] = field(default_factory=dict)
    """The lists of `for_each`."""
    places: dict[str, Place] = field(default_factory=dict)
    """Where each key and section is named."""
    problems: list[Problem] = field(default_factory=list)
    incomplete: bool = False
    """Something could not be read, so a key that seems missing may not be."""
    seasons: dict[str, "Settings"] = field(default_factory=dict)
    """What each season overrides, with its months."""

    @property
    def count(self) -> int:
        """Return the most scenarios that `for_each` and the seasons can make of these."""
        return math.prod(map(len, self.axes.values())) * (len(self.seasons) + 1)

    def over(self, parent: "Settings") -> "Settings":
        """Merge with a parent's settings, which supply whatever these leave unsaid."""
        replaced = self._replaced()
        inherited = {} if SEASONS in self.values else parent.seasons  # `seasons:`, left empty
        own = {k: v.over(inherited.get(k, Settings())) for k, v in self.seasons.items()}
        return Settings(
            {k: v for k, v in parent.values.items() if k not in replaced} | self.values,
            {k: v for k, v in parent.axes.items() if k not in replaced} | self.axes,
            parent.places | self.places,
            parent.problems + self.problems,
            parent.incomplete or self.incomplete,
            inherited | own,
        )

    def forced_on(self, other: "Settings") -> "Settings":
        """Merge as `over` does, but let these settings win inside the other's seasons too."""
        replaced = self._replaced()
        seasons = {
            name: replace(own, values={k: v for k, v in own.values.items() if k not in replaced})
            for name, own in other.seasons.items()
        }
        return self.over(replace(other, seasons=seasons))

    def _replaced(self) -> set[str]:
        given = ((name, node) for name, node in self.values.items() if not node.is_empty)
        return set(self.values).union(*(displaced_by(name, node) for name, node in given))

    def combinations(self) -> Iterator[tuple[dict[str, Node], "Settings"]]:
        """Yield each choice of `for_each` values, with the settings that it gives."""
        for chosen in product(*self.axes.values()):
            choice = dict(zip(self.axes, chosen, strict=True))
            layer = Settings()
            for name, node in choice.items():
                layer.put(name, node.place, node)
            yield choice, layer.over(self)

    def put(self, typed: str, place: Place, node: Node) -> None:
        """Record a key or a whole section, or what is wrong with it."""
        head, _, rest = typed.partition(".")
        name = find_key(typed)
        if rest and find_key(head) == FOR_EACH:
            self._put_axis(rest, place, node)
        elif rest and find_key(head) == SEASONS:
            season, _, key = rest.partition(".")
            self._put_in_season(season, key, place, node)
        elif name is None:
            self.problems.append(unknown_key(typed).at(place, typed[:60]))
        elif not self._is_first(name, place):
            return
        elif name in KEYS or (name == SEASONS and node.is_empty):
            self.values[name] = node
        elif name == SEASONS:
            self._put_seasons(place, node)
        elif node.is_mapping:
            self.put_all(node, f"{name}.")
        elif node.is_empty:
            self.values |= {key: node for key in KEYS if key.startswith(f"{name}.")}
        elif name == "supply":
            self.put(schedule_key(node), place, node)
        elif name == "tank" and names_a_vessel(node):
            self.put("tank.containers", place, node)
        else:
            first = next((k for k in KEYS if k.startswith(f"{name}.")), ".tank.litres")
            example = EXAMPLES.get(name, f"{{{first.partition('.')[2]}: ...}}")
            mend = f"Put its keys under it, like `{name}: {example}`."
            self.problems.append(Problem(place, name, "This must be a mapping of keys.", mend))

    def put_typed(self, typed: str, place: Place, text: str) -> None:
        """Record a value from a cell or from the command line."""
        try:
            is_text = find_key(typed) in TEXT_KEYS
            self.put(typed, place, Node(place, text) if is_text else parse_value(text, place))
        except InputError as error:
            self.problems += [Problem(place, typed, p.cause, p.mend) for p in error.problems]
            self.incomplete = True

    def put_all(self, mapping: Node, prefix: str = "") -> None:
        """Record every key of a mapping, each with this prefix before its name."""
        for key, node in self._with_merges(mapping, prefix):
            if len(self.problems) >= _MOST_PROBLEMS:
                return
            if key.text is None:
                self.problems.append(Problem(key.place, None, "A key must be text.", "Retype it."))
            else:
                self.put(prefix + key.text, key.place, node)

    def _put_seasons(self, place: Place, node: Node) -> None:
        if not node.is_mapping or any(name.text is None for name, _ in node.pairs()):
            mend = "Write it like `seasons: {summer: {months: mar to jun, supply: 5 to 8}}`."
            self.problems.append(Problem(place, SEASONS, "This must be a mapping of names.", mend))
            return
        for name, season in self._with_merges(node, f"{SEASONS}."):
            if self._is_first(f"{SEASONS}.{name.text}", name.place):
                self._put_in_season(name.text or "", "", name.place, season)

    def _put_in_season(self, season: str, typed: str, place: Place, node: Node) -> None:
        """Record one of a season's keys or, if `typed` is empty, all of them."""
        own = self.seasons.setdefault(season.strip(), Settings(places={SEASONS: place}))
        name = find_season_key(typed.partition(".")[0])
        if not typed and node.is_mapping:
            for key, value in self._with_merges(node, ""):
                self._put_in_season(season, key.text or "?", key.place, value)
        elif not typed or name == MONTHS:
            if own._is_first(MONTHS, place):
                own.values[MONTHS] = node
        elif name in ("extends", "season", FOR_EACH, SEASONS):
            cause = "This key cannot stand in a season."
            own.problems.append(Problem(place, name, cause, "Move it out of `seasons`."))
        else:
            own.put(typed, place, node)
        self.problems += own.problems
        own.problems = []

    def _put_axis(self, typed: str, place: Place, node: Node) -> None:
        name, key = find_key(typed), f"{FOR_EACH}.{typed}"
        if name is None:
            self.problems.append(unknown_key(typed).at(place, key))
        elif name in ("extends", FOR_EACH, SEASONS):
            self.problems.append(Problem(place, key, "This key cannot vary.", "Remove it."))
        elif node.is_mapping and name in SECTIONS:
            self.put_all(node, f"{key}.")
        elif node.is_mapping or not node.items:
            cause = "This must be a list of values."
            self.problems.append(Problem(place, key, cause, "Write it like [200, 500]."))
        elif self._is_first(f"{FOR_EACH}.{name}", place):
            self.axes[name] = node.items

    def _with_merges(self, mapping: Node, prefix: str) -> list[tuple[Node, Node]]:
        """Return a mapping's pairs, and those that YAML's `<<` adds to them."""
        pairs = [(key, node) for key, node in mapping.pairs() if key.text != "<<"]
        for merged in (node for key, node in mapping.pairs() if key.text == "<<"):
            for source in [merged] if merged.is_mapping or merged.text else merged.items:
                if source.is_mapping:
                    taken = {_identity(prefix, key) for key, _ in pairs}
                    inherited = self._with_merges(source, prefix)
                    pairs += [pair for pair in inherited if _identity(prefix, pair[0]) not in taken]
                elif not source.is_empty:
                    cause = "YAML's << takes only a mapping in this file, such as *city."
                    mend = "To take keys from another file, write `extends: FILE`, not indented."
                    self.problems.append(Problem(source.place, "<<", cause, mend))
                    self.incomplete = True
        return pairs

    def _is_first(self, name: str, place: Place) -> bool:
        if name not in self.places:
            self.places[name] = place
            return True
        first = self.places[name]
        where = f"line {first.line}" if first.line and first.column is None else first
        cause = f"This key is given twice: here and at {where}."
        self.problems.append(Problem(place, name, cause, "Keep one of them."))
        return False


def from_overrides(overrides: Sequence[str]) -> Settings:
    """Make settings from `key.path=value` texts. A later one wins."""
    settings = Settings()
    for override in overrides:
        typed, equals, text = override.partition("=")
        place, layer = Place(f"--set {quote(override)}"), Settings()
        if not equals:
            layer.problems.append(Problem(place, None, "It has no =.", "Write key.path=value."))
        elif find_key(typed) == "extends":
            cause = "This key cannot be set from outside."
            layer.problems.append(Problem(place, "extends", cause, "Write it in the file."))
        else:
            layer.put_typed(typed.strip(), place, text.strip())
        settings = layer.over(settings)
    if settings.problems:
        raise InputError(*settings.problems)
    return settings


def _identity(prefix: str, key: Node) -> str:
    """Return one name for every spelling of a key, also inside `for_each`."""
    typed = f"{prefix.removeprefix(f'{FOR_EACH}.')}{key.text}"
    return find_key(typed) or typed


class Bases:
    """A reader that parses each parent file once, however many scenarios extend it."""

    def __init__(self) -> None:
        self._known: dict[str, Settings] = {}

    def read(self, path: Path, children: tuple[Path, ...] = ()) -> Settings:
        """Return a file's settings over its parents'. Problems are recorded, not raised."""
        settings = Settings()
        try:
            root = parse_yaml(read_text(path, FILE_LIMIT), str(path))
            if not root.is_mapping:
                raise refuse(
                    root.place,
                    'A scenario is a list of "key: value" lines, and this is not.',
                    "See the file that `watertable new` writes.",
                )
        except InputError as error:
            return Settings(problems=list(error.problems), incomplete=True)
        settings.put_all(root)
        return self.extend(settings, (*children, path))

    def extend(self, settings: Settings, chain: tuple[Path, ...]) -> Settings:
        """Put settings from the last file of `chain` over those of the file they extend."""
        node = settings.values.pop("extends", None)
        if node is None or node.is_empty:
            return settings
        node = node.unquoted()
        parent = chain[-1].parent / (node.text or "").replace("\\", "/").replace("\0", "")
        real = os.path.realpath(parent)
        if node.text is None:
            cause, mend = "Only one file can be extended.", "Give one path."
        elif real in map(os.path.realpath, chain):
            cause = f"These files form a cycle: {' -> '.join(map(str, (*chain, parent)))}."
            mend = "Remove one of their `extends` keys."
        elif len(chain) > _LONGEST_CHAIN:
            cause, mend = f"Over {_LONGEST_CHAIN} files extend each other.", "Merge some of them."
        elif not os.path.isfile(real):  # noqa: PTH113 (Path.is_file raises on an overlong name)
            cause = f"There is no file {quote(node.text)} in {chain[-1].parent.absolute()}."
            mend = "Give its path relative to this file."
        else:
            if real not in self._known:
                self._known[real] = self.read(parent, chain)
            return settings.over(self._known[real])
        settings.problems.append(Problem(node.place, "extends", cause, mend))
        settings.incomplete = True
        return settings


class Season(NamedTuple):
    """The settings that hold in some months of the year."""

    name: str
    """Empty where there are no seasons."""
    settings: Settings
    months: tuple[int, ...] = ()

    @property
    def short_name(self) -> str:
        """Return the name as it stands in file names, and as the key `season` takes it."""
        return "rest" if self.name == REST else slug(self.name)


def by_season(settings: Settings) -> list[Season]:
    """Return each season, or the one that `season` asks for. Problems are recorded, not raised."""
    year = replace(settings, seasons={}, values=dict(settings.values))
    asked = year.values.pop("season", None)
    try:
        seasons = _seasons(year, settings.seasons)
        if asked is not None and not asked.is_empty:
            return [_chosen(seasons, asked)]
        if seasons[1:] and (count := year.values.get(_DRY_DAYS)) and not count.is_empty:
            cause = "A count of recent dry days is of one season, and would mislead in the others."
            mend = "Move it into that season, or choose the season with --set season=NAME."
            raise refuse(count.place, cause, mend, _DRY_DAYS)
        return seasons
    except InputError as error:
        year.problems, year.incomplete = [*year.problems, *error.problems], True
        return [Season("", year)]


def _seasons(year: Settings, overrides: dict[str, Settings]) -> list[Season]:
    seasons, problems = list[Season](), list[Problem]()
    for name, own in overrides.items():
        node = own.values.get(MONTHS)
        if node is None and year.incomplete:
            continue
        try:
            seasons.append(Season(name, own.over(year), _months(name, node, seasons)))
        except BadValueError as error:
            place = node.place if node else own.places[SEASONS]
            problems.append(error.at(place, f"{SEASONS}.{name[:_LONGEST_NAME]}.{MONTHS}"))
    if problems:
        raise InputError(*problems)
    if not seasons:
        return [Season("", year)]
    rest = _months_left({month for season in seasons for month in season.months})
    return [*seasons, Season(REST, year, rest)] if rest else seasons


def _months(name: str, node: Node | None, earlier: list[Season]) -> tuple[int, ...]:
    printable = re.sub("[\u200c\u200d]", "", name).isprintable()
    if not slug(name) or len(name) > _LONGEST_NAME or not printable:
        cause = f"A season's name needs a letter, and at most {_LONGEST_NAME} characters."
        raise BadValueError(cause, "Rename it.")
    if node is None or node.is_empty:
        mend = "Add them, like `months: mar to jun`, or check how the season's name is spelt."
        raise BadValueError("This is required, and it is missing.", mend)
    found = months(node.unquoted())
    for other in earlier:
        if twice := [MONTH_NAMES[m - 1].title() for m in found if m in other.months]:
            cause = f"The season {quote(other.name)} has {', '.join(twice)} already."
            raise BadValueError(cause, "Give each month to one season.")
    return found


def _months_left(taken: set[int]) -> tuple[int, ...]:
    """Return the other months in their order: July to February, if March to June are taken."""
    start = 0 if taken & {1, 12} else max(taken)
    return tuple(m for step in range(12) if (m := (start + step) % 12 + 1) not in taken)


def _chosen(seasons: list[Season], asked: Node) -> Season:
    if not seasons[0].name or asked.text is None:
        cause = "This chooses one of the `seasons` by its name, and there is none to choose."
        mend = "Remove it, or list the seasons like `seasons: {summer: {months: mar to jun}}`."
        raise refuse(asked.place, cause, mend, "season")
    wanted = slug(asked.text).casefold()
    for season in seasons:
        if wanted in (season.short_name.casefold(), slug(season.name).casefold()):
            return season
    names = one_of(season.short_name for season in seasons)
    raise refuse(asked.place, f"There is no season {quote(asked.text)}.", f"Use {names}.", "season")

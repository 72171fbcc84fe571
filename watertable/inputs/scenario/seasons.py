"""Split a year's settings into those of each season, and of the months that are left."""

import re
from dataclasses import replace
from typing import NamedTuple

from watertable.errors import BadValueError, InputError, Problem, one_of, quote, refuse
from watertable.inputs.quantities.calendar import MONTH_NAMES
from watertable.inputs.scenario.keys import MONTHS, SEASONS
from watertable.inputs.scenario.parsers import calendar, values
from watertable.inputs.scenario.settings import Settings
from watertable.inputs.scenario.stems import slug
from watertable.inputs.scenario.tree import Node

REST = "rest of the year"
_LONGEST_NAME = 40
_DRY_DAYS = "reported.dry_days"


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
        return [
            Season("", replace(year, problems=[*year.problems, *error.problems], incomplete=True))
        ]


def _seasons(year: Settings, overrides: dict[str, Settings]) -> list[Season]:
    seasons, problems = list[Season](), list[Problem]()
    for name, own in overrides.items():
        node = own.values.get(MONTHS)
        if node is None and year.incomplete:
            continue
        try:
            months = _months(name, node, seasons)
        except BadValueError as error:
            place = node.place if node else own.places[SEASONS]
            problems.append(error.at(place, f"{SEASONS}.{name[:_LONGEST_NAME]}.{MONTHS}"))
            continue
        seasons.append(Season(name, own.over(year), months))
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
    months = calendar.months(node.unquoted())
    for other in earlier:
        if twice := [MONTH_NAMES[m - 1].title() for m in months if m in other.months]:
            cause = f"The season {quote(other.name)} has {', '.join(twice)} already."
            raise BadValueError(cause, "Give each month to one season.")
    return months


def _months_left(taken: set[int]) -> tuple[int, ...]:
    """Return the other months in their order: July to February, if March to June are taken."""
    start = 0 if taken & {1, 12} else max(taken)
    return tuple(m for step in range(12) if (m := (start + step) % 12 + 1) not in taken)


def _chosen(seasons: list[Season], asked: Node) -> Season:
    if not seasons[0].name or asked.text is None:
        cause = "This chooses one of the `seasons` by its name, and there is none to choose."
        mend = "Remove it, or list the seasons like `seasons: {summer: {months: mar to jun}}`."
        raise refuse(asked.place, cause, mend, "season")
    wanted = slug(values.scalar(asked)).casefold()
    for season in seasons:
        if wanted in (season.short_name.casefold(), slug(season.name).casefold()):
            return season
    names = one_of(season.short_name for season in seasons)
    raise refuse(asked.place, f"There is no season {quote(asked.text)}.", f"Use {names}.", "season")

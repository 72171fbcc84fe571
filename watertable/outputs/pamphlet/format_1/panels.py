"""The printed table as panels: one for each run of days, and questions about them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from watertable.model.tables.days import rules_by_weekday, runs_of
from watertable.model.tables.rules import Band, Rule
from watertable.notices import significant
from watertable.outputs.pamphlet.cards import Zone, zones_of
from watertable.outputs.pamphlet.format_1.drawing import TAG_HEIGHT, Drawing, draw_tank, marks_in
from watertable.outputs.pamphlet.levels import Ruler
from watertable.outputs.pamphlet.questions import PracticeCase


class PanelDays(NamedTuple):
    """One panel's run of days. Format 1 names only the ages at which water can come."""

    weekdays: tuple[str, ...]
    ages: tuple[int, ...]
    or_more: bool
    every_age: bool
    """On these weekdays the age makes no difference."""
    bands: tuple[Band, ...]


@dataclass(frozen=True)
class Panel:
    """What a template draws for one run of days."""

    weekdays: str
    first: int
    last: int
    or_more: bool
    every_age: bool
    zones: tuple[Zone, ...]
    """From the bottom of the tank up."""
    slot: float
    """The height of each zone's label, in mm."""
    drawing: Drawing


def panel_days(rules: Sequence[Rule]) -> list[PanelDays]:
    """Give each run of days a panel. Weekdays share panels only if all their runs agree."""
    alike: dict[object, tuple[list[list[Rule]], list[str]]] = {}
    for weekday, found in rules_by_weekday(rules).items():
        runs = runs_of(found)
        key = tuple((rule.age, rule.bands) for rule in found) if runs[1:] else found[0].bands
        alike.setdefault(key, (runs, []))[1].extend([weekday] if weekday else [])
    return [
        PanelDays(
            tuple(days), tuple(r.age for r in run), run[-1].or_more, not runs[1:], run[0].bands
        )
        for runs, days in alike.values()
        for run in runs
    ]


def least_slot(run: PanelDays) -> float:
    """The lowest labels that leave room for the names of the lines."""
    return max(18.0, (len(marks_in(run.bands)) + 0.2) * TAG_HEIGHT) / len(run.bands)


def panel_of(run: PanelDays, ruler: Ruler, top: float, *, whole: bool, slot: float) -> Panel:
    """Return the panel for a run of days, with its tank drawn up to `top` litres."""
    return Panel(
        ruler.language.weekdays(run.weekdays),
        run.ages[0],
        run.ages[-1],
        run.or_more,
        run.every_age,
        zones_of(run.bands, ruler),
        slot,
        draw_tank(run.bands, ruler, top, whole=whole, height=slot * len(run.bands)),
    )


def cases_from(runs: list[PanelDays], ruler: Ruler, top: float) -> list[PracticeCase]:
    """Return four questions, in as many different actions, bands and panels as the table has."""
    pool = [(run, band) for run in runs for band in run.bands]
    chosen: list[tuple[PanelDays, Band]] = []

    def repetition(option: tuple[PanelDays, Band]) -> tuple[int, int, int, bool]:
        run, band = option
        asked = sum(band.action == other.action for _, other in chosen[1:])
        same_panel = sum(run == other for other, _ in chosen)
        return asked, chosen.count(option), same_panel, band.action != "top_up"

    cases = []
    for _ in range(4):
        run, band = option = min(pool, key=repetition)
        repeat = chosen.count(option)
        chosen.append(option)
        end = min(band.end or top, top)
        litres = _plain_level(band.start, end, (0.5, 0.2, 0.8, 0.35)[repeat], ruler.bucket)
        day = run.ages[0] if run.or_more else run.ages[repeat % len(run.ages)]
        weekday = ruler.language.weekdays(run.weekdays[:1])
        answer = zones_of(run.bands, ruler)[run.bands.index(band)]
        cases.append(PracticeCase(weekday, day, ruler.level(litres), answer))
    return cases


def _plain_level(start: float, end: float, share: float, bucket: float | None) -> float:
    """A round figure strictly inside a band."""
    wanted = start + share * (end - start)
    options = [round(wanted / unit) * unit for unit in ((bucket, bucket / 2) if bucket else ())]
    options += [significant(wanted, digits) for digits in range(1, 8)]
    return next((x for x in options if start < x < end and abs(x - wanted) <= wanted / 4), wanted)

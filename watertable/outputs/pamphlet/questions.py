"""A worked example and questions, all taken from the printed table."""

from dataclasses import dataclass

from watertable.model.tables.days import Instruction
from watertable.model.tables.rules import Rule
from watertable.outputs.pamphlet.cards import Zone, zones_of
from watertable.outputs.pamphlet.levels import Level, Ruler


@dataclass(frozen=True)
class PracticeCase:
    """A day and a level, with the zone of the table that is the answer."""

    weekday: str
    """Empty where it makes no difference."""
    day: int
    """0 where days are not counted."""
    level: Level
    answer: Zone


def cases_from(
    instructions: list[Instruction], rules: tuple[Rule, ...], ruler: Ruler, top: float
) -> list[PracticeCase]:
    """Return three questions, in as many different actions and instructions as the table has."""
    timely = [one for one in instructions if not one.days.is_late]
    pool = [(one, zone) for one in timely for zone in zones_of(one.bands, ruler)]
    is_counted = any(one.days.is_counted for one in timely)
    chosen: list[tuple[Instruction, Zone]] = []

    def repetition(option: tuple[Instruction, Zone]) -> tuple[int, int, int, bool]:
        one, zone = option
        asked = sum(zone.action == other.action for _, other in chosen)
        same_days = sum(one == other for other, _ in chosen)
        return asked, chosen.count(option), same_days, zone.action != "top_up"

    cases = []
    for _ in range(3):
        one, zone = option = min(pool, key=repetition)
        repeat = chosen.count(option)
        chosen.append(option)
        end = zone.end.litres if zone.end else top
        level = ruler.plain_level(zone.start.litres, end, (0.5, 0.2, 0.8)[repeat])
        days = [rule for rule in rules if _is_among(rule, one)]
        day = days[-repeat % len(days)]
        weekday = ruler.language.weekday(day.weekday) if day.weekday else ""
        cases.append(PracticeCase(weekday, day.age * is_counted, level, zone))
    return cases


def _is_among(rule: Rule, instruction: Instruction) -> bool:
    days = instruction.days
    is_on = not days.weekdays or rule.weekday in days.weekdays
    return is_on and days.covers(rule.age) and rule.bands == instruction.bands

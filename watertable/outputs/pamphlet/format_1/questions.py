"""A worked example and three questions, all taken from the printed table."""

from watertable.model.tables.rules import Band
from watertable.notices import significant
from watertable.outputs.pamphlet.cards import zones_of
from watertable.outputs.pamphlet.format_1.panels import PanelDays
from watertable.outputs.pamphlet.levels import Ruler
from watertable.outputs.pamphlet.questions import PracticeCase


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

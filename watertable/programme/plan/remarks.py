"""What the planner is told about a plan, in English: its warnings, its notes and its sheets."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from watertable import notices
from watertable.errors import quote
from watertable.inputs.logs.types import counted
from watertable.inputs.scenario.stems import slug
from watertable.inputs.scenario.store_keys import FEWEST_DAYS_FOR_MONTHS
from watertable.model.outcomes.types import DAYS_PER_MONTH
from watertable.model.tables.days import instructions_of
from watertable.notices import LOW_SHARE, Notice
from watertable.outputs.words import amount
from watertable.programme.plan.lists import field_lists
from watertable.programme.plan.sheets import PlanSheet
from watertable.programme.plan.types import Plan, Planned

_ROWS_NAMED = 5
_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_KINDS = {None: "tank", "pot": "pots", "drum": "drums", "roof": "roof tank", "sump": "sump"}


def warnings_on(plan: Plan) -> list[str]:
    """Return each warning about the homes' advice once, with the figures of its first home."""
    drawn = defaultdict[str, list[tuple[int, Notice]]](list)
    for one in plan.homes:
        for notice in _notices_of(one):
            drawn[notice.message].append((one.home.row.number, notice))
    return [f"{_rows([row for row, _ in some])}: {some[0][1]}" for some in drawn.values()]


def notes_on(plan: Plan) -> list[str]:
    """Say what keeping the sheets few has cost, why there are more, and which lists look alike."""
    notes, sheets = [], len(plan.sheets)
    if sheets > plan.most_sheets:
        why = "the homes' scrub routines and kinds of store"
        why += ", and the sheets that homes keep from the last plan," * plan.is_replanned
        notes.append(f"There are {sheets} sheets, not {plan.most_sheets}: {why} need so many.")
    if forgoing := sum(one.forgone is not None for one in plan.homes):
        notes.append(
            f"To keep the sheets few, the plain sheet goes to {counted(forgoing, 'home')} that "
            f"would gain from a line. It adds no dry days. "
            f"The cost: {_cost_of_few_sheets(plan.homes)}. "
            f"--most-sheets {max(plan.sheets_to_serve_all, sheets + 1)} would give them lines."
        )
    spellings = defaultdict[str, list[str]](list)
    for whole in field_lists(plan):
        spellings[slug(whole.title).casefold()] += [quote(whole.title)] * (not whole.is_changes)
    notes += (
        f"{' and '.join(alike)} get lists of their own. If they are one place, spell them alike."
        for alike in spellings.values()
        if alike[1:]
    )
    return notes


def scrub_in_words(sheet: PlanSheet) -> str:
    """Say when the sheet has the store scrubbed, as the sheet itself does."""
    routine = sheet.routine
    if routine.scrub_day is not None:
        return f"on {_WEEKDAYS[routine.scrub_day]}"
    if routine.max_days >= FEWEST_DAYS_FOR_MONTHS:
        return f"every {round(routine.max_days / DAYS_PER_MONTH)} months"
    first, *others = {one.days.first for one in instructions_of(sheet.content) if one.is_scrub}
    if others:
        return "by the weekday and the days counted"
    return "at every supply" if first == 1 else f"on day {first} or later"


def store_in_words(sheet: PlanSheet) -> str:
    """Name the kind of store that the sheet shows."""
    style = sheet.routine.style
    filled = {"pump": ", pumped", "hand": ", filled by hand" * (style.kind in ("roof", "sump"))}
    how = ", fetched" if style.carried else filled.get(style.filled_by or "", "")
    return _KINDS[style.kind] + how


def _notices_of(one: Planned) -> Iterator[Notice]:
    reached, target = one.outcomes.enough_water, one.task.target
    if reached < LOW_SHARE:
        yield notices.low_share(reached)
    if target is not None and reached < target:
        yield notices.target_missed(target, reached)
    yield from one.promise.warnings


def _rows(rows: Sequence[int]) -> str:
    if not rows[1:]:
        return f"Row {rows[0]}"
    named = ", ".join(map(str, rows[:_ROWS_NAMED])) + " and more" * (len(rows) > _ROWS_NAMED)
    return f"{len(rows):,} homes (rows {named}). In row {rows[0]}"


def _cost_of_few_sheets(homes: Sequence[Planned]) -> str:
    forgone = [one.forgone for one in homes if one.forgone]
    costs = []
    if (litres := sum(loss.litres_per_day for loss in forgone)) >= 0.5:
        costs.append(f"together they tip out {amount(litres)} L a day more, scrubbing as often")
    if (money := sum(loss.money_per_month for loss in forgone)) >= 0.5:
        costs.append(f"they spend {amount(money)} {homes[0].home.scenario.currency} a month more")
    if (age := sum(loss.water_age_days for loss in forgone) / len(forgone)) >= 0.05:
        costs.append(f"their water is {age:.1f} days older on average")
    return "; ".join(costs) or "little"

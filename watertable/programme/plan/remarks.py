"""What the planner is told about a plan, in English: its warnings, its notes and its sheets."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from unicodedata import normalize

from watertable.errors import quote
from watertable.inputs.logs.types import counted
from watertable.inputs.scenario.stems import slug
from watertable.inputs.scenario.stores import FEWEST_DAYS_FOR_MONTHS
from watertable.inputs.survey.types import Home
from watertable.model.instructions import instructions_of
from watertable.model.outcomes.cycles import DAYS_PER_MONTH
from watertable.notices import DAY_NAMES, Notice, on_dry_days
from watertable.outputs.words import amount
from watertable.programme.plan.lists import field_lists
from watertable.programme.plan.reported import Fit
from watertable.programme.plan.sheets import PlanSheet
from watertable.programme.plan.types import Plan, Planned

_HOMES_NAMED = 5
_KINDS = {None: "tank", "pot": "pots", "drum": "drums", "roof": "roof tank", "sump": "sump"}


def warnings_on(plan: Plan) -> list[str]:
    """Return each warning about the homes' advice once, with the figures of its first home."""
    drawn = defaultdict[str, list[tuple[Home, Notice]]](list)
    for one in plan.homes:
        for notice in _notices_of(one):
            drawn[notice.message].append((one.home, notice))
    return [f"{_named([home for home, _ in some])}: {some[0][1]}" for some in drawn.values()]


def notes_on(plan: Plan) -> list[str]:
    """Say what few sheets cost, why there are more, which lists look alike, and how the fit was."""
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
    titles = [whole.title for whole in field_lists(plan) if not whole.is_changes]
    notes += (
        f"{' and '.join(alike)} get lists of their own. If they are one place, spell them alike."
        for alike in _near_twins(titles)
    )
    return notes + (fit_in_words(plan.fit) if plan.fit else [])


def fit_in_words(fit: Fit) -> list[str]:
    """Say how well the uncorrected forecast fitted the homes' answers, and what was corrected."""
    totals = (
        f"Dry days reported by {counted(fit.answers, 'home')}: {amount(fit.reported_days)}. "
        f"The uncorrected forecast for the same days was {amount(fit.forecast_days)}."
    )
    if fit.rank_correlation is not None:
        totals += f" Its rank correlation with the answers is {fit.rank_correlation:.2f}."
    shifted = f"Every home's use was multiplied by {fit.factor:.2f}. " * (fit.factor != 1)
    own = "Each home that answered had its use corrected by its own answer."
    return [totals, shifted + own, *fit.check_first]


def scrub_in_words(sheet: PlanSheet) -> str:
    """Say when the sheet has the store scrubbed, as the sheet itself does."""
    routine = sheet.routine
    if routine.scrub_day is not None:
        return f"on {DAY_NAMES[routine.scrub_day]}"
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
    reached, has_cans = 1 - one.outcomes.runs_out, bool(one.task.household.cans)
    yield from on_dry_days(reached, one.task.target, has_cans=has_cans)
    yield from one.promise.warnings
    yield from one.calibration.warnings if one.calibration else ()


def _named(homes: Sequence[Home]) -> str:
    """Name the first few homes by their IDs, or by their rows if any of them has none."""
    few = homes[:_HOMES_NAMED]
    has_ids = all(home.id for home in few)
    names = [quote(home.id or "") if has_ids else str(home.row.number) for home in few]
    if not homes[1:]:
        return f"{'Home' if has_ids else 'Row'} {names[0]}"
    named = "rows " * (not has_ids) + ", ".join(names) + " and more" * (len(homes) > len(few))
    return f"{len(homes):,} homes ({named}). In {'the first' if has_ids else f'row {names[0]}'}"


def _near_twins(titles: Sequence[str]) -> list[list[str]]:
    """Group names that differ only in punctuation, accents, vowels, an h or doubled letters.

    Those are how spellings of one name differ. A last word of one letter, or a number, tells places
    apart: Block A is not Block E.
    """
    alike = defaultdict[str, list[str]](list)
    for title in titles:
        words = re.sub("[\u0300-\u036f]", "", normalize("NFD", slug(title).casefold())).split("-")
        tag = words.pop() if re.fullmatch(r".|[ivx]+", words[-1]) else ""
        outline = re.sub(r"[aeiouy]+", "a", "".join(words).replace("h", ""))
        alike[re.sub(r"(\D)\1+", r"\1", outline) + tag].append(quote(title))
    return [names for names in alike.values() if names[1:]]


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

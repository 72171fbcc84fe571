"""The figures of the manager's page: what the sheets, drums and other changes do to dry days."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from watertable.inputs.logs.types import counted
from watertable.model.outcomes.cycles import DAYS_PER_YEAR, Outcomes
from watertable.notices import LOW_SHARE, significant
from watertable.outputs.words import BACKUP_UNITS, amount
from watertable.programme.plan.lists import Roster, by_group, names_of, naming_cells, naming_titles
from watertable.programme.plan.plots import curve_of
from watertable.programme.plan.storage import DRUMS, Drum, Remedies, Store
from watertable.programme.plan.types import Plan, aim_of

_WORST_OFF = 10
_WORSE_NAMED = 40
_Sides = tuple[list[Outcomes], list[Outcomes]]
"""Every home's outcomes with its sheet, and then with its habit."""


class Remedy(NamedTuple):
    """A row of the table that compares the remedies."""

    words: str
    dry_days_ended: float
    cost: str


def manager_values(plan: Plan, remedies: Remedies) -> dict[str, Any]:
    """Return the values of `storage.html.j2`. Each pair is with the sheets, and with the habit."""
    homes, left_out = plan.homes, [one for one in plan.survey.left_out if one.is_home]
    short = [one for one in homes if one.shortfall]
    sides = [one.outcomes for one in homes], [one.promise.habit for one in homes]
    bare = [store for store in remedies.stores if not store.litres]
    unserved = sum(store.habit_dry_days for store in bare)
    dry_days = [days + unserved for days in _totals(sides, "runs_out", DAYS_PER_YEAR)]
    prices = [backup.price if (backup := one.task.household.backup) else 0 for one in homes]
    money = [sum(p * got.loads_per_month for p, got in zip(prices, x, strict=True)) for x in sides]
    others = {"The sheets": dry_days[0]} | {
        f"Change {number}": dry_days[1] - change.dry_days_ended
        for number, change in enumerate(remedies.changes, 1)
    }
    aims = sorted({round(100 * aim_of(one.task), 1) for one in homes})
    return {
        "count": len(homes),
        "skipped": len(left_out),
        "without_store": sum(one.stores_nothing for one in left_out),
        "counted_without_store": len(bare),
        "aims": aims,
        "aims_in_words": " or ".join(f"{aim:g}" for aim in aims),
        "dry_days": dry_days,
        "compared": list(_compared(plan, remedies, dry_days, money)),
        "left_worse": [
            (number, names_of(change.worse, _WORSE_NAMED))
            for number, change in enumerate(remedies.changes, 1)
            if change.worse
        ],
        "averages": list(_averages(plan, sides, money)),
        "tipped_out": _totals(sides, "litres_discarded_per_day"),
        "short": len(short),
        "short_dry_days": DAYS_PER_YEAR * sum(one.outcomes.runs_out for one in short),
        "short_of_flow": sum(one.needs_litres is None for one in short),
        "litres_lacking": sum(one.needs_litres - one.capacity for one in short if one.needs_litres),
        "drum_litres": remedies.drum_litres,
        "remedies": remedies,
        "on_offer": remedies.on_offer,
        "curve": curve_of(dry_days[1], [drum.dry_days_ended for drum in remedies.drums], others),
        # Only users' templates of earlier versions work from these.
        **{"sides": sides, "load_money": money, "drums": _offers(remedies)},
    }


def manager_rosters(plan: Plan, remedies: Remedies) -> list[Roster]:
    """List the homes with the most dry days under their sheets, and where each drum goes."""
    survey, drums, ended = plan.survey, remedies.drums_by_row, dict[int, float]()
    for drum in remedies.given:
        ended[drum.row] = ended.get(drum.row, 0) + drum.dry_days_ended
    planned = {one.home.row.number: one for one in plan.homes}

    def dry_days(store: Store) -> float:
        one = planned.get(store.home.row.number)
        return one.outcomes.runs_out_days_per_year if one else store.habit_dry_days

    def cells(store: Store, *figures: float | None) -> list[str]:
        shown = ("–" if x is None else amount(round(x)) for x in (store.litres, *figures))
        return [*naming_cells(survey, store.home), *shown]

    worst = []
    for store in sorted(remedies.stores, key=dry_days, reverse=True)[:_WORST_OFF]:
        row = store.home.row.number
        if dry_days(store) > DAYS_PER_YEAR * (1 - LOW_SHARE):
            needed = planned[row].needs_litres if row in planned else None
            worst.append(cells(store, dry_days(store), needed, drums[row]))
    given = [
        cells(store, drums[row], store.habit_dry_days, store.habit_dry_days - ended[row])
        for ward in by_group(remedies.stores, lambda store: store.home.group).values()
        for store in ward
        if (row := store.home.row.number) in ended
    ]
    titles = [*naming_titles(survey), "Stores, L"]
    return [
        Roster("The worst off", [*titles, "Dry days a year", "Store needed, L", "Drums"], worst),
        Roster(
            f"Delivery list for {counted(len(remedies.given), 'drum')}",
            [*titles, "Drums", "Dry days a year, filling to the top", "With the drums"],
            given,
        ),
    ]


def _totals(sides: _Sides, name: str, factor: float = 1.0) -> list[float]:
    return [factor * sum(getattr(outcomes, name) for outcomes in side) for side in sides]


def _offers(remedies: Remedies) -> list[tuple[int, list[Drum]]]:
    counts = DRUMS if remedies.on_offer is None else [remedies.on_offer]
    return [(count, remedies.drums[:count]) for count in counts]


def _compared(
    plan: Plan, remedies: Remedies, dry_days: list[float], money: list[float]
) -> Iterator[Remedy]:
    """Yield a row for the sheets, then for each number of drums, and then for each change."""
    currency, price = plan.homes[0].home.scenario.currency, remedies.drum_price
    words, cost = "The sheets' lines", "printing and visits"
    if saving := round(DAYS_PER_YEAR * sum(one.outcomes.saving_days for one in plan.homes)):
        words += f", with {saving:,} days a year of saving water"
    if abs(extra := 12 * (money[0] - money[1])) > 0.5:
        more = "more" if extra > 0 else "less"
        cost = f"families spend {amount(significant(abs(extra)))} {currency} a year {more}"
    yield Remedy(words, dry_days[1] - dry_days[0], cost)
    for offered, given in _offers(remedies):
        homes = counted(len({drum.row for drum in given}), "home")
        words = f"{counted(len(given), 'drum')} of {amount(remedies.drum_litres)} L, to {homes}"
        words += "; no more are worth giving" * (len(given) < offered)
        cost = f"{amount(price * len(given))} {currency} once" if price else ""
        yield Remedy(words, sum(drum.dry_days_ended for drum in given), cost)
        if len(remedies.drums) <= offered:
            break
    for number, change in enumerate(remedies.changes, 1):
        counts = {"worse": change.homes_worse, "not possible": change.homes_left_out}
        words = f"Change {number}. {change.words}: better in {counted(change.homes_better, 'home')}"
        words += "".join(f", {what} in {count:,}" for what, count in counts.items() if count)
        yield Remedy(words, change.dry_days_ended, "not known")


def _averages(plan: Plan, sides: _Sides, money: list[float]) -> Iterator[list[str]]:
    """Yield the rows that compare the average home with its habit."""
    homes = [one.task.household for one in plan.homes]
    kinds = {home.backup.kind for home in homes if home.backup}
    bought = " or ".join(unit for kind, unit in BACKUP_UNITS.items() if kind in kinds)
    totals = {"Dry days a year": _totals(sides, "runs_out", DAYS_PER_YEAR)}
    if any(home.saving for home in homes):
        totals["Days a year of saving water"] = _totals(sides, "saving_days", DAYS_PER_YEAR)
    if kinds:
        totals[f"{bought.capitalize()} a month"] = _totals(sides, "loads_per_month")
    totals["Age of the water, in days"] = _totals(sides, "water_age_days")
    totals["Litres tipped out a day"] = _totals(sides, "litres_discarded_per_day")
    if any(money):
        totals[f"Money for {bought}, {plan.homes[0].home.scenario.currency} a month"] = money
    for title, pair in totals.items():
        means = (total / len(homes) for total in pair)
        yield [title, *(amount(round(mean, 0 if mean >= 10 else 1)) for mean in means)]

"""Read the optimal rule off a solution, whatever the number and order of its bands."""

from functools import cache

import numpy as np

from watertable.model.demand import Floats, chernoff_bound, store_demand
from watertable.model.grid.grid import Grid
from watertable.model.grid.levels import Region, region_of
from watertable.model.schedule import Schedule, Stage
from watertable.model.solver.dry_day_sweep import DryDaySweeper
from watertable.model.solver.solver import Solution
from watertable.model.solver.sweep import Decision, Sweeper, next_true
from watertable.model.tables.dry_days import DayRule, SpellRules
from watertable.model.tables.table import Table, Threshold, Thresholds, fill_level, tidy

_SELDOM = 1e-3
_CELLS, _GUESSED_CELLS = 2000, 400


def optimal_table(solution: Solution, *, whole_tank: bool = False) -> Table:
    """Read off the rule on the solver's grid, and with `whole_tank` at the levels above it too."""
    grid, decisions = solution.grid, solution.decisions
    limit = grid.household.supply.max_litres or np.inf
    high, savings = _above_grid(solution) if whole_tank else (np.empty(0), {})
    levels = np.append(grid.levels, high)
    refills = (_aims(decisions[chain.fresh], solution)[0] for chain in grid.schedule.chains)
    days = []
    for stage in grid.schedule.choices:
        decision = decisions[stage]
        saving, aims = decision.keep - decision.empty - decision.tie, _aims(decision, solution)
        if high.size:
            saving, aims = np.append(saving, savings[stage]), np.append(aims, np.zeros(high.size))
        days.append(_thresholds(levels, saving, aims, grid.household.capacity))
    return Table(
        tuple(_neat(min(level, limit)) for level in refills), tuple(days), grid.schedule.choices
    )


def optimal_spells(solution: Solution) -> SpellRules:
    """Read off where to save and to order, on each day of the dry spell that starts at a stage.

    Days that a spell seldom reaches take the rules of the first spell after an emptying, so that
    most spells are alike and are followed only once. Under uncertainty all days do, since rules
    by age are not optimal for the real mix of homes either.
    """
    grid, household, sweeper = solution.grid, solution.grid.household, solution.sweeper
    assert isinstance(sweeper, DryDaySweeper)

    @cache
    def region(bits: bytes) -> Region:
        flags = np.unpackbits(np.frombuffer(bits, np.uint8), count=grid.levels.size)
        return region_of(flags.astype(bool), grid.step)

    @cache
    def rule(age: int, tomorrow: int) -> DayRule:
        row = sweeper.states[age + 1].index(tomorrow)
        orders, saves = (bits[row] for bits in sweeper.dry_days[age])
        return DayRule(region(orders.tobytes()), tuple(region(s.tobytes()) for s in saves))

    def rules_from(stage: Stage) -> tuple[DayRule, ...]:
        spell = sweeper.chain.spells[stage.phase]
        by_age = 0 if household.uncertainty else np.count_nonzero(spell.lasts >= _SELDOM)
        ages = (day + (stage.age if day < by_age else 0) for day in range(len(spell.states)))
        return tuple(map(rule, ages, spell.states))

    return rules_from


def by_weekday(table: Table, schedule: Schedule) -> Table:
    """Give each weekday its rule after a timely scrub. With a scrub day, nobody counts the age."""
    if schedule.household.scrub_day is None:
        return table
    days = table.by_stage
    timely = {s.phase: days[Stage(s.phase, schedule.days_since_scrub_day(s.phase))] for s in days}
    refills = (
        (fill_level(timely[phase]) if phase in timely else 0.0) or refill
        for phase, refill in enumerate(table.refills)
    )
    return Table(tuple(refills), tuple(timely[stage.phase] for stage in days), table.stages)


def _aims(decision: Decision, solution: Solution) -> Floats:
    """The level to aim for from each level, or 0 to add nothing.

    Where the limit per supply cuts a fill short, the aim is the level at which it would stop.
    """
    filled, to, index = decision.filled, decision.to, np.arange(decision.to.size)
    if solution.sweeper.reach < index[-1]:
        stops = next_true(np.append(filled[1:] >= filled[:-1] - decision.tie, True))
        to = np.where(to == index + int(solution.sweeper.reach), stops[to], to)
    return np.where(to > index, solution.grid.levels[to], 0.0)


def _thresholds(levels: Floats, saving: Floats, aims: Floats, capacity: float | None) -> Thresholds:
    code = np.where(saving > 0, -1.0, aims)
    found = []
    for i in (0, *((code[1:] != code[:-1]).nonzero()[0] + 1).tolist()):
        start = levels[i]
        if i and (saving[i] > 0) != (saving[i - 1] > 0):
            start -= (levels[i] - levels[i - 1]) * saving[i] / (saving[i] - saving[i - 1])
        if i and code[i] == 0 and code[i - 1] == levels[i]:
            continue  # the top-up has reached its level
        found.append(Threshold(_neat(start), None if code[i] < 0 else _neat(code[i])))
    return tidy(found, capacity)


def _neat(litres: float) -> float:
    return float(f"{litres:.14g}")


def _above_grid(solution: Solution) -> tuple[Floats, dict[Stage, Floats]]:
    """Return the levels above the grid and, for each stage, what emptying saves at each.

    A household that follows the rule never gets there, but one may start there. No fill is worth
    making so high, so one coarser sweep settles it, with the solver's values for the lower levels.
    """
    inner, household = solution.grid, solution.grid.household
    # Without a tank, stop at more than can be used before the water must be thrown out.
    usable = chernoff_bound(store_demand(household).over(household.max_days), 1e-6)
    top = household.capacity or max(2 * inner.top, usable)
    if top <= inner.top or not inner.schedule.choices or not solution.sweeper.may_empty_early:
        return np.empty(0), {}
    grid = Grid(inner.schedule, top, _GUESSED_CELLS if household.uncertainty else _CELLS)
    sweeper = _HighSweeper(grid, solution)
    sweeper.sweep(solution.values)
    savings = {s: (d.keep - d.empty - d.tie)[sweeper.high] for s, d in sweeper.decisions.items()}
    return grid.levels[sweeper.high], savings


class _HighSweeper(Sweeper):
    def __init__(self, grid: Grid, solution: Solution) -> None:
        super().__init__(grid, solution.shortage)
        self.inner, self.high = solution, grid.levels > solution.grid.top

    def choose(self, stage: Stage, after: Floats, resets: Floats) -> Floats:
        """Keep or empty without filling. The low levels of `after` take the solver's values."""
        leave, empty = after[0, 0].copy(), resets[stage.phase, 0] + self.emptying
        came: Floats = np.minimum(leave, empty)
        exact = self.inner.decisions[stage]
        low, levels = self.grid.levels[~self.high], self.inner.grid.levels
        came[~self.high] = np.interp(low, levels, np.minimum(exact.keep, exact.empty))
        after[-1, 0, ~self.high] = np.interp(low, levels, exact.missed)
        self.decisions[stage] = exact._replace(keep=leave, empty=empty, tie=1e-13 * leave.max())
        return came[None]

"""Simple tables shaped after BiDS's solution, each with a dial from thrifty to safe."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from watertable.model.demand import Floats
from watertable.model.schedule import Stage
from watertable.model.solver.optimal import by_weekday
from watertable.model.solver.solver import Solution
from watertable.model.tables.table import (
    EMPTY,
    Table,
    Threshold,
    fill_level,
    fill_to,
    one_line,
    tidy,
)

_MOST_OPTIONS = 12


class Dial(NamedTuple):
    """Each higher setting has enough water more often. `guess` is where BiDS would set it."""

    table_at: Callable[[int], Table]
    settings: range
    guess: int


class Lines:
    """`marks` ascend to the brim. From the age `scrub_age` on, every table empties."""

    def __init__(
        self, solution: Solution, optimal: Table, marks: Sequence[float], scrub_age: float
    ) -> None:
        self.solution, self.optimal, self.marks = solution, optimal, marks
        self.schedule, self.scrub_age = solution.grid.schedule, scrub_age
        fresh = [chain.fresh for chain in self.schedule.chains]
        self.stages = [*fresh, *(s for s in self.schedule.choices if not self._empties(s))]
        home = self.schedule.household
        self._has_weekdays_and_count = bool(home.supply.weekdays[1:]) and home.scrub_day is None
        self._regrets = self._regrets_by_mark()
        self.usual = int(self._regrets.sum(axis=0).argmin())
        """The index of the one mark that suits all days best."""

    @property
    def can_step(self) -> bool:
        """Not if the age at which the scrub falls due already depends on the weekday."""
        forced = (s.age for chain in self.schedule.chains for s in (*chain.forced, *chain.last))
        due = min(self.scrub_age, *forced)
        return not self._has_weekdays_and_count or all(stage.age < due for stage in self.stages)

    def single(self) -> Dial:
        """One line for every day."""

        def table_at(index: int) -> Table:
            return one_line(self.schedule, self.marks[index], self._empties)

        return Dial(table_at, range(len(self.marks)), self.usual)

    def stepped(self, lines: int) -> Dial:
        """Each day fills to the brim or to one of so many lines, which all move with the dial."""
        brim = len(self.marks) - 1
        wanted = np.unique(self._regrets.argmin(axis=1))
        options = np.unique(np.linspace(wanted[0], wanted[-1], _MOST_OPTIONS).round().astype(int))
        below_brim = [index for index in options.tolist() if index < brim]
        chosen = min(
            ([*some, brim] for some in combinations(below_brim, min(lines, len(below_brim)))),
            key=lambda indices: self._regrets[:, indices].min(axis=1).sum(),
        )
        picks = np.take(chosen, self._regrets[:, chosen].argmin(axis=1))
        if self._has_weekdays_and_count:
            # Nobody should look up both. A day takes the highest line of any day as old or older.
            ages = np.array([stage.age for stage in self.stages])
            picks = np.where(ages >= ages[:, None], picks, 0).max(axis=1)

        def table_at(shift: int) -> Table:
            moved = np.where(picks == brim, brim, np.clip(picks + shift, 0, brim))
            levels = dict(zip(self.stages, (self.marks[index] for index in moved), strict=True))
            days = (fill_to(levels[s]) if s in levels else EMPTY for s in self.schedule.choices)
            refills = (levels[chain.fresh] for chain in self.schedule.chains)
            return by_weekday(
                Table(tuple(refills), tuple(days), self.schedule.choices), self.schedule
            )

        return Dial(table_at, range(-int(picks.min()), brim - int(picks.min()) + 1), 0)

    def seldom(self) -> Iterator[Dial]:
        """Where each fill has a price: fill to one line, but only from below a lower one."""
        brim, capacity = len(self.marks) - 1, self.marks[-1]
        level = float(np.median([fill_level(day) for day in self.optimal.days] or [0.0]))
        usual = max(int(np.searchsorted(self.marks, level).clip(0, brim)), self.usual)
        for top in dict.fromkeys((brim, *(round(usual * part) for part in (1, 0.85, 0.7, 0.55)))):

            def table_at(index: int, level: float = self.marks[top]) -> Table:
                day = tidy([Threshold(0.0, level), Threshold(self.marks[index], 0.0)], capacity)
                days = (EMPTY if self._empties(s) else day for s in self.schedule.choices)
                return Table(
                    (level,) * len(self.schedule.chains), tuple(days), self.schedule.choices
                )

            yield Dial(table_at, range(top + 1), top // 2)

    def _empties(self, stage: Stage) -> bool:
        return stage.age >= self.scrub_age

    def _regrets_by_mark(self) -> Floats:
        """[day, mark]: what filling to the mark costs, beside the day's best level."""
        levels, decisions = self.solution.grid.levels, self.solution.decisions
        rows = []
        for stage in self.stages:
            filled = decisions[stage].filled
            # Above the solver's grid no fill is worth making, and each litre costs as the last did.
            rise = max(filled[-1] - filled[-2], 0.0) / levels[1]
            above = rise * np.maximum(np.array(self.marks) - levels[-1], 0)
            rows.append(np.interp(self.marks, levels, filled) + above - filled.min())
        regrets = np.array(rows)
        # Rounding must not decide between equals, or the currency would change the advice.
        return np.asarray(np.round(regrets / (regrets.max() or 1.0), 9))

"""Choose the saving line and the order line together, under `best` or a target.

A pair's burden is its dry days plus its saving days at the family's rate of exchange. The frontier
holds, for each number of loads, the allowed pair with the least burden. The choice starts at the
habit's loads, and goes up the frontier while the aim is not reached and the budget allows. Loads
have one price, so counting them is counting money. All figures here are by the year.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from watertable.model.household import Household, Task
from watertable.model.outcomes.cycles import DAYS_PER_YEAR
from watertable.model.outcomes.evaluate import Evaluator, PairOutcomes
from watertable.model.table import WHEN_EMPTY, DryDayRule, Table, habit_rule, one_line

AIM_UNDER_BEST = 0.99
"""The share of days beyond which `best` buys no more loads, whatever the budget."""
FEWEST_DRY_DAYS_ENDED = 2.0
"""A saving line must end so many dry days, or else save a tenth of the loads."""
_FEWEST_LOADS_SAVED = 0.25
"""A tenth of the loads counts only if it is at least so many."""
_HIGHEST_LINE, _ROOM_FOR_A_LOAD = 0.75, 0.75
"""As fractions of the store and of a load."""
_GAIN_KEPT, _DAYS_NOT_WORTH_A_MARK = 0.9, 0.25
"""Lines that need fewer marks keep this share of the dry days ended, or lose only so many days."""
_DEARER_FOR_A_MARK = 1.1
"""Beyond the habit's money, they may take so many times the loads."""
_NEARLY_THE_MOST = 0.005 * DAYS_PER_YEAR
"""Without a budget, an aim that is out of reach gives way to the fewest dry days plus these."""
_MARGIN = 1.01
"""Pairs are compared by quick figures, so they must keep a limit by this factor."""
_BATCH = 5
"""So many more saving lines are evaluated at a time."""


class Pair(NamedTuple):
    """A saving line and an order line in litres, with what they bring in a year."""

    save: float | None
    order: float | None
    dry_days: float
    """The days on which the store runs out."""
    saving_days: float
    loads: float
    burden: float
    figures: PairOutcomes
    """The quick figures that those come from, which are not by the year."""


def highest_lines(household: Household) -> tuple[float, float]:
    """Return the highest saving line and the highest order line that a sheet should have."""
    capacity, load = household.capacity or 0.0, household.load
    highest = _HIGHEST_LINE * capacity
    room = capacity - _ROOM_FOR_A_LOAD * (load.litres if load else 0.0)
    return highest * (1 + 1e-9), max(min(highest, room) * (1 + 1e-9), WHEN_EMPTY)


class Frontier:
    """The pairs of lines at `levels` under one fill table. Each is evaluated when first needed."""

    def __init__(
        self, task: Task, table: Table, evaluator: Evaluator, levels: Sequence[float]
    ) -> None:
        self.task, self.table, self.evaluator = task, table, evaluator
        self.household = household = evaluator.household
        saving, load = household.saving, household.load
        self.load, self.capacity = load, household.capacity or 0.0
        self.chooses_saving = saving is not None and saving.under is None
        self.chooses_order = load is not None and load.under is None
        self.saves = [(saving.under or None) if saving else None]
        self.orders = [(load.under or WHEN_EMPTY) if load else None]
        highest_save, highest_order = highest_lines(household)
        self.saves += [x for x in levels if self.chooses_saving and x <= highest_save]
        self.orders += [x for x in levels if self.chooses_order and x <= highest_order]
        self.most_days = saving.most_days if saving and self.chooses_saving else math.inf
        self.most_dry_days = DAYS_PER_YEAR * (1 - (task.target or AIM_UNDER_BEST))
        self._rate = saving.days_per_dry_day if saving else 1.0
        self._known: dict[DryDayRule, Pair] = {}

    @cached_property
    def habit(self) -> Pair:
        """Filling to the top, never saving, and ordering when empty."""
        table = one_line(self.evaluator.schedule, self.capacity)
        rule = habit_rule(self.household)
        if table == self.table:  # its figures must then be equal to the last digit
            return self.pairs([None], rule.order_under)[0]
        return self._pair(rule, *self.evaluator.of_pairs(table, [rule]))

    @property
    def unaided(self) -> Pair:
        """This table with the habit's lines, or with those that the user fixed."""
        return self.pairs(self.saves[:1], self.orders[0])[0]

    @property
    def is_seldom_dry(self) -> bool:
        """Whether there are too few dry days for any line to be worth a mark."""
        return self.unaided.dry_days < _DAYS_NOT_WORTH_A_MARK and self.reaches(self.unaided)

    @property
    def budget(self) -> float:
        """The most loads that the scenario allows."""
        if not (load := self.load):
            return math.inf
        if load.budget_share is not None:
            return load.budget_share * self.habit.loads
        if load.budget is not None:
            return 12 * load.budget / load.price if load.price else math.inf
        return self.habit.loads if self.task.best and self.chooses_order else math.inf

    def pairs(self, saves: Sequence[float | None], order: float | None) -> list[Pair]:
        """Return several saving lines, each with this order line. One call is quicker than many."""
        rules = [DryDayRule(None, save, order) for save in saves]
        if new := [rule for rule in rules if rule not in self._known]:
            found = map(self._pair, new, self.evaluator.of_pairs(self.table, new))
            self._known |= zip(new, found, strict=True)
        return [self._known[rule] for rule in rules]

    def choose(self, budget: float, most_days: float = math.inf, *, to_aim: bool = True) -> Pair:
        """Return the pair to print for a budget of loads. Without `to_aim`, all of it is used."""
        if self.is_seldom_dry and self._spends(self.unaided) <= budget:
            return self.unaided
        start = min(budget, self.habit.loads) if self.chooses_order and to_aim else budget
        pairs = self.within(start, most_days)
        *_, best = least_burdens(pairs)
        if budget == start or self.reaches(best):
            return self._with_fewest_marks(best, pairs, keeps_aim=self.task.target is not None)
        # The short search is enough, unless a later pair displaces the one that ended it.
        for is_short in (True, False):
            pairs = self.within(budget, most_days, to_aim=is_short)
            above = [best, *self._above_the_habit(pairs)]
            if any(map(self.reaches, above)):
                break
        best = next(filter(self.reaches, above), above[-1])
        if budget == math.inf and not self.reaches(best):
            # A pair off the frontier may still reach the aim, by saving on more days.
            enough = min(pair.dry_days for pair in above) + _NEARLY_THE_MOST
            nearly = next(pair for pair in above if pair.dry_days <= enough)
            best = next(filter(self.reaches, pairs), nearly)
        most = max(_DEARER_FOR_A_MARK * self._spends(best), start)
        others = (pair for pair in pairs if self._spends(pair) <= most)
        return self._with_fewest_marks(best, others, keeps_aim=True)

    def within(self, budget: float, most_days: float, *, to_aim: bool = False) -> list[Pair]:
        """Return the useful pairs in a budget, the fewest loads first; or else the cheapest one.

        Loads rise with the order line and fall with the saving line. So as the order line rises,
        the low saving lines pass the budget first, and are not tried again. With `to_aim`, the
        search also ends a little beyond the first point of the frontier that reaches the aim.
        """
        found, unaided = list[Pair](), self.unaided
        may_gain = unaided.dry_days >= FEWEST_DRY_DAYS_ENDED or unaided.loads >= _FEWEST_LOADS_SAVED
        saves = self.saves if may_gain or budget != self.habit.loads else self.saves[:1]
        most_days, limit, low, high = min(most_days, self.most_days), budget, 1, 1 + 2 * _BATCH
        for order in [None] * (self.chooses_order and budget < self.habit.loads) + self.orders:
            while True:
                without, *saving = self.pairs([saves[0], *saves[low:high]], order)
                column = [without, *(x for x in saving if _may_save(x, without, most_days))]
                known = found + column
                useful = [x for x in saving if self._is_useful(x, known, budget, most_days)]
                if high >= len(saves) or len(useful) < len(saving):
                    break
                high += _BATCH
            found = sorted(known, key=lambda pair: (self._spends(pair), pair.burden))
            if to_aim and (aim := next(filter(self.reaches, self._above_the_habit(found)), None)):
                limit = min(budget, _DEARER_FOR_A_MARK * self._spends(aim))
            too_dear = sum(self._spends(pair) > limit for pair in useful)
            if too_dear == len(useful) and self._spends(without) > limit:
                break
            low, high = low + too_dear, low + len(useful) + 2
        return [pair for pair in found if self._spends(pair) <= budget] or found[:1]

    def reaches(self, pair: Pair) -> bool:
        """Tell whether a pair reaches the aim."""
        return pair.dry_days * _MARGIN <= self.most_dry_days

    def needs_more_saving_days(self, order: float | None) -> bool:
        """Tell whether the saving line of least burden would pass `saving.most_days`."""
        if self.most_days == math.inf or self.unaided.dry_days * self._rate <= self.most_days:
            return False
        least = min(self.pairs(self.saves, order), key=lambda pair: pair.burden)
        return least.saving_days * _MARGIN > self.most_days

    def _pair(self, rule: DryDayRule, got: PairOutcomes) -> Pair:
        dry, saving = DAYS_PER_YEAR * got.runs_out, DAYS_PER_YEAR * got.saving_days
        loads = 12 * got.loads_per_month if self.load else 0.0
        return Pair(*rule[1:], dry, saving, loads, round(dry + saving / self._rate, 6), got)

    def _above_the_habit(self, pairs: list[Pair]) -> list[Pair]:
        return [pair for pair in least_burdens(pairs) if self._spends(pair) > self.habit.loads]

    def _is_useful(self, pair: Pair, others: list[Pair], budget: float, most_days: float) -> bool:
        """Tell whether its saving days alone are no reason to pass over a pair, and those above."""
        loads = max(self._spends(pair), min(budget, self.habit.loads))
        least = min((x.burden for x in others if self._spends(x) <= loads), default=math.inf)
        return pair.saving_days <= min(most_days, self._bearable(least) * self._rate)

    def _bearable(self, least: float) -> float:
        """Return the most burden of a pair with fewer marks. It keeps a third of the gain."""
        return max(least, (least + 2 * self.unaided.burden) / 3) + _DAYS_NOT_WORTH_A_MARK

    def _spends(self, pair: Pair) -> float:
        """Ordering when empty is the habit's own rule, so the habit's money always allows it."""
        if pair.order == WHEN_EMPTY and self.chooses_order:
            return min(pair.loads * _MARGIN, self.habit.loads)
        return pair.loads * _MARGIN

    def _with_fewest_marks(self, best: Pair, others: Iterable[Pair], *, keeps_aim: bool) -> Pair:
        """Prefer lines that need no mark, or one for both, if they end nearly as many dry days."""
        ended = abs(self.unaided.dry_days - best.dry_days)
        most = best.dry_days + max((1 - _GAIN_KEPT) * ended, _DAYS_NOT_WORTH_A_MARK)
        if keeps_aim and self.reaches(best):
            most = min(most, self.most_dry_days / _MARGIN)
        burden = self._bearable(best.burden)
        seen = {None, WHEN_EMPTY, *self.task.landmarks, self.saves[0], self.orders[0]}

        def marks(pair: Pair) -> int:
            return len({pair.save, pair.order} - seen)

        simpler = (
            pair
            for pair in others
            if marks(pair) < marks(best) and pair.dry_days <= most and pair.burden <= burden
        )
        return min(simpler, key=lambda pair: (marks(pair), pair.burden), default=best)


def least_burdens(by_loads: Iterable[Pair]) -> Iterator[Pair]:
    """Yield the frontier: each pair that has less burden than all that come before it."""
    least = math.inf
    for pair in by_loads:
        if pair.burden < least:
            least = pair.burden
            yield pair


def _may_save(pair: Pair, without: Pair, most_days: float) -> bool:
    """Tell whether a saving line keeps the limit on its days, and gains enough to be printed."""
    ends_dry_days = without.dry_days - pair.dry_days >= FEWEST_DRY_DAYS_ENDED
    saves_money = without.loads - pair.loads >= max(0.1 * without.loads, _FEWEST_LOADS_SAVED)
    return pair.saving_days * _MARGIN <= most_days and (ends_dry_days or saves_money)

"""Step through one dry spell day by day, saving and ordering by given rules.

A spell acts linearly on the distribution of the level at its start, and the distributions that a
table produces are all mixtures of very few. So each spell keeps an orthonormal basis of the starts
that it has met, steps only that basis through its days, and answers any start by a weighted sum.

The order state says where a load is: 0 means that none is on its way, and k that one arrives on
the kth morning from now.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from watertable.model.demand import Floats
from watertable.model.grid.grid import Grid
from watertable.model.grid.levels import add_raised, holds, weights_of
from watertable.model.outcomes.water import Water
from watertable.model.tables.dry_days import DayRule

_TOLERANCE, _NEGLIGIBLE = 1e-4, 1e-8
"""A start is taken as a mixture of the basis if it differs by less than this, in sum over levels:
relative to its own size, and absolutely."""
MASS, CARRIED_AGE, ADDED_AGE = 0, 1, 2
"""The rows that are stepped: the chance; what becomes of each day of age that the water had at
the start; and the age that it gains during the spell. Both ages are multiplied by the chance."""


class DailySums(NamedTuple):
    """Expectations on each day of a spell, were it to last. Each is indexed by [row, day, home]."""

    enough: Floats
    short: Floats
    drawn: Floats
    left: Floats
    saving: Floats
    loads: Floats


class Response(NamedTuple):
    """What a spell does to one distribution of its basis."""

    daily: Floats
    """The `DailySums`, as one array."""
    ends: Floats
    """The chance of each length and level at the end, indexed by [row, length, home, level]."""
    end_totals: Floats
    """The chance and the litres of those ends, indexed by [chance or litres, length, home]."""


class SteppedSpell:
    """A dry spell with a rule for each day. `chances` are those of its ending on day 1, 2, ...

    Without `tracks_age`, only the row MASS is stepped, which takes a third of the time.
    """

    def __init__(
        self, grid: Grid, chances: Sequence[float], rules: Sequence[DayRule], *, tracks_age: bool
    ) -> None:
        self.grid, self.rules, self.rows = grid, rules, 3 if tracks_age else 1
        self.lengths = np.flatnonzero(chances) + 1
        self.chances = np.asarray(chances)[self.lengths - 1]
        self.lasts: Floats = np.cumsum(chances[::-1])[::-1]
        """The chance that the spell includes day 0, 1, and so on."""
        # A rare home counts for little in any mean, so it may be less exact.
        weights = grid.homes.weights
        self._tolerances = _TOLERANCE * np.minimum(weights.max() / weights, 100)
        self._basis: list[Floats] = []
        self._responses: list[Response] = []
        self._weights = lru_cache(None)(lambda region: weights_of(region, grid.levels))

    def mixture(self, water: Water) -> list[tuple[Floats, Response]]:
        """Return the responses that make up this start's, each with its weights.

        The weights are indexed by [chance or chance × age, home].
        """
        starts = self._by_kind_of_day(water)[: min(self.rows, 2)]
        weights, rest = list[Floats](), starts
        allowed = self._tolerances * abs(starts).sum(axis=-1) + _NEGLIGIBLE
        while len(weights) < len(self._basis) or self._extend(rest, allowed):
            vector = self._basis[len(weights)]
            weights.append(np.vecdot(rest, vector))
            rest = rest - weights[-1][..., None] * vector
        # What is left over must not count as lost, or the error would grow from spell to spell.
        whole, lost = starts.sum(axis=-1), rest.sum(axis=-1)
        scale = np.divide(whole, whole - lost, np.ones(whole.shape), where=whole > 10 * abs(lost))
        return list(zip((scale * weight for weight in weights), self._responses, strict=True))

    def may_order_at(self, litres: float) -> bool:
        """Tell whether a tank that stands at this level orders a load on some day."""
        return any(holds(rule.orders, litres) for rule in set(self.rules[1:]))

    def _by_kind_of_day(self, water: Water) -> Floats:
        """Return the levels on an ordinary day, then those on a saving day, along one axis."""
        region = self.rules[0].saves[0]
        saving = Water(self.grid, water.spread * self._weights(region))
        kinds = Water(self.grid, water.spread - saving.spread), saving
        for litres, mass in water.points.items():
            kinds[holds(region, litres)].put(litres, mass)
        return np.concatenate([kind.on_grid() for kind in kinds], axis=-1)

    def _extend(self, rest: Floats, allowed: Floats) -> bool:
        """Add to the basis what it does not explain, if that is too much, and say if it was."""
        for row, is_too_large in zip(rest, abs(rest).sum(axis=-1) > allowed, strict=True):
            if is_too_large.any():
                length = np.linalg.norm(row, axis=-1, keepdims=True)
                # In a home that the basis explains already, the rest is mere rounding error.
                matters = length > _NEGLIGIBLE / row.shape[-1]
                self._basis.append(np.divide(row, length, np.zeros(row.shape), where=matters))
                self._responses.append(self._step_through(self._basis[-1]))
                return True
        return False

    def _step_through(self, start: Floats) -> Response:
        """Working arrays are indexed by [kind of day, row, order state, home, level]."""
        grid, day = self.grid, self.grid.one_day
        kinds, homes, size = day.enough.shape
        tables = np.stack((day.enough, day.short, grid.levels - day.left, day.left), axis=-1)
        movers = day.kernels.conj()[:, None, None]
        today = np.zeros((kinds, self.rows, len(self.rules[0].saves), homes, size))
        today[:, :ADDED_AGE, 0] = start.reshape(homes, 2, size).swapaxes(0, 1)[:kinds, None]
        daily = np.zeros((len(DailySums._fields), self.rows, len(self.rules), homes))
        sums, ends = DailySums(*daily), list[Floats]()
        for number in range(len(self.rules)):
            levels = today.sum(axis=2)
            daily[:4, :, number] = (levels.swapaxes(1, 2) @ tables).sum(axis=0).T
            sums.saving[:, number] = levels[1:].sum(axis=(0, -1))
            morning = day.transform.mass((movers * day.transform.of_mass(today)).sum(axis=0))
            morning[ADDED_AGE:] += morning[MASS]
            if number + 1 in self.lengths:
                ends.append(self.chances[len(ends)] * morning.sum(axis=1))
            if number + 1 < len(self.rules):
                idle = today[:, MASS, 0]
                ran_out = (idle[..., 0] + np.vecdot(idle[..., 1:], 1 - day.enough[..., 1:])).sum(0)
                today, loads = self._decide(morning, ran_out, self.rules[number + 1])
                sums.loads[MASS, number + 1] = loads
        stacked = np.stack(ends, axis=1)
        totals = np.array([stacked[MASS].sum(axis=-1), stacked[MASS] @ grid.levels])
        return Response(daily, stacked, totals)

    def _decide(self, morning: Floats, ran_out: Floats, rule: DayRule) -> tuple[Floats, Floats]:
        """Order, take delivery, and choose the kind of day. Also return the chance of a load.

        `ran_out` is the chance of an empty tank with no order, which grid level 0 overstates.
        """
        grid, backup = self.grid, self.grid.household.backup
        ordered = morning[:, 0] * self._weights(rule.orders)
        if rule.orders[:1] and rule.orders[0] < 0.49 * grid.step:
            in_cell = 2 * rule.orders[0] / grid.step
            ordered[MASS, :, 0] = ran_out + in_cell * (ordered[MASS, :, 0] - ran_out)
        morning[:, 0] -= ordered
        if morning.shape[1] > 1:
            delivered = morning[:, 1].copy()
            morning[:, 1:-1], morning[:, -1] = morning[:, 2:], ordered
        else:
            delivered = ordered
        saving = morning * np.array([self._weights(region) for region in rule.saves])[:, None]
        today = np.array((morning - saving, saving)) if grid.household.saving else morning[None]
        loads = delivered[MASS].sum(axis=-1)
        if backup:
            delivered[CARRIED_AGE:] *= grid.levels / np.minimum(
                grid.levels + backup.litres, grid.top
            )
            # A load in an empty tank leaves an exact level, so the day is chosen before the rise.
            lower = tuple(x - backup.litres if x <= grid.top else np.inf for x in rule.saves[0])
            saving = delivered * self._weights(lower)
            for kind, mass in zip(today, (delivered - saving, saving), strict=False):
                add_raised(mass, backup.litres / grid.step, kind[:, 0])
        return today, loads

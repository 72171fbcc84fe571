"""What a family knows each morning about its supply, as a Markov chain that steps by days.

With fixed gaps it knows the day of the rota and, where misses come in runs, whether the last due
supply was missed. With irregular gaps it knows only the days since water came.
"""

from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from watertable.model.demand import Floats
from watertable.model.household import Supply

_NEGLIGIBLE = 1e-5
"""A dry spell that is less likely than this to have lasted so long is taken to end."""


class DrySpell(NamedTuple):
    """The days from a supply, which is day 0, until water next comes."""

    states: tuple[int, ...]
    """The supply state on the morning of day 1, 2, and so on."""
    lengths: NDArray[np.intp]
    """The days on which water may next come."""
    chances: Floats
    """The chance of each of those lengths."""
    lasts: Floats
    """The chance that the spell includes day 0, 1, and so on."""


class SupplyStates(NamedTuple):
    """The first three fields are indexed by the state on a morning."""

    arrives: list[float]
    """The chance that water comes today."""
    phase: list[int]
    """The phase of the supply that is due today, or next."""
    if_dry: list[int]
    """Tomorrow's state if no water comes today."""
    spells: list[DrySpell]
    """The dry spell that follows a supply in each phase."""


@lru_cache(maxsize=64)
def supply_states(supply: Supply) -> SupplyStates:
    """Return the chain for a supply of any form."""
    states, firsts = _by_days_since_water(supply) if supply.irregular else _by_rota(supply)
    for state in firsts:
        path, lasts = [], [1.0]
        while lasts[-1]:
            goes_on = lasts[-1] * (1 - states.arrives[state])
            lasts.append(goes_on if goes_on >= _NEGLIGIBLE else 0.0)
            path.append(state)
            state = states.if_dry[state]
        ends = -np.diff(lasts)
        days = np.flatnonzero(ends)
        states.spells.append(DrySpell(tuple(path), days + 1, ends[days], np.array(lasts[:-1])))
    return states


def _by_rota(supply: Supply) -> tuple[SupplyStates, list[int]]:
    """Return the chain without its spells, and the state on the morning after each phase."""
    *due_days, period = accumulate(supply.gaps, initial=0)
    chances, states = supply.arrival_chances, SupplyStates([], [], [], [])
    for outage_state, chance in enumerate(chances):
        for day in range(period):
            is_due = day in due_days
            states.arrives.append(chance * is_due)
            states.phase.append(sum(due < day for due in due_days) % len(due_days))
            tomorrow = len(chances) - 1 if is_due else outage_state
            states.if_dry.append(tomorrow * period + (day + 1) % period)
    firsts = [(day + 1) % period for day in due_days]
    if supply.hours:  # a day of supply then differs from a miss, so its morrow is a state apart
        for by_state in states[:3]:
            by_state.extend([by_state[state] for state in firsts])  # type: ignore[misc]
        firsts = list(range(len(states.phase)))[-len(firsts) :]
    return states, firsts


def _by_days_since_water(supply: Supply) -> tuple[SupplyStates, list[int]]:
    chances = _days_to_water(supply)[1:]
    lasted = np.cumsum(chances[::-1])[::-1]
    count = int(np.count_nonzero(lasted >= _NEGLIGIBLE))
    arrives = [*(chances / lasted)[: count - 1].tolist(), 1.0]
    return SupplyStates(arrives, [0] * count, [*range(1, count), count - 1], []), [0]


def _days_to_water(supply: Supply) -> Floats:
    """Return the chance of each length of dry spell. Every miss adds another gap."""
    days, weights = zip(*supply.irregular, strict=True)
    gap, chances = np.bincount(days, weights), supply.arrival_chances
    came, missed = chances[0] * gap, (1 - chances[0]) * gap
    while missed.sum() > _NEGLIGIBLE / 10:
        due = np.convolve(missed, gap)
        came, missed = np.pad(came, (0, gap.size - 1)) + chances[-1] * due, (1 - chances[-1]) * due
    return np.asarray(came + missed)

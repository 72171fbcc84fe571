"""Choose the sheets to print: a set cover, with a limit on its size."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from watertable.errors import WatertableError
from watertable.model.demand import Floats

_SHEET_COST = 0.01
"""Far below any home's `gain`, so that serving a home comes before saving a sheet."""


class Need(NamedTuple):
    """The sheets, by their codes, that one home could get."""

    serving: frozenset[str]
    fallbacks: frozenset[str] = frozenset()
    """Sheets that are safe for it, but lack the gain of those that serve it."""
    gain: float = 1.0
    """What it loses by getting a fallback, in lines earned. It is at least 1."""


def choose_sheets(
    needs: Iterable[Need], effort: Mapping[str, int], most: int, kept: Collection[str] = ()
) -> list[str]:
    """Keep as much gain as `most` sheets can, then use the fewest, and then the least `effort`.

    `effort` names every sheet. The limit gives way if the `kept` sheets, together with a safe one
    for every home, are more.
    """
    gains = defaultdict[Need, float](float)
    for need in needs:
        gains[need._replace(gain=1.0)] += need.gain
    codes = list(effort)
    serves = _holds([need.serving for need in gains], codes)
    is_safe = _holds([need.serving | need.fallbacks for need in gains], codes)
    is_kept = _holds([kept], codes)[0]
    forced = _cheapest(np.ones(len(codes)), is_kept, LinearConstraint(is_safe, lb=1)).sum()
    # After a variable for each sheet comes one for each need, which is 1 if it gets a fallback.
    falls_back, none = np.eye(len(gains)), np.zeros(len(gains))
    efforts = np.array(list(effort.values())) / (1 + sum(effort.values()))
    taken = _cheapest(
        np.r_[_SHEET_COST * (1 + efforts), list(gains.values())],
        np.r_[is_kept, none],
        LinearConstraint(np.c_[is_safe, 0 * falls_back], lb=1),
        LinearConstraint(np.c_[serves, falls_back], lb=1),
        LinearConstraint(np.r_[np.ones(len(codes)), none], ub=max(most, forced)),
    )
    return [code for code, is_taken in zip(codes, taken, strict=False) if is_taken]


def fewest_serving(needs: Iterable[Need]) -> int:
    """Return the fewest sheets with which no home would get a fallback."""
    sets = list({need.serving for need in needs})
    serves = _holds(sets, sorted(frozenset[str]().union(*sets)))
    ones = np.ones(serves.shape[1])
    return int(_cheapest(ones, 0 * ones, LinearConstraint(serves, lb=1)).sum())


def _holds(sets: Sequence[Collection[str]], codes: Sequence[str]) -> Floats:
    """Return 1 or 0 by [set, code]."""
    found = [[code in some for code in codes] for some in sets]
    return np.array(found, float).reshape(len(sets), len(codes))


def _cheapest(costs: Floats, lowest: Floats, *constraints: LinearConstraint) -> Floats:
    bounds, exactly = Bounds(lowest, 1), {"mip_rel_gap": 1e-9}
    found = milp(costs, constraints=constraints, integrality=1, bounds=bounds, options=exactly)
    if not found.success:
        raise WatertableError(f"The sheets could not be chosen: {found.message}")
    return np.asarray(np.round(found.x))

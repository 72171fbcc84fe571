"""The fewest sheets among which every home finds one that serves it."""

from collections.abc import Collection, Iterable

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from watertable.errors import WatertableError
from watertable.programme.plan.sheets import PlanSheet


def fewest(options: Iterable[Collection[PlanSheet]]) -> list[PlanSheet]:
    """A set cover, given the sheets that serve each home.

    Among covers of one size, the one with the least marking wins: fewest lines, then fewest folds.
    """
    options = list(options)
    sheets = list(dict.fromkeys(sheet for serving in options for sheet in serving))
    if not sheets:
        return []
    column = {sheet: number for number, sheet in enumerate(sheets)}
    serves = np.zeros((len(options), len(sheets)))
    for row, serving in enumerate(options):
        serves[row, [column[sheet] for sheet in serving]] = 1
    every_home = LinearConstraint(np.unique(serves, axis=0), lb=1)
    ones = np.ones(len(sheets))
    size = _cheapest(ones, [every_home]).sum()
    marking_effort = np.array([sheet.marking_effort for sheet in sheets]) @ (20.0 * size, 1)
    taken = _cheapest(marking_effort, [every_home, LinearConstraint(ones, ub=size)])
    return [sheet for sheet, is_taken in zip(sheets, taken, strict=True) if is_taken]


def _cheapest(costs: np.ndarray, constraints: list[LinearConstraint]) -> np.ndarray:
    found = milp(costs, constraints=constraints, integrality=1, bounds=Bounds(0, 1))
    if not found.success:
        raise WatertableError(f"The sheets could not be chosen: {found.message}")
    return np.asarray(found.x > 0.5)

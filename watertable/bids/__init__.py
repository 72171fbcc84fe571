"""Binary Dynamic Search (BiDS) for discounted control problems with resets.

This package knows nothing of water. Describe a finite problem with `ResetProblem` and call
`solve`, or bring a sweep of your own to `search`.
"""

from watertable.bids.fixed_point import (
    AssumptionError,
    ConvergenceError,
    FixedPoint,
    Method,
    Sweep,
    search,
)
from watertable.bids.general import ResetProblem, ResetSolution, solve

__all__ = [
    "AssumptionError",
    "ConvergenceError",
    "FixedPoint",
    "Method",
    "ResetProblem",
    "ResetSolution",
    "Sweep",
    "search",
    "solve",
]

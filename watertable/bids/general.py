"""The paper's general reset problem, on finite sets of states, controls and noise.

With v for the cost from the reset state ζ, one sweep runs back from age k:

    V(x, k) = v + E s(x, k, w)
    V(x, t) = min{ v + E s(x, t, w),  min_u E[ g(x, t, u, w) + γ V(h(x, t, u, w), t + 1) ] }
    Υ(v)    = min_u E[ g(ζ, 0, u, w) + γ V(h(ζ, 0, u, w), 1) ]
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from watertable.bids.fixed_point import AssumptionError, Floats, Method, Sweep, search

Ints = NDArray[np.intp]


@dataclass(frozen=True, eq=False, kw_only=True)
class ResetProblem:
    """States, controls and noise are each a list of numbers, or of equally long vectors.

    The three functions are called once for each age t, with arrays that broadcast over
    (state, control, noise). A vector's components are on the last axis: `x[..., 0]`.
    """

    states: ArrayLike
    controls: ArrayLike
    noise: ArrayLike
    probabilities: ArrayLike | None = None
    """One for each value of the noise, summing to 1; equal by default."""
    dynamics: Callable[[Any, int, Any, Any], ArrayLike]
    """h(x, t, u, w): the next state, which must be one of `states`."""
    stage_cost: Callable[[Any, int, Any, Any], ArrayLike]
    """g(x, t, u, w) ≥ 0. Infinity forbids a control."""
    reset_cost: Callable[[Any, int, Any], ArrayLike]
    """s(x, t, w) ≥ 0, finite."""
    reset_state: ArrayLike
    """ζ: the one of `states` in which a reset leaves the system."""
    max_age: int
    """k: the age, in steps, at which a reset is forced."""
    discount: float
    """γ: the discount factor for one step, at least 0 and under 1."""


@dataclass(frozen=True, eq=False)
class ResetSolution:
    """Arrays are indexed by [age, state], for ages 0 to k."""

    reset_value: float
    """J0: the least expected discounted cost from the reset state."""
    values: Floats
    resets: NDArray[np.bool_]
    controls: Ints
    """An index into the problem's controls; after a reset, the control to apply at ζ."""
    error_bound: float
    """On `reset_value` and on every entry of `values`."""
    sweeps: int


def solve(
    problem: ResetProblem, *, tolerance: float | None = None, method: Method = "bids"
) -> ResetSolution:
    """Solve by BiDS. On a tie, going on comes before a reset, and an earlier control first.

    `tolerance` (in the unit of the problem's costs) and `method` are as for `search`.
    """
    tables = _Tables(problem)
    found = search(
        lambda v: tables.sweep(v[0])[0],
        upper=tables.upper(),
        modulus=problem.discount,
        tolerance=tolerance,
        method=method,
    )
    _, values, resets, controls = tables.sweep(found.value[0])
    value = float(found.value[0])
    return ResetSolution(value, values, resets, controls, found.error_bound, found.sweeps)


class _Tables:
    """The problem's functions, checked and tabulated for every age."""

    def __init__(self, problem: ResetProblem) -> None:
        k, self.gamma = problem.max_age, problem.discount
        if not isinstance(k, int | np.integer) or k < 1:
            raise AssumptionError(f"max_age must be a whole number, at least 1, not {k!r}.")
        if not 0 <= self.gamma < 1:
            raise AssumptionError(f"discount must be at least 0 and below 1, not {self.gamma}.")
        states, controls, noise = (
            _points(getattr(problem, name), name) for name in ("states", "controls", "noise")
        )
        self.chances = _chances(problem.probabilities, len(noise))
        shape = (len(states), len(controls), len(noise))
        x, u, w = states[:, None, None], controls[None, :, None], noise[None, None, :]
        index = _StateIndex(states)
        self.zeta = int(index.find(problem.reset_state, (), "reset_state"))
        self.stage, self.next, self.reset = [], [], []
        for t in range(k + 1):
            reset = _costs(problem.reset_cost(x, t, w), (shape[0], 1, shape[2]), "reset_cost", t)
            if not np.isfinite(reset).all():
                raise AssumptionError(f"reset_cost must be finite, but at age {t} it is not.")
            self.reset.append(reset[:, 0] @ self.chances)
        for t in range(k):
            stage = _costs(problem.stage_cost(x, t, u, w), shape, "stage_cost", t)
            possible = self.chances > 0
            self.stage.append(stage[..., possible] @ self.chances[possible])
            used = np.isfinite(self.stage[t][..., None]) & possible
            moved = problem.dynamics(x, t, u, w)
            self.next.append(index.find(moved, shape, f"dynamics at age {t}", used))

    def upper(self) -> float:
        """The cost of resetting at every step."""
        after = self.reset[1][self.next[0][self.zeta]] @ self.chances
        best = float((self.stage[0][self.zeta] + self.gamma * after).min())
        if best == np.inf:
            raise AssumptionError("Every control is forbidden at the reset state, at age 0.")
        return best / (1 - self.gamma)

    def sweep(self, v: float) -> tuple[Sweep, Floats, NDArray[np.bool_], Ints]:
        values = v + np.array(self.reset)
        resets = np.ones(values.shape, dtype=bool)
        controls = np.zeros(values.shape, dtype=np.intp)
        rows, slope = np.arange(values.shape[1]), np.ones(values.shape[1])
        for t in reversed(range(len(self.stage))):
            options = self.stage[t] + self.gamma * (values[t + 1][self.next[t]] @ self.chances)
            controls[t] = options.argmin(axis=1)
            going_on = options[rows, controls[t]]
            resets[t] = values[t] < going_on
            if t == 0:
                resets[0, self.zeta] = False
            values[t] = np.where(resets[t], values[t], going_on)
            later = slope[self.next[t][rows, controls[t]]] @ self.chances
            slope = np.where(resets[t], 1.0, self.gamma * later)
        controls[resets] = controls[0, self.zeta]
        return Sweep(values[0, self.zeta], slope[self.zeta]), values, resets, controls


class _StateIndex:
    """Finds points among the states, forgiving floating-point dust."""

    def __init__(self, states: NDArray[Any]) -> None:
        from scipy.spatial import KDTree

        self.shape = states.shape[1:]
        points = states.reshape(len(states), -1).astype(float)
        self.scale = np.where(np.ptp(points, axis=0) > 0, np.ptp(points, axis=0), 1.0)
        self.tree = KDTree(points / self.scale)
        if self.tree.query_pairs(1e-9):
            raise AssumptionError("states lists the same state twice.")

    def find(self, points: ArrayLike, shape: tuple[int, ...], name: str, used: Any = True) -> Ints:
        flat = _broadcast(points, shape + self.shape, name).reshape(-1, self.scale.size)
        finite = np.asarray(np.isfinite(flat).all(axis=1))
        distance, found = self.tree.query(np.where(finite[:, None], flat, 0) / self.scale)
        stray = ((distance > 1e-9) | ~finite) & np.broadcast_to(used, shape).ravel()
        if stray.any():
            point = flat[stray.argmax()].reshape(self.shape).tolist()
            raise AssumptionError(
                f"{name} gives {point}, which is not one of the states. "
                "Add it to them, or round and clip to them."
            )
        return np.asarray(found, dtype=np.intp).reshape(shape)


def _points(points: ArrayLike, name: str) -> NDArray[Any]:
    try:
        array = np.asarray(points)
        if array.ndim and array.size and np.isfinite(array).all():
            return array
    except (TypeError, ValueError):
        pass
    raise AssumptionError(f"{name} must be a list of finite numbers, or of equally long vectors.")


def _chances(probabilities: ArrayLike | None, count: int) -> Floats:
    chances = np.full(count, 1 / count) if probabilities is None else np.asarray(probabilities)
    if chances.shape != (count,) or (chances < 0).any() or not abs(chances.sum() - 1) <= 1e-9:
        raise AssumptionError(f"probabilities must be {count} non-negative numbers that sum to 1.")
    return np.asarray(chances / chances.sum(), dtype=float)


def _broadcast(values: ArrayLike, shape: tuple[int, ...], name: str) -> Floats:
    try:
        return np.broadcast_to(np.asarray(values, dtype=float), shape)
    except (TypeError, ValueError):
        raise AssumptionError(f"{name} must give numbers that broadcast to {shape}.") from None


def _costs(values: ArrayLike, shape: tuple[int, ...], name: str, age: int) -> Floats:
    costs = _broadcast(values, shape, name)
    if not (costs >= 0).all():
        raise AssumptionError(
            f"{name} must never be negative or NaN, but at age {age} it gives {costs.min()}. "
            "Adding one constant to every stage cost changes no decision."
        )
    return costs

"""The search for the reset value: the fixed point of Υ.

A sweep takes a guess v of the cost from the reset state and returns Υ(v), the best cost from
that state if every later reset is worth v. Υ is monotone and concave, and its slope is at most
β < 1. So one sweep, with residual ρ = Υ(v) − v, brackets the fixed point:

    Υ(v) + β/(1 − β)·min(ρ, 0)  ≤  v*  ≤  Υ(v) + β/(1 − β)·max(ρ, 0).

In particular v < Υ(v) puts v* above v, so it is the lower bound that moves. (The paper's
pseudocode moves the upper one.) With several reset states v is a vector, and the minimum and
maximum run over its entries.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray


class AssumptionError(ValueError):
    """The problem breaks an assumption that the error bound rests on."""


class ConvergenceError(ArithmeticError):
    """The search could not reach its tolerance. `error_bound` is what it did reach."""

    def __init__(self, message: str, error_bound: float = float("inf")) -> None:
        super().__init__(message)
        self.error_bound = error_bound


Floats = NDArray[np.float64]
Method = Literal["bids", "bisect"]

_ROUNDING = 16 * float(np.finfo(float).eps)
"""The relative error allowed for in each computed Υ(v)."""
_DEFAULT_TOLERANCE = 1e-9
_MOST_SWEEPS = 2000


class Sweep(NamedTuple):
    """What a sweep returns."""

    value: ArrayLike
    """Υ(v): one number for each reset state."""
    slope: ArrayLike | None = None
    """dΥ_i/dv_j, n by n: the expected discount factor at the next reset. Optional if n = 1."""


@dataclass(frozen=True, eq=False)
class FixedPoint:
    """The reset value that a search found, and how closely."""

    value: Floats
    """One entry for each reset state. Each is within `error_bound` of the fixed point."""
    error_bound: float
    brackets: tuple[tuple[float, float], ...]
    """The first entry's lower and upper bound after each sweep."""

    @property
    def sweeps(self) -> int:
        return len(self.brackets)


def search(
    sweep: Callable[[Floats], Sweep],
    *,
    upper: ArrayLike,
    modulus: float,
    tolerance: float | None = None,
    method: Method = "bids",
    guess: ArrayLike | None = None,
) -> FixedPoint:
    """Find v = Υ(v) between 0 and `upper`, or raise ConvergenceError.

    Args:
        sweep: Takes v, with one entry for each of the n reset states, and returns Υ(v).
        upper: A bound on the fixed point, in the unit of cost: a number, or n of them.
        modulus: β, at least 0 and under 1. The discount factor always serves.
        tolerance: The error allowed, in the unit of cost; by default about 1e-9 of the value.
        method: "bids" steps inside the bracket by Newton's method, or by secants if the sweep
            gives no slope. "bisect" halves the bracket.
        guess: Where "bids" starts, shaped as `upper`; by default the bracket's middle.
    """
    high = np.atleast_1d(np.array(upper, dtype=float))
    if not 0 <= modulus < 1:
        raise AssumptionError(f"The modulus must be at least 0 and below 1, not {modulus}.")
    if high.ndim != 1 or not np.all(np.isfinite(high) & (high >= 0)):
        raise AssumptionError("`upper` must be a finite, non-negative number or vector.")
    if tolerance is not None and not 0 < tolerance < math.inf:
        raise AssumptionError(f"The tolerance must be above 0 and finite, not {tolerance}.")
    if method not in ("bids", "bisect"):
        raise ValueError(f'The method must be "bids" or "bisect", not {method!r}.')
    state = _Search(sweep, high, modulus, tolerance)
    if method == "bids":
        _step(state, high / 2 if guess is None else np.clip(np.asarray(guess, float), 0, high))
    elif high.size == 1:
        _halve(state)
    else:
        _halve_first_entry(state)
    return FixedPoint((state.low + state.high) / 2, state.bound, tuple(state.brackets))


class _Search:
    """The bracket, and the sweeps that have narrowed it."""

    def __init__(
        self, sweep: Callable[[Floats], Sweep], high: Floats, beta: float, tolerance: float | None
    ) -> None:
        self.sweep, self.beta, self.tolerance = sweep, beta, tolerance
        self.low, self.high = np.zeros_like(high), high
        self.floor = 1e-7 * float(high.max()) * (1 - beta)  # for a value that is all but 0
        self.slack = 1e-10 * float(high.max())  # a contradiction this small is only rounding
        self.brackets: list[tuple[float, float]] = []

    @property
    def noise(self) -> float:
        """How far rounding in Υ can move its fixed point."""
        return _ROUNDING * float(self.high.max()) / (1 - self.beta)

    @property
    def bound(self) -> float:
        return float((self.high - self.low).max()) / 2 + self.noise

    def is_done(self) -> bool:
        if not self.brackets:
            return False
        scale = max(float(self.high.max()), self.floor)
        wanted = self.tolerance or max(_DEFAULT_TOLERANCE * scale, 4 * self.noise)
        if self.bound <= wanted:
            return True
        hopeless = wanted <= self.noise and self.bound <= 2 * self.noise
        if hopeless or len(self.brackets) >= _MOST_SWEEPS:
            raise ConvergenceError(
                f"After {len(self.brackets)} sweeps the error bound is {self.bound:.3g}, "
                f"and floating-point arithmetic cannot bring it to {wanted:.3g}.",
                self.bound,
            )
        return False

    def residual(self, v: Floats) -> tuple[Floats, Floats | None]:
        """Υ(v) − v, and Υ's slope."""
        value, slope = self.sweep(v.copy())
        image = np.atleast_1d(np.asarray(value, dtype=float))
        if image.shape != v.shape or not np.isfinite(image).all():
            raise AssumptionError(f"A sweep must return {v.size} finite value(s), not {image}.")
        if slope is None and v.size > 1:
            raise AssumptionError("With several reset states, a sweep must return its slope.")
        return image - v, None if slope is None else np.reshape(slope, (v.size, v.size))

    def narrow(self, v: Floats, residual: Floats) -> None:
        reach = self.beta / (1 - self.beta)
        low = np.maximum(self.low, v + residual + reach * min(residual.min(), 0))
        high = np.minimum(self.high, v + residual + reach * max(residual.max(), 0))
        if (low - high).max() > 1e3 * self.noise + self.slack:
            raise AssumptionError(
                "The sweeps contradict each other: Υ is not monotone with slope at most "
                f"{self.beta}, or its fixed point is not between 0 and `upper`."
            )
        self.keep(np.minimum(low, high), np.maximum(low, high))

    def keep(self, low: Floats, high: Floats) -> None:
        self.low, self.high = low, high
        self.brackets.append((float(low[0]), float(high[0])))


def _step(state: _Search, v: Floats) -> None:
    """Newton's method here is policy iteration, so it takes a few sweeps whatever β is."""
    last: tuple[Floats, Floats] | None = None
    while not state.is_done():
        residual, slope = state.residual(v)
        state.narrow(v, residual)
        if slope is None:
            slope = np.full((1, 1), state.beta / 2)
            if last is not None and v != last[0]:
                slope = np.clip(1 + (residual - last[1]) / (v - last[0]), 0, state.beta)[None]
        stalled = last is not None and abs(residual).max() > abs(last[1]).max() / 2
        last = v, residual
        v = np.minimum(np.maximum(v + _newton_step(slope, residual), state.low), state.high)
        # A poor slope must not stop progress; halving always makes some.
        if stalled and len(state.brackets) > 10 and v.size == 1:
            v = (state.low + state.high) / 2


def _newton_step(slope: Floats, residual: Floats) -> Floats:
    if residual.size == 1:
        return np.asarray(residual / (1 - slope[0]))
    return np.asarray(np.linalg.solve(np.eye(residual.size) - slope, residual), float)


def _halve(state: _Search) -> None:
    """The paper's search. It uses only the sign of the residual."""
    first = state.high
    while not state.is_done():
        v = (state.low + state.high) / 2
        above = state.residual(v)[0][0] > 0
        state.keep(v if above else state.low, state.high if above else v)
    # Signs alone cannot show that the first bracket was wrong.
    for end, sign in ((first, 1), (0 * first, -1)):
        if end in (state.low, state.high):
            if sign * state.residual(end)[0][0] > 2 * state.bound + state.slack:
                raise AssumptionError("The fixed point is not between 0 and `upper`.")
            state.keep(state.low, state.high)


def _halve_first_entry(state: _Search) -> None:
    """Halve on the first entry, letting the others settle by Newton's method at each trial."""
    v, low, high = state.high / 2, 0.0, float(state.high[0])
    while not state.is_done():
        residual, slope = state.residual(v)
        assert slope is not None
        state.narrow(v, residual)
        inverse = np.linalg.inv(np.eye(v.size - 1) - slope[1:, 1:])
        change = inverse @ residual[1:]
        v[1:] += change
        if abs(change).max() <= max(abs(residual[0]) / 2, state.noise):
            low, high = (v[0], high) if residual[0] + slope[0, 1:] @ change > 0 else (low, v[0])
            v[1:] += inverse @ slope[1:, 0] * ((low + high) / 2 - v[0])
            v[0] = (low + high) / 2

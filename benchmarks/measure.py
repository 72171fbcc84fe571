"""Clocks, and what a benchmark reports."""

import statistics
import time
import tracemalloc
from collections.abc import Callable
from typing import NamedTuple


class Ratio(NamedTuple):
    """Ours over the other's, so that smaller is better."""

    name: str
    ours: float
    other: float
    unit: str
    limit: float

    @property
    def value(self) -> float:
        return self.ours / self.other

    def __str__(self) -> str:
        value, limit = (
            f"1/{1 / x:,.0f}" if 0 < x < 0.06 else f"{x:.2f}" for x in (self.value, self.limit)
        )
        sides = " | ".join(
            f"{side:,.{0 if side >= 100 or isinstance(side, int) else 2}f} {self.unit}"
            for side in (self.ours, self.other)
        )
        return (
            f"| {self.name} | {sides} | {value} | {limit}{' MISSED' * (self.value > self.limit)} |"
        )


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def medians(*works: Callable[[], object], repeats: int, warm: bool = True) -> list[float]:
    """Seconds for each. They take turns, so that a slow spell of the machine hits all alike."""
    rounds = [[seconds(work) for work in works] for _ in range(repeats + warm)]
    return [statistics.median(times) for times in zip(*rounds[warm:], strict=True)]


def peak_bytes(work: Callable[[], object]) -> int:
    """What Python and numpy allocate during the work, at its most."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def require(agrees: bool, what: str) -> None:
    if not agrees:
        raise SystemExit(f"Not timed, because the answers differ: {what}")

"""What one column of a log says about another."""

import statistics
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from watertable.inputs.logs.layout.sample import Sample


class Pair(NamedTuple):
    """A running total, and the column of its rises, which are `ratio` times as large."""

    total: int
    steps: int
    ratio: float


def pairs_with(sample: Sample, column: int, numeric: Sequence[int]) -> Iterator[Pair]:
    """Yield each pair of a running total and its rises of which this column is one half."""
    for other in (i for i in numeric if i != column):
        for total, steps in ((column, other), (other, column)):
            if ratio := _ratio(sample.numbers(total), sample.numbers(steps)):
                yield Pair(total, steps, ratio)


def moves_with(sample: Sample, one: int, other: int) -> bool:
    """Tell whether two columns are one quantity in two units."""
    rows = _both(sample.numbers(one), sample.numbers(other))
    if len(rows) < 4 or not np.ptp(rows, axis=0).all():
        return False
    return bool(abs(np.corrcoef(np.transpose(rows))[0, 1]) > 0.98)


def _ratio(totals: list[float | None], steps: list[float | None]) -> float | None:
    """Sorted by their total, rows are in order, however they came and whatever homes they mix."""
    rows = sorted(_both(totals, steps), key=lambda row: (row[0], -row[1]))
    ratios = [step / (b - a) for (a, _), (b, step) in pairwise(rows) if b > a and step > 0]
    if len(ratios) < 2 or len({step for _, step in rows}) < 2:
        return None
    usual = statistics.median(ratios)
    agree = sum(abs(ratio - usual) <= 0.02 * usual for ratio in ratios)
    return float(f"{usual:.3g}") if 10 * agree > 8 * len(ratios) else None


def _both(one: list[float | None], other: list[float | None]) -> list[tuple[float, float]]:
    return [(a, b) for a, b in zip(one, other, strict=True) if a is not None and b is not None]

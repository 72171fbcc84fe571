"""Each ratio against its limit."""

from collections.abc import Sequence
from pathlib import Path

from matplotlib.figure import Figure

from benchmarks.measure import Ratio

_LEAST = 1e-3
"""Where a ratio of zero is drawn, as a log scale has no place for it."""


def plot(ratios: Sequence[Ratio], path: Path) -> None:
    figure = Figure((8, 0.3 * len(ratios) + 1.1), layout="constrained")
    axes, rows = figure.subplots(), range(len(ratios))
    measured = [ratio.value or _LEAST for ratio in ratios]
    limits = [ratio.limit for ratio in ratios]
    axes.hlines(rows, measured, limits, color="0.7")
    axes.plot(measured, rows, "o", color="k", label="measured")
    axes.plot(limits, rows, "|", color="k", markersize=12, markeredgewidth=2, label="limit")
    axes.set_yticks(rows, [ratio.name for ratio in ratios], fontsize=9)
    axes.set(
        xscale="log", xlabel="Ratio (log scale; smaller is better)", ylim=(len(rows) - 0.4, -0.6)
    )
    axes.xaxis.set_major_formatter("{x:g}")
    axes.grid(axis="x", color="0.9")
    figure.legend(loc="outside upper right", ncols=2, frameon=False)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=100)

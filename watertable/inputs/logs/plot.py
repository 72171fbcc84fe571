"""Draw a log's days as they were read, so that a misreading shows."""

import datetime
import io
from typing import TYPE_CHECKING

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure

from watertable.inputs.logs.types import DAY, Use

if TYPE_CHECKING:
    from watertable.inputs.logs.level.read import Findings

FORMATS = ("png", "svg", "pdf")
_EPOCH = datetime.date(1970, 1, 1).toordinal()
"""The ordinal of the day from which matplotlib counts its dates."""


def plot_days(use: Use, file_format: str, *, is_supply: bool) -> bytes:
    """Draw the days, under the readings that they came from if the log is of a level."""
    figure = Figure(figsize=(11, 7) if use.trace else (9, 3.5), layout="constrained")
    if use.trace:
        upper, axes = figure.subplots(2, sharex=True, height_ratios=(2, 1))
        _draw_levels(upper, use.trace)
    else:
        axes = figure.subplots()
    _draw_days(axes, use, is_supply=is_supply)
    locator = AutoDateLocator()  # type: ignore[no-untyped-call]
    axes.xaxis.set(major_locator=locator, major_formatter=ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]
    for panel in figure.axes:
        if panel.get_legend_handles_labels()[0]:
            panel.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    data = io.BytesIO()
    undated = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}[file_format]
    with matplotlib.rc_context({"svg.hashsalt": "watertable"}):
        figure.savefig(data, format=file_format, dpi=120, metadata=undated)
    return data.getvalue()


def _draw_days(axes: Axes, use: Use, *, is_supply: bool) -> None:
    if is_supply:
        axes.set(title="Days on which water came", yticks=[])
    else:
        axes.set(title="The days as they were read", ylabel="Litres used")
    if use.days:
        span = range(min(use.days), max(use.days) + 1)
        edges = np.arange(span.start, span.stop + 1) - _EPOCH
        axes.stairs([use.days.get(day, 0) for day in span], edges, fill=True, color="0.45")
        if lost := [day - _EPOCH + 0.5 for day in span if day not in use.days]:
            label = "not known" if is_supply else "day dropped"
            axes.plot(lost, [0] * len(lost), "kx", clip_on=False, label=label)
    if not is_supply and (use.days or use.overall):
        axes.axhline(use.mean, color="k", linestyle="--", label=f"mean, {use.mean:,.0f} L")
    axes.set_ylim(0, None)


def _draw_levels(axes: Axes, trace: "Findings") -> None:
    seconds, litres = trace.readings
    days, kept = seconds / DAY - _EPOCH, ~trace.faults
    for number, fill in enumerate(trace.fills):
        start, end = np.divide(fill, DAY) - _EPOCH
        axes.axvspan(start, end, color="#9ecae9", label=None if number else "fill found")
    axes.plot(days[kept], litres[kept], ".", color="0.55", markersize=3, label="reading")
    axes.plot(days[kept], trace.rebuilt.litres, "k", linewidth=0.6, label="rebuilt level")
    if trace.faults.any():
        # A wild reading is drawn at the edge, so that it does not flatten all the others.
        top = litres[kept].max()
        shown = np.clip(litres[trace.faults], -0.1 * top, 1.5 * top)
        axes.plot(days[~kept], shown, "x", color="#c0392b", markersize=4, label="reading dropped")
    axes.set(title="The level as it was read", ylabel="Litres in the tank")

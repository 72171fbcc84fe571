"""Draw a log's days as they were read, so that a misreading shows."""

import datetime
import io

import matplotlib
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter, date2num
from matplotlib.figure import Figure

from watertable.inputs.logs.types import Use

FORMATS = ("png", "svg", "pdf")


def plot_days(use: Use, file_format: str, *, is_supply: bool) -> bytes:
    figure = Figure(figsize=(9, 3.5), layout="constrained")
    axes = figure.subplots()
    span = range(min(use.days, default=1), max(use.days, default=0) + 1)
    if span:
        first = date2num(datetime.date.fromordinal(span[0]))  # type: ignore[no-untyped-call]
        edges = [first + offset for offset in range(len(span) + 1)]
        axes.stairs([use.days.get(day, 0) for day in span], edges, fill=True, color="0.45")
        if not is_supply and (
            lost := [first + day - span[0] + 0.5 for day in span if day not in use.days]
        ):
            axes.plot(lost, [0] * len(lost), "kx", clip_on=False, label="day dropped")
        locator = AutoDateLocator()  # type: ignore[no-untyped-call]
        axes.xaxis.set(major_locator=locator, major_formatter=ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]
    if is_supply:
        axes.set(title="Days on which water came", yticks=[])
    else:
        axes.axhline(use.mean, color="k", linestyle="--", label=f"mean, {use.mean:,.0f} L")
        axes.set(title="The days as they were read", ylabel="Litres used", ylim=(0, None))
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    data = io.BytesIO()
    undated = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}[file_format]
    with matplotlib.rc_context({"svg.hashsalt": "watertable"}):
        figure.savefig(data, format=file_format, dpi=120, metadata=undated)
    return data.getvalue()

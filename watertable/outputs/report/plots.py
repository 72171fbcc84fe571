"""The report's plots. They use only black, grey and hatching, so that a photocopy loses nothing."""

import io
from collections.abc import Callable, Sequence
from itertools import product
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from watertable.advice.evidence.collect import Curves, Evidence
from watertable.advice.evidence.dry_days import LowLineEvidence
from watertable.advice.evidence.play import PlayedDay
from watertable.advice.types import Advice
from watertable.bids import FixedPoint
from watertable.model.demand import Demand
from watertable.model.outcomes.cycles import DAYS_PER_YEAR, Outcomes
from watertable.model.table import Action, Rule

_Measures = dict[str, Callable[[Any], float]]
"""What to read from each point of a plot, by the title of its axis."""
_Series = tuple[Sequence[Any], str, str, dict[str, Any]]
"""Some points, with their format, their label and the rest of their style."""

MOST_AGES = 24
_ACROSS, _WIDTH = 6, 7.1
_LEVEL = "Water in the tank, x (L)"
_CURVE, _HABIT = {"color": "0.5", "ms": 4}, {"mfc": "white", "ms": 9}
_ZONES: dict[Action, dict[str, Any]] = {
    "empty": {"label": "empty and refill", "facecolor": "white", "hatch": "/////"},
    "top_up": {"label": "top up", "facecolor": "0.6"},
    "leave": {"label": "leave", "facecolor": "white"},
}
STYLE: Any = {
    "font.size": 8,
    "font.sans-serif": ["DejaVu Sans"],  # matplotlib's own, so that layouts are alike everywhere
    "axes.unicode_minus": False,
    "axes.titlesize": 8,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.prop_cycle": "cycler(color='k')",
    "axes.formatter.useoffset": False,
    "figure.constrained_layout.use": True,
    "hatch.linewidth": 0.6,
    "legend.frameon": False,
    "lines.linewidth": 1.2,
    "svg.fonttype": "none",
    "svg.hashsalt": "watertable",
}


def figures(advice: Advice, evidence: Evidence, currency: str) -> dict[str, list[Figure]]:
    """Draw every plot, under the name by which the report's template asks for it."""
    ages, has_lines = evidence.curves, bool(advice.printed.dry_day_rules)
    shown = np.linspace(0, len(ages) - 1, min(len(ages), MOST_AGES))  # evenly spread
    groups = np.array_split(shown, -(-len(shown) // _ACROSS))
    with matplotlib.rc_context(STYLE):
        return {
            "tradeoff": [_tradeoff(evidence.tradeoff, evidence.fill_advice)],
            "low_lines": [_low_lines(evidence.low_lines, advice, currency)] if has_lines else [],
            "frontier": [_frontier(advice, currency)] if advice.choices else [],
            "policy": [_policy([ages[round(pick)] for pick in group]) for group in groups],
            "zones": [_all_zones(ages)] if len(shown) < len(ages) else [],
            "demand": [_demand(evidence.demand)],
            "month": [_month(evidence.month, advice)],
            "search": [_search(evidence.search, evidence.halving)],
        }


def as_svg(figure: Figure) -> bytes:
    """Return a figure as SVG, with the same bytes on every run."""
    file = io.BytesIO()
    with matplotlib.rc_context(STYLE):
        figure.savefig(
            file, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type"))
        )
    return file.getvalue().replace(b"'DejaVu Sans'", b"'Noto Sans'")


def _age(rule: Rule) -> str:
    return f"{(rule.weekday or '').title()} t = {rule.age}{'+' * rule.or_more}".strip()


def _zones(axes: Axes, curves: Curves, y: float = 0, **style: Any) -> None:
    top = curves.levels[-1]
    for band in curves.rule.bands:
        if band.start < top:
            width = min(band.end or top, top) - band.start
            axes.barh(y, width, 1, band.start, edgecolor="k", **_ZONES[band.action], **style)


def _zone_keys() -> list[Patch]:
    return [Patch(edgecolor="k", **style) for style in _ZONES.values()]


def _scatter(series: list[_Series], across: _Measures, up: _Measures, *, half: bool) -> Figure:
    """Plot the series in a panel for each pair of measures, across the page or `half` of it."""
    figure = Figure((_WIDTH / 2, 2.35) if half else (_WIDTH, 2.5))
    panels = list(product(across, up))
    row = figure.subplots(1, len(panels), sharey=True, squeeze=False)[0]
    for axes, (x_title, y_title) in zip(row, panels, strict=True):
        for points, style, label, more in series:
            x, y = list(map(across[x_title], points)), list(map(up[y_title], points))
            axes.plot(x, y, style, label=label, clip_on=False, **more)
        axes.set_xlabel(x_title, parse_math=False)
        axes.set(xlim=(0, None), ylabel=y_title)
    row[0].set(ylim=(0, None))
    if half:
        row[0].legend()
    else:
        figure.legend(*row[0].get_legend_handles_labels(), loc="outside upper center", ncols=5)
    return figure


def _tradeoff(curve: Sequence[Outcomes], advice: Advice) -> Figure:
    across: _Measures = {"Water tipped out (L a day)": lambda got: got.litres_discarded_per_day}
    if advice.task.plumbed:
        across = {"Age of the water (days)": lambda got: got.water_age_days}
    series: list[_Series] = [(curve, ".-", "thriftiest to safest", _CURVE)]
    if advice.habit:
        series.append(([advice.habit], "s", "the habit", _HABIT))
    series.append(([advice.printed.outcomes], "o", "this fill table", {"ms": 5.5}))
    up: _Measures = {"Dry days (a year)": lambda got: got.dry_days_per_year}
    return _scatter(series, across, up, half=True)


def _low_lines(evidence: LowLineEvidence, advice: Advice, currency: str) -> Figure:
    """Plot dry days against saving days and against money, as each low line is moved."""
    across: _Measures = {}
    if evidence.by_saving_line:
        across["Saving days (a year)"] = lambda got: DAYS_PER_YEAR * got.saving_days
    if advice.printed.outcomes.money_per_month is not None:
        across[f"Money ({currency} a month)"] = lambda got: got.money_per_month or 0.0
    up: _Measures = {"The store runs out (days a year)": lambda got: got.runs_out_days_per_year}
    *_, quarter = evidence.alternatives.values()
    series: list[_Series] = [
        (evidence.by_saving_line, ".-", "other saving lines", _CURVE),
        (evidence.by_order_line, "+--", "other order lines", {"color": "0.4", "ms": 5}),
        ([advice.habit] if advice.habit else [], "s", "the habit", _HABIT),
        ([quarter], "^", "at a quarter full", {"mfc": "white", "ms": 8}),
        ([advice.printed.outcomes], "o", "this sheet", {"ms": 5.5}),
    ]
    return _scatter([one for one in series if one[0]], across, up, half=False)


def _frontier(advice: Advice, currency: str) -> Figure:
    """Plot the burden and the dry days of the best pair of lines for each sum spent on loads."""
    load, saving = advice.household.load, advice.household.saving
    per_load, title = 12.0, "Loads (a year)"
    if load and load.price:
        per_load, title = load.price, f"Spent on loads ({currency} a month)"
    up: _Measures = {}
    if saving:
        weight = 1 / saving.days_per_dry_day
        up["Burden (dry days a year)"] = lambda got: (
            DAYS_PER_YEAR * (got.runs_out + weight * got.saving_days)
        )
    up["Dry days (a year)"] = lambda got: DAYS_PER_YEAR * got.runs_out
    habit, *choices = advice.choices
    series: list[_Series] = [
        (advice.frontier, ".", "the best lines for the money", _CURVE),
        ([habit], "s", "the habit", _HABIT),
        (choices, "o", "choices in the table", {"mfc": "white", "ms": 8}),
        ([advice.printed.outcomes], "o", "this sheet", {"ms": 5}),
    ]
    return _scatter(series, {title: lambda got: per_load * got.loads_per_month}, up, half=False)


def _policy(ages: Sequence[Curves]) -> Figure:
    figure = Figure((_WIDTH, 4.1))
    grid = figure.subplots(
        4, len(ages), sharex=True, sharey="row", squeeze=False, height_ratios=(4, 4, 2.2, 1.4)
    )
    for (value, bought, flushed, zones), curves in zip(grid.T, ages, strict=True):
        value.set_title(_age(curves.rule))
        value.plot(curves.levels, curves.value)
        bought.plot(curves.levels, curves.bought)
        flushed.plot(curves.levels, curves.flushed, "--")
        flushed.set(ylim=(-0.2, 1.2), yticks=(0, 1))
        _zones(zones, curves, linewidth=0.6)
        zones.set(xlim=(0, curves.levels[-1]), ylim=(-0.5, 0.5), yticks=())
        zones.xaxis.set_major_locator(MaxNLocator(3, steps=(1, 2, 5)))
    labels = (
        "Score from here,\nV (points)",
        "Water to buy,\nu* (L)",
        "Empty, f*\n(1 = yes)",
        "Zone",
    )
    for axes, label in zip(grid[:, 0], labels, strict=True):
        axes.set_ylabel(label)
    figure.align_ylabels()
    figure.supxlabel(_LEVEL, fontsize=8)
    figure.legend(handles=_zone_keys(), loc="outside upper center", ncols=3)
    return figure


def _all_zones(ages: Sequence[Curves]) -> Figure:
    figure = Figure((_WIDTH, 5))
    axes = figure.subplots()
    for row, curves in enumerate(ages):
        _zones(axes, curves, row, linewidth=0)
    rows = np.unique(np.linspace(0, len(ages) - 1, 20).round().astype(int))
    axes.set_yticks(rows, [_age(ages[row].rule) for row in rows])
    axes.set(xlabel=_LEVEL, ylabel="Since emptying, t (days)", ylim=(len(ages) - 0.5, -0.5))
    figure.legend(handles=_zone_keys(), loc="outside upper center", ncols=3)
    return figure


def _demand(demand: Demand) -> Figure:
    figure = Figure((_WIDTH, 2.1))
    density, enough = figure.subplots(1, 2)
    litres = np.linspace(0, max(float(demand.quantile(0.999)), 2 * demand.mean), 800)
    density.fill_between(litres, 100 * demand.pdf(litres), facecolor="0.85", edgecolor="k")
    density.axvline(demand.mean, linestyle="--", label="mean")
    density.legend()
    density.set(xlabel="Use in a day (L)", ylabel="Density (% of days per L)")
    enough.plot(litres, 100 * demand.cdf(litres))
    enough.set(xlabel="Water at hand in the morning (L)", ylabel="Days with enough (in 100)")
    enough.grid(color="0.85")
    for axes in (density, enough):
        axes.set(xlim=(0, litres[-1]), ylim=(0, None))
    return figure


def _month(days: Sequence[PlayedDay], advice: Advice) -> Figure:
    figure = Figure((_WIDTH, 2.3))
    axes = figure.subplots()
    times, levels = [0.0], [0.0]
    for number, day in enumerate(days):
        morning, evening, short = day.morning[0], day.evening[0], day.lacking[0]
        dry_at = number + morning / (morning + short) if short else number + 1
        times += number, number, dry_at, number + 1
        levels += morning - day.bought[0] - day.delivered[0], morning, evening, evening
    axes.fill_between(times, levels, facecolor="0.85", edgecolor="k", linewidth=1)
    top = max(levels) or 1.0
    events = [
        ("emptied", "v", 1.08 * top, 0, [day.emptied[0] for day in days]),
        ("supply missed", "o", 1.08 * top, 0, [day.missed[0] for day in days]),
        ("ran out", "X", -0.08 * top, 0.5, [day.lacking[0] > 0 for day in days]),
    ]
    if advice.household.load:
        events.append(("load came", "D", 1.16 * top, 0, [day.load_came[0] for day in days]))
    if advice.household.saving:
        events.append(("saving day", "_", -0.03 * top, 0.5, [day.saved[0] for day in days]))
    for label, marker, height, shift, happened in events:
        when = np.flatnonzero(happened) + shift
        face = "white" if marker == "o" else "k"
        axes.plot(when, np.full(when.size, height), marker, mfc=face, ms=5, label=label)
    axes.set(xlabel="Time (days)", ylabel="Water in the tank (L)")
    axes.set(xlim=(-0.3, len(days) + 0.3), ylim=(-0.16 * top, 1.22 * top))
    axes.set_yticks([tick for tick in axes.get_yticks() if 0 <= tick <= 1.1 * top])
    figure.legend(loc="outside upper center", ncols=5)
    return figure


def _search(found: FixedPoint, halving: FixedPoint) -> Figure:
    figure = Figure((_WIDTH, 2.2))
    ends, widths = figure.subplots(1, 2)
    low, high = np.transpose(found.brackets)
    sweeps = np.arange(1, found.sweeps + 1)
    ends.plot(sweeps, high, "v-", ms=4, label="upper bound")
    ends.plot(sweeps, low, "^--", ms=4, mfc="white", label="lower bound")
    ends.set(xlabel="Sweep (count)", ylabel="Score from a clean tank (points)")
    for search, style, label in ((found, "o-", "Newton steps"), (halving, ".:", "plain halving")):
        width = np.maximum(np.ptp(search.brackets, axis=1), max(search.error_bound, 1e-300))
        widths.plot(np.arange(1, search.sweeps + 1), np.log10(width), style, ms=4, label=label)
    widths.yaxis.set_major_locator(MaxNLocator(6, integer=True))
    widths.yaxis.set_major_formatter("1e{x:.0f}")
    widths.set(xlabel="Sweep (count)", ylabel="Width of the bracket (points)")
    for axes in (ends, widths):
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        axes.legend()
    return figure

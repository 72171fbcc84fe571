"""BiDS beside QuantEcon, beside plainer searches, and beside itself on larger problems."""

import time
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from benchmarks.measure import Ratio, medians, peak_bytes, require, seconds
from watertable.bids import Method
from watertable.model.household import Household, Prices
from watertable.model.solver.solver import Accuracy, Solution, Solver, optimal_table

PAPER = Household(40, 2, Prices(0.25, 0.5, 15, 0.5), max_days=6, discount=0.8, capacity=60)
DISCOUNTS, CELLS, TOLERANCE = (0.8, 0.999), 400, 1e-6


def solve(household: Household, cells: int = CELLS, method: Method = "bids") -> Solution:
    """From nothing to the optimal bands, demand tables included."""
    solution = Solver(household, Accuracy(method, cells, TOLERANCE)).solve(
        household.prices.shortage
    )
    optimal_table(solution)
    return solution


def beside_quantecon() -> Iterator[Ratio]:
    for discount in DISCOUNTS:
        yield from _beside_quantecon(replace(PAPER, discount=discount))


def _beside_quantecon(household: Household) -> Iterator[Ratio]:
    from benchmarks import peer

    problem, ours = peer.discrete_dp(household, CELLS), partial(solve, household)
    expected, name = float(ours().values[0]), f"γ = {household.discount}"
    # Value iteration gets as many steps as fit in twice the time of policy iteration.
    problem.solve("pi")
    step = seconds(lambda: problem.bellman_operator(np.zeros(problem.num_states)))
    steps = int(2 * seconds(lambda: problem.solve("pi")) / step) + 1
    methods, first = {}, {}
    for method, limit in (("pi", 250), ("mpi", 250), ("vi", steps)):
        run = partial(problem.solve, method, epsilon=TOLERANCE, max_iter=limit)
        started = time.perf_counter()
        found = run()
        if found.num_iter == limit:
            print(f"{name}: QuantEcon's {method} had not converged after {limit} steps.")
            continue
        value = peer.reset_value(found.v, CELLS)
        require(abs(value - expected) <= 2 * TOLERANCE, f"{method} gives {value}, not {expected}")
        methods[method], first[method] = run, time.perf_counter() - started
    methods = {m: run for m, run in methods.items() if first[m] < 3 * min(first.values())}
    own, *others = medians(lambda: [ours() for _ in range(25)], *methods.values(), repeats=21)
    times = dict(zip(methods, others, strict=True))
    fastest = min(times, key=times.get)
    print(f"{name}: J0 = {expected:.6f}; QuantEcon's fastest method is {fastest}.")
    yield Ratio(
        f"time beside QuantEcon, {name}", 1e3 * own / 25, 1e3 * times[fastest], "ms", 1 / 20
    )
    theirs = peer.held_bytes(problem) + peak_bytes(methods[fastest])
    yield Ratio(
        f"memory beside QuantEcon, {name}", peak_bytes(ours) / 1e6, theirs / 1e6, "MB", 1 / 20
    )


def sweeps() -> Iterator[Ratio]:
    for discount in DISCOUNTS:
        household = replace(PAPER, discount=discount)
        ours, halved = solve(household), solve(household, method="bisect")
        count, old, new = 1, np.zeros(1), ours.sweeper.sweep(np.zeros(1)).value
        while discount / (1 - discount) * abs(new - old)[0] > TOLERANCE:
            count, old, new = count + 1, new, ours.sweeper.sweep(new).value
        for other in (halved.values, new):
            require(abs(other - ours.values)[0] <= 2 * TOLERANCE, f"{other}, not {ours.values}")
        print(
            f"γ = {discount}: bisect takes {halved.fixed_point.sweeps} sweeps, iteration {count}."
        )
        yield Ratio(f"sweeps beside ten, γ = {discount}", ours.fixed_point.sweeps, 10, "sweeps", 1)


def scaling() -> Iterator[Ratio]:
    longer = replace(PAPER, max_days=10 * PAPER.max_days)
    for name, small, large, limit in (
        ("4,000 cells beside 400", partial(solve, PAPER), partial(solve, PAPER, 4000), 15),
        (
            "40,000 cells beside 4,000",
            partial(solve, PAPER, 4000),
            partial(solve, PAPER, 40_000),
            15,
        ),
        ("max_days 60 beside 6", partial(solve, PAPER), partial(solve, longer), 12),
    ):
        one, other = float(small().values[0]), float(large().values[0])
        require(abs(one - other) <= 1e-3 * one, f"{name}: {other}, not {one}")
        yield Ratio(name, *(1e3 * t for t in medians(large, small, repeats=21)), "ms", limit)

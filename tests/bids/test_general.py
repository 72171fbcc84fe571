import runpy
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linprog

from tests.samples import ROOT
from watertable import bids

EXAMPLE = ROOT / "examples" / "machine_replacement.py"
PRESS = runpy.run_path(EXAMPLE)["problem"]


def by_linear_programme(problem):
    """The largest V that no action undercuts, built one state at a time."""
    states = [np.array(x) for x in problem.states]
    index = {x.tobytes(): i for i, x in enumerate(states)}
    n, noise = len(states), [np.array(w) for w in problem.noise]
    chances = problem.probabilities or [1 / len(noise)] * len(noise)
    zeta, rows, costs = index[np.array(problem.reset_state).tobytes()], [], []
    for t in range(problem.max_age + 1):
        for i, x in enumerate(states):
            rows.append(np.zeros(n * (problem.max_age + 1)))
            rows[-1][t * n + i] += 1
            rows[-1][zeta] -= 1
            costs.append(np.dot(chances, [problem.reset_cost(x, t, w) for w in noise]))
            for u in problem.controls if t < problem.max_age else ():
                cost = np.dot(chances, [problem.stage_cost(x, t, u, w) for w in noise])
                if cost == np.inf:
                    continue
                rows.append(np.zeros(rows[0].size))
                rows[-1][t * n + i] += 1
                for chance, w in zip(chances, noise, strict=True):
                    after = index[np.array(problem.dynamics(x, t, u, w)).tobytes()]
                    rows[-1][(t + 1) * n + after] -= problem.discount * chance
                costs.append(cost)
    return linprog(-np.ones(rows[0].size), rows, costs).x.reshape(-1, n)


@pytest.mark.slow
def test_the_example_agrees_with_a_linear_programme():
    exact = by_linear_programme(PRESS)
    for method in ("bids", "bisect"):
        found = bids.solve(PRESS, tolerance=1e-7, method=method)
        assert found.error_bound <= 1e-7
        assert found.values == pytest.approx(exact, abs=1e-5)
    reset_cost = 30 + 5 * np.array(PRESS.states)[:, 1]
    assert (found.resets == (exact > exact[0, 0] + reset_cost - 1e-5)).all()
    assert set(found.controls[10][~found.resets[10]]) == {0, 1}


def test_the_example_prints_what_the_docs_show(capsys):
    runpy.run_path(EXAMPLE, run_name="__main__")
    assert capsys.readouterr().out in (ROOT / "docs" / "library.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("seed", range(6))
def test_random_problems_with_forbidden_controls(seed):
    random = np.random.default_rng(seed)
    moves, costs = random.integers(0, 6, (6, 4, 3, 2)), random.uniform(0, 9, (6, 4, 3, 2))
    costs[:, :, 2][random.random((6, 4)) < 0.5] = np.inf
    resets = random.uniform(0, 5, (6, 5, 2))
    problem = bids.ResetProblem(
        states=range(6),
        controls=range(3),
        noise=[0, 1],
        probabilities=[0.3, 0.7],
        dynamics=lambda x, t, u, w: moves[x, t, u, w],
        stage_cost=lambda x, t, u, w: costs[x, t, u, w],
        reset_cost=lambda x, t, w: resets[x, t, w],
        reset_state=2,
        max_age=4,
        discount=0.9,
    )
    assert bids.solve(problem).values == pytest.approx(by_linear_programme(problem), abs=1e-6)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"discount": 1}, "discount"),
        ({"max_age": 0}, "max_age"),
        ({"max_age": 2.5}, "max_age"),
        ({"controls": []}, "controls"),
        ({"states": [(0, 0), (0, 0)]}, "twice"),
        ({"reset_state": (9, 9)}, "reset_state gives"),
        ({"probabilities": [0.5] * 12}, "sum to 1"),
        ({"dynamics": lambda x, t, u, w: x + 1}, "not one of the states"),
        ({"stage_cost": lambda x, t, u, w: -1}, "never be negative"),
        ({"stage_cost": lambda x, t, u, w: np.nan}, "NaN"),
        ({"stage_cost": lambda x, t, u, w: np.inf}, "forbidden"),
        ({"stage_cost": lambda x, t, u, w: np.ones(7)}, "broadcast"),
        ({"reset_cost": lambda x, t, w: np.inf}, "finite"),
    ],
)
def test_broken_assumptions_are_named(change, message):
    with pytest.raises(bids.AssumptionError, match=message):
        bids.solve(replace(PRESS, **change))

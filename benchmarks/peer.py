"""The paper's example as a QuantEcon DiscreteDP, in its sparse state-action form.

Each day is two steps, each discounted by √γ: a sure move to the filled level, and then demand.
The state after the decision keeps the matrix small, since only its rows hold demand's chances.
Those interpolate between levels, as ours do, so the two problems are the same.
"""

import numpy as np
from quantecon.markov import DiscreteDP
from scipy import sparse

from watertable import Demand
from watertable.model.household import Household


def discrete_dp(household: Household, cells: int) -> DiscreteDP:
    prices, k, size = household.prices, household.max_days, cells + 1
    x, demand = np.linspace(0, household.capacity, size), Demand(household.lam, household.mu)
    # The weight on a level is the second difference of the expected leftover above it.
    above = x[:, None] - x[None, :]
    left = [demand.leftover(above + shift * x[1]) for shift in (-1, 0, 1)]
    move = np.tril(left[0] - 2 * left[1] + left[2]).clip(0) / x[1]
    move[move < 1e-14] = 0
    move[:, 0] += 1 - move.sum(axis=1)
    # Mornings come first, t·size + x for level x at age t + 1. Then t·size + y after them, for a
    # tank filled to level y at age t.
    mornings = k * size
    evenings = sparse.block_diag([sparse.csr_matrix(move)] * k, format="csr")
    evenings.resize(mornings, 2 * mornings)
    age, level, empties, fill = np.indices((k, size, 2, size)).reshape(4, -1)
    allowed = (empties == 1) | ((fill >= level) & (age + 1 < k))
    age, level, empties, fill = (index[allowed] for index in (age, level, empties, fill))
    after = np.where(empties, 0, age + 1)
    cost = (
        prices.water * (x[fill] - np.where(empties, 0, x[level]))
        + prices.flush * empties * x[level]
        + prices.shortage * demand.shortage(x)[fill]
        + prices.health * after * demand.leftover(x)[fill]
    )
    sure = sparse.csr_matrix(
        (np.ones(cost.size), mornings + after * size + fill, np.arange(cost.size + 1)),
        shape=(cost.size, 2 * mornings),
    )
    return DiscreteDP(
        np.append(-cost, np.zeros(mornings)),
        sparse.vstack((sure, evenings), format="csr"),
        household.discount**0.5,
        np.append(age * size + level, mornings + np.arange(mornings)),
        np.append(empties * size + fill, np.zeros(mornings, int)),
    )


def reset_value(values: np.ndarray, cells: int) -> float:
    """J0: on the morning of age k an empty tank is emptied, for nothing."""
    return -float(values[values.size // 2 - (cells + 1)])


def held_bytes(problem: DiscreteDP) -> int:
    q = problem.Q
    arrays = (q.data, q.indices, q.indptr, problem.R, problem.s_indices, problem.a_indices)
    return sum(array.nbytes for array in arrays)

"""When to replace a press: a reset problem with a two-dimensional state.

The state is (wear, backlog of orders). Each week the press runs slow or fast, and 0 to 2 orders
arrive. Running fast clears two orders instead of one, but may add wear. A worn press costs more
to run. It can be replaced in any week, and must be after 20; a contractor then clears the backlog.
"""

from itertools import product

import numpy as np
from numpy.typing import NDArray

from watertable import bids

Array = NDArray[np.int64]
MOST_WEAR, MOST_BACKLOG = 6, 4


def dynamics(x: Array, week: int, speed: Array, w: Array) -> Array:
    wear, backlog, orders, damage = x[..., 0], x[..., 1], w[..., 0], w[..., 1]
    wear = np.minimum(wear + (damage < speed), MOST_WEAR)
    backlog = np.clip(backlog + orders - speed, 0, MOST_BACKLOG)
    return np.stack(np.broadcast_arrays(wear, backlog), axis=-1)


problem = bids.ResetProblem(
    states=list(product(range(MOST_WEAR + 1), range(MOST_BACKLOG + 1))),
    controls=[1, 2],
    noise=list(product(range(3), range(4))),  # orders, and a die that decides the damage
    dynamics=dynamics,
    stage_cost=lambda x, week, speed, w: speed * (1 + x[..., 0]) + 3 * x[..., 1] + 0.05 * week,
    reset_cost=lambda x, week, w: 30 + 5 * x[..., 1],
    reset_state=(0, 0),
    max_age=20,
    discount=0.98,
)

if __name__ == "__main__":
    solution = bids.solve(problem, tolerance=1e-6)
    print(f"Cost from a new press: {solution.reset_value:.4f} after {solution.sweeps} sweeps.")
    print("In week 10, by wear (down) and backlog (across):")
    speeds = np.take(["slow", "fast"], solution.controls[10])
    for row in np.where(solution.resets[10], "replace", speeds).reshape(MOST_WEAR + 1, -1):
        print("".join(f"{action:9}" for action in row).rstrip())

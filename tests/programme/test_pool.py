import math
import os
from collections import deque

import pytest

from watertable.errors import WatertableError
from watertable.programme.pool import Call, Pool


@pytest.mark.parametrize("size", [0, pytest.param(2, marks=pytest.mark.slow)])
def test_results_keep_their_order_and_the_queue_may_grow(size):
    with Pool(size) as pool:
        roots = pool.map("", math.isqrt, {"b": (81,), "a": (4,), "c": (25,)})
        queue, seen = deque([Call(256, math.isqrt, (256,))]), []
        for label, root in pool.run(queue):
            seen.append(label)
            queue.extend([Call(root, math.isqrt, (root,))] * (root > 2))
    assert (list(roots.items()), seen) == ([("b", 9), ("a", 2), ("c", 5)], [256, 16, 4])


@pytest.mark.slow
def test_a_workers_fault_is_raised_with_its_cause():
    with Pool(1) as pool, pytest.raises(WatertableError, match="ValueError"):
        pool.map("", math.isqrt, {"a": (-1,)})


@pytest.mark.slow
def test_a_call_that_kills_every_worker_fails_alone():
    queue = deque([Call("fatal", os._exit, (1,)), Call("sound", math.isqrt, (81,))])
    with Pool(1) as pool:
        results = dict(pool.run(queue))
    assert ("died 3 times" in str(results["fatal"]), results["sound"]) == (True, 9)

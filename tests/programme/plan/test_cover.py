import random
from itertools import combinations

import pytest

from watertable.programme.plan.assign import Need, choose_sheets, fewest_serving

CODES = "pqABCDE"


def loss(needs, chosen):
    """Return the gain that is lost, or None if some home has no safe sheet."""
    if any(not (need.serving | need.fallbacks) & chosen for need in needs):
        return None
    return sum(need.gain for need in needs if not need.serving & chosen)


@pytest.mark.parametrize("seed", range(6))
def test_no_other_set_of_sheets_loses_less_or_is_smaller(seed):
    draw = random.Random(seed)
    needs = [Need(frozenset("p"))] + [
        Need(
            frozenset(draw.sample("ABCDE", draw.randint(1, 2))), frozenset(draw.choice("pq")), gain
        )
        for gain in range(1, 9)
    ]
    most, kept = seed % 4 + 1, set("E" * (seed % 2))
    every = [set(some) for size in range(8) for some in combinations(CODES, size)]
    safe = [some for some in every if kept <= some and loss(needs, some) is not None]
    limit = max(most, min(map(len, safe)))
    best = min((loss(needs, some), len(some)) for some in safe if len(some) <= limit)
    chosen = set(choose_sheets(needs, dict.fromkeys(CODES, 0), most, kept))
    assert (loss(needs, chosen), len(chosen)) == best
    assert kept <= chosen
    assert fewest_serving(needs) == min(len(some) for some in every if loss(needs, some) == 0)


def test_among_equals_the_easier_sheet_to_mark_wins():
    assert choose_sheets([Need(frozenset("AB"))], {"A": 7, "B": 5}, 12) == ["B"]

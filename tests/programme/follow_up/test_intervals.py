"""The intervals are tried on made-up towns, in which the true means are known."""

import numpy as np
import pytest

from watertable.programme.follow_up.intervals import is_beyond_chance, mean_change, mean_days

TRIALS = 1000
# Each home's chance of a dry day is drawn from a beta distribution with this mean and weight.
TOWNS = {"most homes never dry": (0.15, 1.5), "alike": (0.3, 4), "all or nothing": (0.4, 0.6)}


def visits(random, town, homes, effect):
    mean, weight = TOWNS[town]
    chances = random.beta(mean * weight, (1 - mean) * weight, homes)
    return random.binomial(28, chances), random.binomial(28, effect * chances)


@pytest.mark.slow
@pytest.mark.parametrize("town", TOWNS)
@pytest.mark.parametrize(("homes", "most"), [(5, 1), (15, 0.99), (80, 0.98)])
@pytest.mark.parametrize("effect", [1, 0.5], ids=["no effect", "dry days halved"])
def test_intervals_cover_the_truth_about_95_times_in_100(town, homes, most, effect):
    random, usual = np.random.default_rng(homes), 28 * TOWNS[town][0]
    gain, covered = usual * (effect - 1), []
    for _ in range(TRIALS):
        before, after = visits(random, town, homes, effect)
        waiting = visits(random, town, 2 * homes, 1)
        change = mean_change(after - before)
        found = (
            (mean_days(after), usual * effect),
            (mean_days(after).minus(mean_days(waiting[1])), gain),
            (change, gain),
            (change.minus(mean_change(waiting[1] - waiting[0])), gain),
        )
        covered.append([low <= truth <= high for (_, low, high), truth in found])
    shares = np.mean(covered, axis=0)
    assert shares.min() >= 0.91
    assert shares[: 4 if homes > 50 else 2].max() <= most


def test_a_few_like_answers_are_not_taken_for_certain():
    none, always = mean_days([0, 0, 0]), mean_days([28])
    assert (none.value, none.low, always.high) == pytest.approx((0, 0, 28))
    assert none.high > 7 > always.low
    assert mean_change([0, 0, 0]).high > 3


def test_a_home_that_is_as_promised_is_seldom_sent_a_visit():
    runs = np.random.default_rng(1).binomial(9, 0.2, 2000)
    assert np.mean([is_beyond_chance(3 * count, 0.2 * 28) for count in runs]) < 0.05
    assert [is_beyond_chance(days, 0) for days in (0, 1, 4)] == [False, False, True]
    assert not is_beyond_chance(28, 28)

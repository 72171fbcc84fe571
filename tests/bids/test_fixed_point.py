import numpy as np
import pytest

from watertable.bids import AssumptionError, ConvergenceError, Sweep, search


def lines(offsets, slopes, with_slope=True):
    """Υ as the least of some lines. Its fixed point is the least of theirs."""

    def sweep(v):
        best = np.argmin(offsets + slopes * v[0])
        return Sweep(offsets[best] + slopes[best] * v[0], slopes[best] if with_slope else None)

    return sweep, (offsets / (1 - slopes)).min()


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize(
    ("method", "with_slope"), [("bids", True), ("bids", False), ("bisect", False)]
)
def test_every_bracket_holds_the_fixed_point(seed, method, with_slope):
    random = np.random.default_rng(seed)
    beta = random.choice([0.5, 0.9, 0.999])
    offsets, slopes = random.uniform(1, 50, 30), beta ** random.uniform(1, 30, 30)
    sweep, exact = lines(offsets, slopes, with_slope)
    found = search(sweep, upper=50 / (1 - beta), modulus=beta, tolerance=1e-6, method=method)
    assert abs(found.value[0] - exact) <= found.error_bound <= 1e-6
    assert all(low - 1e-8 <= exact <= high + 1e-8 for low, high in found.brackets)
    assert method == "bisect" or found.sweeps <= 12


def test_a_guess_below_its_image_raises_the_lower_bound():
    found = search(lambda v: Sweep(3 + v / 2), upper=8, modulus=0.5, method="bisect")
    assert found.brackets[0] == (4, 8)
    assert found.value[0] == pytest.approx(6)


@pytest.mark.parametrize("method", ["bids", "bisect"])
def test_several_reset_states(method):
    costs, slope = np.array([1.0, 5.0, 2.0]), np.array([[0, 0.9, 0], [0.2, 0, 0.6], [0.5, 0, 0.4]])
    found = search(
        lambda v: Sweep(costs + slope @ v, slope), upper=[60] * 3, modulus=0.9, method=method
    )
    exact = np.linalg.solve(np.eye(3) - slope, costs)
    assert abs(found.value - exact).max() <= found.error_bound < 1e-6


@pytest.mark.parametrize("method", ["bids", "bisect"])
def test_an_unreachable_tolerance_is_an_error(method):
    with pytest.raises(ConvergenceError) as caught:
        search(lambda v: Sweep(1 + 0.9 * v), upper=100, modulus=0.9, tolerance=1e-30, method=method)
    assert 0 < caught.value.error_bound < 1e-9


@pytest.mark.parametrize(
    ("sweep", "options", "message"),
    [
        (lambda v: Sweep(1 + v / 2), {"modulus": 1}, "modulus"),
        (lambda v: Sweep(1 + v / 2), {"upper": np.inf}, "upper"),
        (lambda v: Sweep(1 + v / 2), {"tolerance": 0}, "tolerance"),
        (lambda v: Sweep(np.nan), {}, "finite"),
        (lambda v: Sweep(50 + v / 2), {}, "between 0 and"),
        (lambda v: Sweep(50 + v / 2), {"method": "bisect"}, "between 0 and"),
        (lambda v: Sweep(v / 2), {"upper": [1, 1]}, "slope"),
    ],
)
def test_broken_assumptions_are_named(sweep, options, message):
    with pytest.raises(AssumptionError, match=message):
        search(sweep, **{"upper": 10, "modulus": 0.5} | options)

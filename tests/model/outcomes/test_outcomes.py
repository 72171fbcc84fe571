from dataclasses import replace

import numpy as np
import pytest

from tests import oracles
from tests.households import NAMED, advice_for, json_rules
from watertable.model.household import Household, Prices, Supply

CASES = {name: household for name, household in NAMED.items() if name != "paper-patient"} | {
    "dry days": Household(0.7, 0.05, Prices(0.1, 3, 0.02, 0.05, 2), 6, 0.95, 60, Supply(2)),
    "everything at once": replace(NAMED["twice-weekly"], supply=Supply(1, (0, 1, 4), 0.7, 330)),
}


@pytest.mark.slow
@pytest.mark.parametrize("which", ["printed", "optimal"])
@pytest.mark.parametrize("name", CASES)
def test_a_day_by_day_simulation_agrees(name, which):
    household = CASES[name]
    advice = advice_for(household)
    told = getattr(advice, which).outcomes
    seen = oracles.simulate(household, json_rules(advice, which), homes=2000, days=504)
    month = 365.25 / 12
    money = household.prices.water * seen["bought"] + household.prices.cleaning * seen["emptyings"]
    for promised, by_home, slack in (
        (told.cost, seen["cost"], 0),
        (told.enough_water, seen["enough"], 0),
        (told.litres_bought_per_day, seen["bought"], 0.005),
        (told.litres_short_per_day, seen["short"], 0.005),
        (told.litres_discarded_per_day, seen["discarded"], 0.02),
        (told.money_per_month, month * money, 0.01),
        (told.emptyings_per_month, month * seen["emptyings"], 0.01),
        (told.mean_age_days, seen["age"], 0.01),
    ):
        # The slack is for a window that holds no whole number of cycles.
        error = 4 * by_home.std() / np.sqrt(by_home.size) + (slack + 1e-4) * promised
        assert by_home.mean() == pytest.approx(promised, abs=error)


@pytest.mark.parametrize("name", CASES)
def test_water_is_conserved(name):
    told = advice_for(CASES[name]).printed.outcomes
    used = told.litres_bought_per_day - told.litres_discarded_per_day
    assert used + told.litres_short_per_day == pytest.approx(CASES[name].litres_per_day, rel=1e-4)

import numpy as np
import pytest

from tests import oracles
from tests.households import between_days
from watertable.model.household import Supply
from watertable.model.supply_states import supply_states


def test_misses_make_a_geometric_number_of_gaps():
    (spell,) = supply_states(Supply(3, reliability=0.8)).spells
    assert spell.lengths[:3].tolist() == [3, 6, 9]
    assert spell.chances[:3] == pytest.approx([0.8, 0.16, 0.032])
    assert spell.lasts.sum() == pytest.approx(3 / 0.8, rel=1e-4)


@pytest.mark.parametrize(
    "supply",
    [
        Supply(1, (0, 4), 0.8, missed_in_a_row=3),
        between_days(2, 5, reliability=0.7, missed_in_a_row=2),
    ],
)
def test_the_first_dry_spell_is_as_simulated(supply):
    spell, days = (
        supply_states(supply).spells[0],
        oracles.supply_days(supply, 20_000, np.random.default_rng(0)),
    )
    came = np.array([next(days) for _ in range(15)])[1:]
    still_dry = 1 - np.maximum.accumulate(came).mean(axis=1)
    assert spell.lasts[1:15] == pytest.approx(still_dry, abs=0.01)

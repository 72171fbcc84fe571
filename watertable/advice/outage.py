"""The outage case: the same rota, but with at least one miss in twenty, and misses in runs.

People own a large tank because supply sometimes fails for a week. A table that assumes
independent misses would leave most of that tank empty, so it is also tested against this case.
So is one for counted gaps, since a short diary misses rare outages.
"""

from dataclasses import replace

from watertable.advice.comparison import Allowance
from watertable.model.household import Household

OUTAGE_ALLOWANCE = Allowance(dry_days=0.01)
"""What a table may lose beside the habit in the outage case."""
_HIGHEST_RELIABILITY = 0.95
_MISSED_IN_A_ROW = 2.5
"""This is a judgement. Long outages are reported, but we know of no record of supply days."""


def outage_household(household: Household) -> Household | None:
    """Return the household in the outage case, or None if it has its own runs of misses."""
    supply = household.supply
    if supply.missed_in_a_row is not None:
        return None
    reliability = min(supply.reliability, _HIGHEST_RELIABILITY)
    # Independent misses make runs of 1 / reliability, which may be longer still.
    run = _MISSED_IN_A_ROW if reliability * _MISSED_IN_A_ROW > 1 else None
    return replace(household, supply=replace(supply, reliability=reliability, missed_in_a_row=run))

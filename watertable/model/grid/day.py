"""What a single day does to each level of a grid, for the code that steps through dry spells."""

import numpy as np

from watertable.model.demand import Demand, Floats
from watertable.model.grid.homes import Homes
from watertable.model.grid.usage import Transform, Usage, usage_of
from watertable.model.household import Household


class OneDay:
    """Arrays are indexed by [kind of day, home, level in the morning].

    The first kind is an ordinary day. The second, where the household can save, is a saving day.
    With `mixed`, there is one home, whose factor is drawn afresh each day.
    """

    def __init__(
        self, household: Household, homes: Homes, levels: Floats, *, mixed: bool = False
    ) -> None:
        demand, saving = Demand(household.lam, household.mu), household.saving
        uses = (1.0, saving.use) if saving else (1.0,)
        days = [usage_of(demand, 1, use * homes.factors, levels) for use in uses]
        usage = Usage(*map(np.concatenate, zip(*days, strict=True)))
        self.enough, self.left, self.short, weights = usage.mixed(homes.weights) if mixed else usage
        self.transform = Transform(weights)
        self.kernels = self.transform.kernel(weights)
        self.runs_out = np.where(levels, 1 - self.enough, 1.0)
        """The chance that the tank is empty by the evening."""
        is_saving = np.arange(len(uses))[:, None, None] + np.zeros(self.left.shape)
        self.figures = np.stack(
            (self.enough, self.short, levels - self.left, self.left, is_saving), axis=-1
        )
        """Along a last axis: enough, short, drawn, left, and 1 on a saving day."""

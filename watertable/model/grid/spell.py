"""A spell of days without filling, and what it is expected to bring."""

from typing import NamedTuple

from watertable.model.demand import Floats


class Accounts(NamedTuple):
    """Sums over a spell, indexed by [home, level at its start]. Its first day is day 0."""

    enough: Floats
    """Days with enough water."""
    short: Floats
    drawn: Floats
    drawn_by_day: Floats
    """Litres drawn, each times the number of its day."""
    discarded: Floats
    discounted_short: Floats
    discounted_discarded: Floats
    discounted_left: Floats
    """Litres left at each day's end."""
    discounted_left_by_day: Floats


class Duration(NamedTuple):
    """The length of a spell."""

    days: float
    day_numbers: float
    """0 + 1 + ..., over its days."""
    lasts: Floats
    """The chance that it includes day 0, 1, ..., up to max_days."""

    def days_from(self, day: int) -> float:
        """How many of its days come on or after this one."""
        return max(self.days - float(self.lasts[: max(day, 0)].sum()), 0.0)

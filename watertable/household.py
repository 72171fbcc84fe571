"""A household's problem, as plain values."""

from dataclasses import dataclass, replace
from itertools import pairwise

WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")


@dataclass(frozen=True, slots=True)
class Prices:
    """Per litre, but for `cleaning`, which is per emptying."""

    water: float
    shortage: float
    health: float | tuple[float, ...]
    flush: float = 0.0
    cleaning: float = 0.0

    def health_at(self, age: int) -> float:
        """q(t): the price of a litre left over at the end of a day at this age."""
        if isinstance(self.health, tuple):
            return self.health[min(age, len(self.health) - 1)]
        return self.health * age


@dataclass(frozen=True, slots=True)
class Supply:
    every_days: int = 1
    weekdays: tuple[int, ...] = ()
    """Ascending, Monday as 0. If there are any, they replace `every_days`."""
    reliability: float = 1.0
    max_litres: float | None = None

    @property
    def phases(self) -> tuple[str | None, ...]:
        """The name of each supply weekday; without weekdays, a single None."""
        return tuple(WEEKDAYS[day] for day in self.weekdays) or (None,)

    @property
    def gaps(self) -> tuple[int, ...]:
        """Days from each due supply to the next."""
        if not self.weekdays:
            return (self.every_days,)
        return tuple(b - a for a, b in pairwise((*self.weekdays, self.weekdays[0] + 7)))


@dataclass(frozen=True, slots=True)
class Household:
    """The control problem: everything that the best rule depends on."""

    lam: float
    mu: float
    prices: Prices
    max_days: int
    discount: float = 0.99
    capacity: float | None = None
    supply: Supply = Supply()

    @property
    def litres_per_day(self) -> float:
        return self.lam / self.mu

    def at_shortage_price(self, price: float) -> "Household":
        return replace(self, prices=replace(self.prices, shortage=price))


@dataclass(frozen=True, slots=True)
class Task:
    """Everything that the printed table depends on. Equal tasks have equal answers."""

    household: Household
    target: float | None = None
    step: float | None = None
    """The distance between marks, if the user chose one."""

"""Warnings. Each keeps its figures apart from its sentence, so that a page can translate it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

LOW_SHARE = 0.9
DAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


@dataclass(frozen=True, slots=True)
class Notice:
    """A warning, which `str()` gives in English.

    A figure named "price" is money, and one named "weekday" is a day from "mon" to "sun".
    """

    message: str
    figures: tuple[tuple[str, float | str], ...] = ()
    plural: str | None = None
    """The sentence to use when the figure named "count" is not 1."""

    def __str__(self) -> str:
        figures = dict(self.figures)
        message = self.plural if self.plural and figures["count"] != 1 else self.message
        if "weekday" in figures:
            figures["weekday"] = next(x for x in DAY_NAMES if x[:3].lower() == figures["weekday"])
        return message.format_map(
            {name: v if isinstance(v, str) else f"{v:.10g}" for name, v in figures.items()}
        )


def days_in_100(share: float) -> int:
    """Round a share to days in 100, but never up to 100, nor up to the warning level of 90."""
    return min(round(100 * share), 99 if share >= LOW_SHARE else 89)


def significant(value: float, digits: int = 3) -> float:
    """Round a number to so many significant digits."""
    return float(f"{value:.{digits}g}")


def notice(message: str, **figures: float | str) -> Notice:
    """Make a warning from its sentence and the figures that the sentence names."""
    return Notice(message, tuple(figures.items()))


def counted_notice(message: str, plural: str, **figures: float) -> Notice:
    """Make a warning whose sentence depends on the figure named "count"."""
    return Notice(message, tuple(figures.items()), plural)


def price_without_unit(price: float) -> Notice:
    """Warn that a tariff was probably meant per 1000 litres."""
    return notice(
        "Water is priced at {price} for one litre, which is very high. "
        "If that is the price of 1000 litres, add /kL to it.",
        price=price,
    )


def unusual(key: str, value: float) -> Notice:
    """Warn that a value is probably in the wrong unit."""
    return notice(
        "The setting {key} is {value}, which is unusual. Check its unit.", key=key, value=value
    )


def size_of_each(vessels: str, litres: float) -> Notice:
    """Warn that a size after a count, as in "2 tanks 1000 L", may have been meant as the total."""
    return notice(
        '"{vessels}" is read as the size of each vessel, so the store holds {litres} L. '
        "If that is right, write it like 2 x 1000 L.",
        vessels=vessels,
        litres=litres,
    )


def health_out_of_scale() -> Notice:
    """Warn that the health price was probably copied from another currency."""
    return notice(
        "The setting {key} is out of scale with the other prices. Check its currency, or leave it "
        "out and set {target}.",
        key="prices.health",
        target="enough_water",
    )


def shortage_too_cheap() -> Notice:
    """Warn that the shortage price is no more than the price of water."""
    return notice("A missing litre costs no more than a bought one, so storing water never pays.")


def tank_below_a_day(tank: float, use: float) -> Notice:
    """Warn that the store holds less than a day's use."""
    return notice(
        "The tank holds {tank} L, less than one day's use of {use} L.",
        tank=significant(tank, 5),
        use=significant(use),
    )


def kept_too_long() -> Notice:
    """Warn that a pot or a drum goes more than a week between scrubs."""
    return notice("Mosquitoes can breed in pots and drums that are not scrubbed every week.")


def drained_too_often() -> Notice:
    """Warn that a roof tank or a sump is drained more often than monthly."""
    return notice("This tank is drained more than once a month. Twice a year is usual.")


def load_does_not_fit(load: float, tank: float) -> Notice:
    """Warn that a load is larger than the whole store, though all of it is paid for."""
    return notice(
        "A load is {load} L, but only {tank} L can be stored.",
        load=significant(load, 5),
        tank=significant(tank, 5),
    )


def saving_leaves_too_little(litres: float) -> Notice:
    """Warn that a saving day leaves each person less than the emergency minimum."""
    return notice(
        "Saving leaves only {litres} L a person. Never cut drinking or handwashing.",
        litres=math.floor(10 * litres) / 10,
    )


def on_dry_days(share: float, target: float | None, *, has_cans: bool) -> Iterator[Notice]:
    """Warn if the share of days on which the store lasts is under LOW_SHARE, or under the target.

    A home with cans or trips is told only that its store runs out. The share is never rounded up to
    the target.
    """
    if share < LOW_SHARE and not has_cans:
        yield counted_notice(
            "Water will run short often: there is enough on only about {count} day in 100.",
            "Water will run short often: there is enough on only about {count} days in 100.",
            count=days_in_100(share),
        )
    elif share < LOW_SHARE:
        yield counted_notice(
            "The store will often run out: on about {count} day in 100.",
            "The store will often run out: on about {count} days in 100.",
            count=100 - days_in_100(share),
        )
    if target is not None and share < target:
        shown = round(100 * share, 1)
        yield notice(
            "The aim was enough water on {target} days in 100. The best table reaches {reached}.",
            target=significant(100 * target, 6),
            reached=shown if shown < 100 * target else math.floor(1000 * share) / 10,
        )

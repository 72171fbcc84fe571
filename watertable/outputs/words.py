"""Figures and units in plain English, for the terminal and the planner's pages."""

from watertable.notices import significant

BACKUP_UNITS = {"load": "loads", "cans": "cans", "fetch": "trips"}


def amount(value: float) -> str:
    """Write a figure to three digits and at most two decimals, never with an exponent."""
    return f"{value:,.0f}" if value >= 100 else f"{significant(round(value, 2)):g}"


def tenths(value: float) -> str:
    """Write a figure to one decimal, or as a whole number from 100 up."""
    return f"{value:,.0f}" if value >= 99.95 else f"{value:.1f}"


def share_in_100(share: float) -> str:
    """Write a share of days as days in 100, to one decimal."""
    return f"{100 * share:.1f}"

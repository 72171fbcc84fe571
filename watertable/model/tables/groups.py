"""The levels that a table needs marked."""

from collections.abc import Sequence

from watertable.model.tables.rules import Rule


def marks_of(table: Sequence[Rule]) -> list[float]:
    """Return every level that must be marked on the tank, ascending."""
    bands = (band for rule in table for band in rule.bands)
    return sorted({level for band in bands for level in (band.start, band.fill_to) if level})

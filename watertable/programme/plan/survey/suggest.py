"""Guess `--column` options from a survey's titles. A guess is only ever shown, never used."""

import re
from collections.abc import Sequence

from watertable.inputs.files.sheets import Row
from watertable.programme.plan.survey.columns import SUPPLY

_PEOPLE = r"people|persons|members|resident|occupant|inhabit|(family|household|hh)\W*size"
_PARTS_OF_A_FAMILY = r"adult|child|kids|infant|elder|\b(wo)?men\b|\b(fe)?males\b|boys|girls"
_LITRES = r"litre|liter|capacity|volume|\bl\b"
_STORE = r"stor|tank|drum|sump|barrel"
_SUPPLY = r"supply|schedule|frequen|how often|water (days|comes)"
_SUPPLY_WORDS = r"daily|alternate|week|every|\b(mon|tue|wed|thu|fri|sat|sun)|^\d"


def suggestions(titles: Sequence[str], rows: Sequence[Row]) -> dict[str, str]:
    """Return for each key the option that would probably read it, quoted for any shell."""

    def matching(title_pattern: str, cell_pattern: str = r"^\d") -> list[str]:
        return [
            title
            for column, title in enumerate(titles)
            if re.search(title_pattern, title.replace("_", " "), re.IGNORECASE)
            and _mostly(cell_pattern, [row.cells[column] for row in rows if row.cells[column:]])
        ]

    stores, volumes = matching(_STORE), matching(_LITRES)
    guesses = {
        "demand.people": matching(_PEOPLE)[:1] or matching(_PARTS_OF_A_FAMILY),
        "tank.litres": ([title for title in stores if title in volumes] or stores or volumes)[:1],
        SUPPLY: matching(_SUPPLY, _SUPPLY_WORDS)[:1],
    }
    return {key: _option(f"{key}={'+'.join(found)}") for key, found in guesses.items() if found}


def _mostly(pattern: str, cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    return 2 * sum(bool(re.search(pattern, cell, re.IGNORECASE)) for cell in filled) > len(filled)


def _option(mapping: str) -> str:
    return (
        f"--column {mapping}" if re.fullmatch(r"[\w.=+/-]+", mapping) else f'--column "{mapping}"'
    )

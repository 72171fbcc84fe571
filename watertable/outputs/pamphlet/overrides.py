"""Warn where a user's templates do not show something that the sheet relies on.

Our templates mark each such part with a `data-shows` attribute, and so can a user's.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from watertable.errors import one_of
from watertable.outputs.pamphlet.content import SheetContent
from watertable.outputs.printing.folders import FORMAT_1


class _Need(NamedTuple):
    """A part of the sheet, with the templates that lead to it, innermost first."""

    marker: str
    templates: tuple[str, ...]
    words: str


def template_warnings(folders: tuple[Path, ...], content: SheetContent, html: str) -> list[str]:
    """Return the warnings about a sheet that the templates in these folders have made."""
    own, warnings = folders[0], []
    # The cleaning months were once a calendar on side 1, and are still dates in format 1.
    shown = {"months"} if 'class="days year"' in html or FORMAT_1 in folders else set()
    shown.update(re.findall('data-shows="([^"]*)"', html))
    missing = [need for need in _needs(content) if need.marker not in shown]
    if FORMAT_1 in folders:
        files = [own / path.name for path in sorted(FORMAT_1.glob("*.*"))]
        keys = _beyond_format_1(content) + [need.words for need in missing]
        named = ", ".join(path.name for path in files if path.is_file())
        if keys:
            warnings.append(
                f"The templates in {own} ({named}) are of format 1, which cannot show "
                f"{one_of(keys)}. docs/templates.md says how to move on from them."
            )
        return warnings
    by_file: dict[Path, list[str]] = {}
    for need in missing:
        paths = (own / "sheet" / f"{name}.html.j2" for name in (*need.templates, "frame"))
        if path := next(filter(Path.is_file, paths), None):
            by_file.setdefault(path, []).append(need.words)
    return [
        f"{path} does not show {one_of(words)}, which this sheet relies on. Take that file out of "
        "your folder, or make your changes again on a copy of today's."
        for path, words in by_file.items()
    ]


def _needs(content: SheetContent) -> Iterator[_Need]:
    saves, orders = content.save_under, any(content.order_lines)
    if content.backup and not content.backup.is_ordered:
        yield _Need("run-out", ("dry", "household"), "what to do when the water runs out")
        yield _Need("days-run-out", ("household",), "the days of buying or fetching")
    if saves:
        yield _Need("saving-line", ("dry", "scrub", "household"), "the saving line")
    if orders:
        yield _Need("order-line", ("dry", "scrub", "household"), "the order line")
    if saves or orders:
        yield _Need("marking", ("marking", "worker"), "how to mark the low lines")
        yield _Need("costs", ("household",), "the saving days and loads beside the promise")
        if not content.shared:
            yield _Need("expected-costs", ("outlook", "worker"), "what the low lines cost")
    if content.is_plumbed:
        yield _Need("scrub", ("scrub", "household"), "a scrub that suits a roof tank or sump")
    if content.is_plumbed or content.disinfection:
        yield _Need("cleaning", ("cleaning", "worker"), "how to clean and disinfect safely")
    if content.cleaning.months_apart:
        yield _Need("months", ("cleaning", "worker"), "the cleaning months")
    # Several pots could be named before there were kinds, and such a scenario gains no warning.
    kinds = [vessel.kind for vessel in content.vessels]
    if "roof" in kinds or kinds == ["pot"]:
        yield _Need("safety", ("household",), "the safety rules for this kind of store")


def _beyond_format_1(content: SheetContent) -> list[str]:
    if content.home is None:
        return ["a plan"]
    used = {
        "irregular supply": content.supply.irregular,
        "supply.carried": content.carried,
        "tank.containers": content.containers,
        "seasons": content.months,
        "a scenario without prices": not content.home[1].household.prices.are_given,
    }
    return [name for name, is_used in used.items() if is_used]

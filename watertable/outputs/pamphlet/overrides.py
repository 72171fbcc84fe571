"""Warn where a user's templates cannot show something that the sheet relies on."""

from pathlib import Path

from watertable.errors import one_of
from watertable.outputs.pamphlet.content import SheetContent
from watertable.outputs.printing.folders import FORMAT_1


def template_warnings(folders: tuple[Path, ...], content: SheetContent) -> list[str]:
    """Return the warnings about printing this content with the templates in these folders."""
    if FORMAT_1 not in folders or not (keys := _beyond_format_1(content)):
        return []
    return [
        f"The templates in {folders[0]} are of format 1, which cannot show "
        f"{one_of(keys)}. docs/templates.md says how to move on from them."
    ]


def _beyond_format_1(content: SheetContent) -> list[str]:
    if content.home is None:
        return ["a plan"]
    used = {
        "irregular supply": content.supply.irregular,
        "supply.carried": content.carried,
        "tank.containers": content.containers,
        "seasons": content.months,
        "a scenario without prices": not content.home[0].task.household.prices.are_given,
    }
    return [name for name, is_used in used.items() if is_used]

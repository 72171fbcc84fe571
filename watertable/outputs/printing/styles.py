"""Spare WeasyPrint from working out, one by one, the CSS properties that no rule sets.

It computes each property of each box on first use, by a long general method, which is a sixth of
a page's time. Most have simply their initial value or their parent's. The classes here give those
at once, and leave the rest to WeasyPrint. They rely on its version, which is pinned.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from watertable.outputs.printing.pango import load_weasyprint

_SPECIAL = ("page", "position", "float", "display", "text_decoration_")
"""The beginnings of the names of properties that have rules of their own."""


@contextmanager
def quick_styles() -> Iterator[None]:
    """Make WeasyPrint use the quicker classes for the time being."""
    css = load_weasyprint().css
    usual = css.ComputedStyle, css.AnonymousStyle
    css.ComputedStyle, css.AnonymousStyle = _quick_classes()
    try:
        yield
    finally:
        css.ComputedStyle, css.AnonymousStyle = usual


@cache
def _quick_classes() -> tuple[type, type]:
    css = load_weasyprint().css
    plain = {name for name in css.INITIAL_VALUES if not name.startswith(_SPECIAL)}
    inherited = (plain & css.INHERITED) - css.PHYSICAL_FUNCTIONS.keys()
    initial = {
        name: css.INITIAL_VALUES[name] for name in plain - css.INHERITED - css.INITIAL_NOT_COMPUTED
    }
    # A logical property, such as margin-inline-start, may set a physical one on either side.
    sets: dict[str, set[str]] = {}
    for name, logical_name in css.PHYSICAL_FUNCTIONS.items():
        for direction in ("ltr", "rtl"):
            sets.setdefault(logical_name(block="ttb", inline=direction), set()).add(name)

    class Computed(css.ComputedStyle):  # type: ignore[misc, name-defined]
        def __init__(self, *arguments: Any) -> None:
            super().__init__(*arguments)
            self.update(initial)
            for cascaded in self.cascaded:
                for name in (cascaded, *sets.get(cascaded, ())):
                    self.pop(name, None)

        def __missing__(self, name: str) -> Any:
            if name in inherited and name not in self.cascaded and not self.is_root_element:
                value = self[name] = self.parent_style[name]
                return value
            return super().__missing__(name)

    class Anonymous(css.AnonymousStyle):  # type: ignore[misc, name-defined]
        def __init__(self, parent_style: Any) -> None:
            self.update(initial)
            super().__init__(parent_style)

    return Computed, Anonymous

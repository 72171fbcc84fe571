"""One sentence's translation."""

import re
from typing import NamedTuple

from watertable.outputs.languages.plurals import PluralRule

PLACEHOLDER = re.compile(r"\{([^{}]*)\}")


class Translation(NamedTuple):
    """A sentence's plural forms, who checked them, and whether they come with this package."""

    forms: tuple[str, ...]
    rule: PluralRule
    checked_by: str
    ours: bool

    def form(self, n: float, like: int) -> str:
        """The form for n, which takes that of the whole number `like`.

        One that spells its number out, as "every day" does, serves that number alone.
        """
        index = min(self.rule.index(like), len(self.forms) - 1)
        counting = [form for form in self.forms if "{count}" in form]
        if counting and self.forms[index] not in counting and [n] != self.rule.numbers(index)[:1]:
            return counting[-1]
        return self.forms[index]

    def reads_as(self, other: "Translation | None") -> bool:
        """Tell whether another translation has the same words."""
        return other is not None and self.forms == other.forms


def placeholders(text: str) -> set[str]:
    """Return the names in braces in a sentence."""
    return set(PLACEHOLDER.findall(text))

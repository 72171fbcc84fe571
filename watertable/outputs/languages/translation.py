"""Translations: a catalogue's entries, checked against their English sentences."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from watertable.errors import InputError, Place, Problem, quote, refuse
from watertable.outputs.languages.locales import TWO_FORMS, PluralRule, plural_rule, rule_for
from watertable.outputs.languages.po import Entry, PoFile

PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
CHECKED_BY = "X-Checked-By"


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


def placeholders(text: str) -> set[str]:
    """Return the names in braces in a sentence."""
    return set(PLACEHOLDER.findall(text))


def translations_in(file: PoFile, *, ours: bool) -> dict[str, Translation]:
    """Return a file's usable translations. One with wrong placeholders is refused."""
    rule = rule_of(file)
    usable = {text: e for text, e in file.entries.items() if is_whole(e, rule) and not e.fuzzy}
    if problems := [problem for entry in usable.values() for problem in _problems(entry, rule)]:
        raise InputError(*problems)
    checked_by = file.field(CHECKED_BY)
    return {text: Translation(tuple(e.forms), rule, checked_by, ours) for text, e in usable.items()}


def rule_of(file: PoFile) -> PluralRule:
    """Return the plural rule that a catalogue follows."""
    header = file.field("Plural-Forms")
    if not header or "INTEGER" in header:  # as in a blank of gettext's
        counts = [len(entry.forms) for entry in file.entries.values() if entry.english[1:]]
        return rule_for(file.path.stem, max(counts, default=None))
    try:
        return plural_rule(header)
    except ValueError:
        place, mend = Place(str(file.path), 1), f'Write it like "{TWO_FORMS}".'
        raise refuse(place, "It is not a valid rule.", mend, "Plural-Forms") from None


def is_whole(entry: Entry, rule: PluralRule) -> bool:
    """Tell whether an entry has a text for each plural form that it needs."""
    return all(entry.forms) and len(entry.forms) >= (rule.count if entry.english[1:] else 1)


def vague_forms(entry: Entry, rule: PluralRule) -> list[int]:
    """The forms that spell out a number, as "every day" does, though they serve several."""
    counts = "{count}" in entry.english[-1]
    spelt_out = (i for i, form in enumerate(entry.forms) if counts and "{count}" not in form)
    return [i for i in spelt_out if not entry.english[1:] or rule.numbers(i)[1:]]


def _problems(entry: Entry, rule: PluralRule) -> Iterator[Problem]:
    """A figure that a translation drops or misnames would change the advice."""
    key, wanted = quote(entry.english[0]), placeholders(entry.english[-1])
    if len(entry.forms) > (most := rule.count if entry.english[1:] else 1):
        mend = "Remove the others, or correct the header Plural-Forms."
        yield Problem(entry.place, key, f"It has {len(entry.forms)} forms, not {most}.", mend)
    elif len(entry.forms) - 1 in vague_forms(entry, rule) or any(
        not wanted - {"count"} <= placeholders(form) <= wanted for form in entry.forms
    ):
        names = ", ".join(f"{{{name}}}" for name in sorted(wanted)) or "none"
        cause = "The translation's placeholders differ from the English sentence's."
        yield Problem(entry.place, key, cause, f"Use exactly these: {names}.")

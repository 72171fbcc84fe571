"""Warnings about a user's translations that will not be printed as their writer expects."""

import difflib
from collections.abc import Iterable, Iterator
from pathlib import Path

from watertable.errors import quote
from watertable.outputs.languages.carry import carried, forerunners, retired_sentences
from watertable.outputs.languages.checks import is_whole, rule_of, translations_in, vague_forms
from watertable.outputs.languages.po import PoFile
from watertable.outputs.languages.sentences import singular, source_sentences, templates_in
from watertable.outputs.printing.folders import FORMAT_1


def doubts_about(file: PoFile, folders: tuple[Path, ...]) -> Iterator[str]:
    """Yield a warning for each entry of a user's file that will not be printed."""
    rule = rule_of(file)
    known = set(map(singular, source_sentences(folders))) | retired_sentences()
    # A user's template may translate a value, such as a ward's name, which no search can find.
    may_be_a_value = any(templates_in(folders[0]))
    for text, entry in file.entries.items():
        if not any(entry.forms):
            continue
        start = f"{entry.place}: {quote(text)}"
        if text not in known:
            if near := difflib.get_close_matches(text, known, 1, 0.7):
                yield f'{start} is no sentence of the sheet, so it is not used. Is it "{near[0]}"?'
            elif not may_be_a_value:
                yield f"{start} is no sentence of the sheet, so it is not used."
        elif entry.fuzzy:
            yield f"{start} is marked fuzzy, so it is not used. Check it, and remove the mark."
        elif not is_whole(entry, rule):
            yield f"{start} lacks some of its {rule.count} plural forms, so it is not used."
        elif vague := vague_forms(entry, rule):
            yield (
                f"{start} has no {{count}} in msgstr[{vague[0]}], which serves several numbers, "
                "so another form is used for all but the first."
            )


def outdated_in(file: PoFile, texts: Iterable[str], folders: tuple[Path, ...]) -> list[str]:
    """One warning for those of the texts that have left the sheet, with no successor to serve."""
    if FORMAT_1 in folders:
        return []  # they ask for the released sentences; a newer one is named when it is needed
    lost = _lost_sentences(file, folders)
    if not (lines := [str(file.entries[text].place.line) for text in texts if text in lost]):
        return []
    return [
        f"{file.path}, line{'s' * (len(lines) > 1)} {', '.join(lines)}: The sheet says this "
        "differently, or not at all, so the translation is not used. "
        f"`watertable translate {file.path.stem} --update -o {file.path.parent.parent}` "
        "lists today's sentences."
    ]


def _lost_sentences(file: PoFile, folders: tuple[Path, ...]) -> set[str]:
    """The file's released sentences whose translation reaches no sentence of the templates."""
    current = set(map(singular, source_sentences(folders)))
    translations = translations_in(file, ours=False)
    reached = carried(translations).keys() & current
    return (file.entries.keys() & retired_sentences()) - current - forerunners(reached)

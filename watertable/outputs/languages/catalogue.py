"""All that is translated into a language. A user's catalogue corrects ours sentence by sentence."""

import difflib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from watertable.errors import one_of, quote, refuse
from watertable.inputs.scenario import Scenario
from watertable.outputs.languages.locales import SOURCE_LANGUAGE, is_source
from watertable.outputs.languages.po import PoFile, Translation
from watertable.outputs.languages.reworded import (
    RELEASED,
    carried,
    lost_sentences,
    retired_sentences,
    stand_ins,
)
from watertable.outputs.languages.sentences import sentence_keys, templates_in
from watertable.outputs.printing.folders import FORMAT_1, OURS


@dataclass(frozen=True)
class Catalogue:
    """A language's translations, by their English sentence."""

    code: str
    sentences: dict[str, Translation]
    warnings: tuple[str, ...] = ()
    """About entries of the user's files that are not used."""

    @cached_property
    def stand_ins(self) -> dict[str, Translation]:
        """Its earlier sentences that are printed, in place of English, for some that it lacks."""
        return dict(stand_ins(self.sentences))


def catalogue_files(code: str, folders: tuple[Path, ...]) -> list[Path]:
    """The files that speak for a language, weakest first: hi_IN also draws on hi."""
    names = dict.fromkeys((code.split("_")[0], code))
    places = (RELEASED, *(folder / "locale" for folder in reversed(folders)))
    paths = (place / f"{name}.po" for name in names for place in places)
    return [path for path in paths if path.is_file()]


def catalogue_for(scenario: Scenario, code: str, folders: tuple[Path, ...]) -> Catalogue:
    """Refuses a language that has none, at the place where the scenario asks for it."""
    if not is_source(code) and not catalogue_files(code, folders):
        known = {path.stem for folder in folders for path in folder.glob("locale/*.po")}
        raise refuse(
            scenario.language_place or scenario.place,
            f"There is no catalogue for {quote(code)}.",
            f"Use {one_of(sorted(known | {SOURCE_LANGUAGE}))}; or start one with "
            f"`watertable translate {code}` and name its folder with --templates.",
            "language",
        )
    return load_catalogue(code, folders)


def load_catalogue(code: str, folders: tuple[Path, ...]) -> Catalogue:
    """Merge every file that speaks for a language, so that a user's sentences win."""
    sentences: dict[str, Translation] = {}
    warnings: list[str] = []
    for path in catalogue_files(code, folders):
        file, ours = PoFile(path), is_ours(path)
        found = file.translations(ours=ours)
        if not ours:
            warnings += _unusable_entries(file, folders)
            warnings += _outdated_entries(file, found, sentences, folders)
        sentences |= carried(found)
    return Catalogue(code, sentences, tuple(warnings))


def is_ours(path: Path) -> bool:
    """Tell whether a catalogue comes with this package."""
    return path.parent.resolve() in (RELEASED, (OURS / "locale").resolve())


def _unusable_entries(file: PoFile, folders: tuple[Path, ...]) -> Iterator[str]:
    """Yield a warning for each entry of a user's file that will not be printed."""
    known = sentence_keys(folders) | retired_sentences()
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
        elif not entry.is_usable(file.rule):
            yield f"{start} lacks some of its {file.rule.count} plural forms, so it is not used."
        elif vague := entry.vague_forms(file.rule):
            yield (
                f"{start} has no {{count}} in msgstr[{vague[0]}], which serves several numbers, "
                "so another form is used for all but the first."
            )


def _outdated_entries(
    file: PoFile,
    own: dict[str, Translation],
    ours: dict[str, Translation],
    folders: tuple[Path, ...],
) -> list[str]:
    """One warning for a user's corrections of sentences that left the sheet with no successor."""
    if FORMAT_1 in folders:
        return []  # they ask for the released sentences; a newer one is named when it is needed
    current = sentence_keys(folders)
    lost = lost_sentences(carried(own).keys() & current) - current
    texts = (text for text in own if text not in ours or ours[text].forms != own[text].forms)
    if not (lines := [str(file.entries[text].place.line) for text in texts if text in lost]):
        return []
    return [
        f"{file.path}, line{'s' * (len(lines) > 1)} {', '.join(lines)}: The sheet says this "
        "differently, or not at all, so the translation is not used. "
        f"`watertable translate {file.path.stem} --update -o {file.path.parent.parent}` "
        "lists today's sentences."
    ]

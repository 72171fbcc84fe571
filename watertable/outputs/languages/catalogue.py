"""All that is translated into a language. A user's catalogue corrects ours sentence by sentence."""

from dataclasses import dataclass
from pathlib import Path

from watertable.errors import one_of, quote, refuse
from watertable.inputs.scenario import Scenario
from watertable.outputs.languages.carry import carried
from watertable.outputs.languages.checks import translations_in
from watertable.outputs.languages.doubts import doubts_about, outdated_in
from watertable.outputs.languages.locales import SOURCE_LANGUAGE, is_source
from watertable.outputs.languages.po import read_po
from watertable.outputs.languages.translation import Translation
from watertable.outputs.printing.folders import OURS

RELEASED = Path(__file__).resolve().parent / "released"
"""Our translations of earlier releases' sentences, which stored templates still ask for."""


@dataclass(frozen=True)
class Catalogue:
    """A language's translations, by their English sentence."""

    code: str
    sentences: dict[str, Translation]
    warnings: tuple[str, ...] = ()
    """About entries of the user's files that are not used."""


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
        file, ours = read_po(path), is_ours(path)
        found = translations_in(file, ours=ours)
        if not ours:
            warnings += doubts_about(file, folders)
            corrections = [t for t, one in found.items() if not one.reads_as(sentences.get(t))]
            warnings += outdated_in(file, corrections, folders)
        sentences |= carried(found)
    return Catalogue(code, sentences, tuple(warnings))


def is_ours(path: Path) -> bool:
    """Tell whether a catalogue comes with this package."""
    return path.parent.resolve() in (RELEASED, (OURS / "locale").resolve())

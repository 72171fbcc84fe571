"""Read gettext catalogues. A user's catalogue corrects ours sentence by sentence."""

import gettext
import io
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from babel.messages import Catalog, Message
from babel.messages.pofile import PoFileError, read_po

from watertable.errors import InputError, Place, Problem, one_of, quote, refuse
from watertable.files.text import MEGABYTE, read_text
from watertable.printing.folders import OURS
from watertable.scenario import Scenario

SOURCE_LANGUAGE = "en"
PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
CHECKED_BY = "X-Checked-By"


class Translation(NamedTuple):
    forms: tuple[str, ...]
    form_for: Callable[[int], int]
    checked_by: str
    ours: bool


@dataclass(frozen=True)
class Catalogue:
    code: str
    sentences: dict[str, Translation]


def catalogue_files(code: str, folders: tuple[Path, ...]) -> list[Path]:
    """The files that speak for a language, weakest first: hi_IN also draws on hi."""
    names = dict.fromkeys((code.split("_")[0], code))
    paths = (folder / "locale" / f"{name}.po" for name in names for folder in reversed(folders))
    return [path for path in paths if path.is_file()]


def catalogue_for(scenario: Scenario, code: str, folders: tuple[Path, ...]) -> Catalogue:
    """Refuses a language that has none, at the place where the scenario asks for it."""
    if code.split("_")[0] != SOURCE_LANGUAGE and not catalogue_files(code, folders):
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
    sentences: dict[str, Translation] = {}
    for path in catalogue_files(code, folders):
        sentences |= _read(path)
    return Catalogue(code, sentences)


def _read(path: Path) -> dict[str, Translation]:
    text = read_text(path, MEGABYTE)
    catalog = _parse(text, path)
    try:
        form_for = gettext.c2py(catalog.plural_expr)
    except (ValueError, RecursionError):
        mend = 'Write it like "nplurals=2; plural=(n != 1);".'
        raise refuse(Place(str(path), 1), "It is not a valid rule.", mend, "Plural-Forms") from None
    # Babel drops headers that it does not know.
    header = re.search(rf'^\s*"{CHECKED_BY}:(.*?)(\\n)?"\s*$', text, re.MULTILINE | re.IGNORECASE)
    checked_by = header[1].strip() if header else ""
    sentences, problems = {}, []
    for message in catalog:
        source, forms = _texts(message.id), _texts(message.string or "")
        if source[0] and all(forms) and not message.fuzzy:
            problems += _placeholder_problems(message, path)
            sentences[source[0]] = Translation(
                forms, form_for, checked_by, path.is_relative_to(OURS)
            )
    if problems:
        raise InputError(*problems)
    return sentences


def _parse(text: str, path: Path) -> Catalog:
    mend = 'Write each entry as msgid "..." and then msgstr "...", in straight quotation marks.'
    for number, line in enumerate(text.split("\n"), 1):
        # Babel would drop the first and last letter of an unquoted text in silence.
        if not re.fullmatch(r'\s*(#.*|(msg\w+(\[\d+\])?\s+)?".*")?\s*', line):
            raise refuse(Place(str(path), number), "This line cannot be read.", mend)
    try:
        # The text is decoded already, whatever its header claims.
        return read_po(
            io.StringIO(re.sub(r"charset=[\w-]+", "charset=utf-8", text)), abort_invalid=True
        )
    except (PoFileError, ValueError, IndexError) as error:
        place = Place(str(path), getattr(error, "lineno", 0) + 1)
        raise refuse(place, f"The catalogue cannot be read: {error}.", mend) from None


def _texts(value: str | tuple[str, ...] | list[str]) -> tuple[str, ...]:
    return (value,) if isinstance(value, str) else tuple(value)


def _placeholder_problems(message: Message, path: Path) -> list[Problem]:
    """A figure that a translation drops or misnames would change the advice."""
    source, forms = _texts(message.id), _texts(message.string or "")
    wanted = set(PLACEHOLDER.findall(source[-1]))
    for index, form in enumerate(forms):
        found = set(PLACEHOLDER.findall(form))
        spelt_out = {"count"} if index < len(forms) - 1 else set()  # as in "every day"
        if found - wanted or wanted - found - spelt_out:
            names = ", ".join(f"{{{name}}}" for name in sorted(wanted)) or "none"
            cause = "The translation's placeholders differ from the English sentence's."
            place = Place(str(path), message.lineno)
            return [Problem(place, quote(source[0]), cause, f"Use exactly these: {names}.")]
    return []

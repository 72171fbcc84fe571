"""Write a catalogue for a translator to fill in or correct."""

import io
from pathlib import Path

from babel import Locale, UnknownLocaleError
from babel.messages import Catalog
from babel.messages.extract import DEFAULT_KEYWORDS, extract_from_file
from babel.messages.pofile import write_po

from watertable import notices
from watertable.languages.catalogue import CHECKED_BY, load_catalogue

_PACKAGE = Path(__file__).parent.parent
_KEYWORDS = DEFAULT_KEYWORDS | {"notice": (1,), "counted_notice": (1, 2)}
_COMMENT = """\
# Sentences of the watertable pamphlet. Keep each {placeholder} as it is.
# The translations that come with watertable are model-written, and no speaker has checked them.
# Once a speaker has checked every sentence, put their name after X-Checked-By below."""


def source_sentences(folders: tuple[Path, ...]) -> dict[str | tuple[str, ...], list[str]]:
    """Each English sentence, or pair of singular and plural, with its hints for translators."""
    sources = [("jinja2.ext:babel_extract", p) for f in folders for p in sorted(f.rglob("*.j2"))]
    sources += [("python", path) for path in sorted((_PACKAGE / "pamphlet").glob("*.py"))]
    sources.append(("python", Path(notices.__file__)))
    found: dict[str | tuple[str, ...], list[str]] = {}
    for method, path in sources:
        extracted = extract_from_file(method, path, _KEYWORDS, ("Hint:",), strip_comment_tags=True)
        for _, message, hints, _ in extracted:
            found.setdefault(message, []).extend(hints)
    return found


def catalogue_text(code: str, folders: tuple[Path, ...]) -> str:
    """Every sentence, with the translation that there is of it so far."""
    known = load_catalogue(code, folders).sentences
    try:
        catalog = Catalog(Locale.parse(code))
    except (UnknownLocaleError, ValueError):
        catalog = Catalog()
    for message, hints in source_sentences(folders).items():
        single = isinstance(message, str)
        translation = known.get(message if isinstance(message, str) else message[0])
        forms = translation.forms if translation else ("",) * catalog.num_plurals
        entry = catalog.add(message, forms[0] if single else forms, auto_comments=hints)
        entry.flags.clear()
    body = io.BytesIO()
    write_po(body, catalog, width=0, omit_header=True, no_location=True)
    headers = (
        "Project-Id-Version: watertable",
        f"Language: {code}",
        "MIME-Version: 1.0",
        "Content-Type: text/plain; charset=utf-8",
        "Content-Transfer-Encoding: 8bit",
        f"Plural-Forms: {catalog.plural_forms}",
        f"{CHECKED_BY}: ",
    )
    header = "".join(f'"{line}\\n"\n' for line in headers)
    return f'{_COMMENT}\nmsgid ""\nmsgstr ""\n{header}\n{body.getvalue().decode().rstrip()}\n'

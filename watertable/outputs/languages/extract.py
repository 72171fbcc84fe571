"""Write a catalogue for a translator to fill in or correct."""

import difflib
import io
from collections.abc import Mapping
from pathlib import Path

from babel.messages import Catalog
from babel.messages.pofile import write_po

from watertable.outputs.languages.carry import forerunners, retired_sentences
from watertable.outputs.languages.catalogue import catalogue_files, is_ours, load_catalogue
from watertable.outputs.languages.checks import is_whole, rule_of
from watertable.outputs.languages.header import header_text
from watertable.outputs.languages.plurals import PluralRule, rule_for
from watertable.outputs.languages.po import Entry, read_po
from watertable.outputs.languages.sentences import Message, singular, source_sentences
from watertable.outputs.languages.translation import Translation

_UNUSED = "Today's templates do not ask for this sentence."


def catalogue_text(code: str, folders: tuple[Path, ...]) -> str:
    """Every sentence with its translation so far, and then all else that the user's file holds."""
    known, sentences = load_catalogue(code, folders).sentences, source_sentences(folders)
    files = [read_po(path) for path in catalogue_files(code, folders)]
    rule = rule_of(files[-1]) if files else rule_for(code)
    earlier = next((f for f in files if f.path.stem == code and not is_ours(f.path)), None)
    entries = earlier.entries if earlier else {}
    own = {text: entry for text, entry in entries.items() if any(entry.forms) or entry.comments}
    current = set(map(singular, sentences))
    unused = {text: entry for text, entry in own.items() if text not in current}
    asked, others, retired = Catalog(), Catalog(), Catalog()
    for message, hints in sentences.items():
        text = singular(message)
        forms = _forms(message, known.get(text), rule)
        _add(asked, message, forms, hints + _earlier(text, forms, unused), own.get(text), rule)
    # A released sentence that has left the sheet is commented out, as gettext's tools do.
    gone = retired_sentences() - forerunners(current & known.keys())
    for text, entry in unused.items():
        message = tuple(entry.english) if entry.english[1:] else text
        _add(retired if text in gone else others, message, entry.forms, [_UNUSED], entry, rule)
    parts = (
        header_text(code, rule, _checker(current, known), earlier),
        _written(asked, rule),
        _written(others, rule),
        "\n".join(_commented(line) for line in _written(retired, rule).splitlines()),
        "\n".join(earlier.put_aside if earlier else ()),
    )
    return "\n\n".join(filter(None, map(str.strip, parts))) + "\n"


def _checker(sentences: set[str], known: Mapping[str, Translation]) -> str:
    """Nobody has checked a sentence that is yet to be translated."""
    names = {known[text].checked_by if text in known else "" for text in sentences}
    return names.pop() if len(names) == 1 else ""


def _forms(message: Message, translation: Translation | None, rule: PluralRule) -> list[str]:
    """The translation's forms, in the order of this rule."""
    count = 1 if isinstance(message, str) else rule.count
    if translation is None:
        return [""] * count
    if len(translation.forms) == count and (count == 1 or translation.rule is rule):
        return list(translation.forms)
    numbers = [max(rule.numbers(index), default=100) for index in range(count)]
    return [translation.form(n, n) for n in numbers]


def _earlier(text: str, forms: list[str], unused: dict[str, Entry]) -> list[str]:
    """For a sentence with no translation, the user's own of a like one, to start from."""
    like = [] if any(forms) else difflib.get_close_matches(text, unused, 1, 0.6)
    return [f"You translated “{old}” as “{' / '.join(unused[old].forms)}”." for old in like]


def _add(
    catalog: Catalog,
    message: Message,
    forms: list[str],
    hints: list[str],
    own: Entry | None,
    rule: PluralRule,
) -> None:
    is_draft = own is not None and any(own.forms) and (own.fuzzy or not is_whole(own, rule))
    texts = own.forms if own and is_draft else forms
    added = catalog.add(
        message,
        texts[0] if isinstance(message, str) else tuple(texts),
        auto_comments=hints if isinstance(message, str) else [*hints, *_plural_hint(rule)],
        user_comments=own.comments if own else (),
    )
    added.flags = {"fuzzy"} if own and own.fuzzy and is_draft else set()


def _plural_hint(rule: PluralRule) -> list[str]:
    """Which numbers each form serves, where there are more forms than in English."""
    examples = (", ".join(map(str, rule.numbers(i)[:3])) for i in range(rule.count))
    listed = "; ".join(f"[{index}] for {numbers}" for index, numbers in enumerate(examples))
    return [f"Forms: {listed}."] if rule.count > 2 else []


def _written(catalog: Catalog, rule: PluralRule) -> str:
    catalog.mime_headers = [("Plural-Forms", rule.header)]
    body = io.BytesIO()
    write_po(body, catalog, width=0, omit_header=True, no_location=True)
    return body.getvalue().decode()


def _commented(line: str) -> str:
    return f"#~ {line}" if line and not line.startswith("#") else line

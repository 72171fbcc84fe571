"""Write a catalogue for a translator to fill in or correct."""

import difflib
import io
from pathlib import Path

from babel.messages import Catalog
from babel.messages.pofile import escape, write_po

from watertable.languages.catalogue import catalogue_files, is_ours, load_catalogue
from watertable.languages.checks import CHECKED_BY, rule_of
from watertable.languages.plurals import PluralRule, rule_for
from watertable.languages.po import Entry, read_po
from watertable.languages.sentences import Message, singular, source_sentences
from watertable.languages.translation import Translation

_COMMENT = """\
# Sentences of the watertable pamphlet. Keep each {placeholder} as it is.
# The translations that come with watertable are model-written, and no speaker has checked them.
# Once a speaker has checked every sentence, put their name after X-Checked-By below."""
_UNUSED = "Today's templates do not ask for this sentence."


def catalogue_text(code: str, folders: tuple[Path, ...]) -> str:
    """Every sentence with its translation so far, and then the rest of the user's entries."""
    known, sentences = load_catalogue(code, folders).sentences, source_sentences(folders)
    files = [read_po(path) for path in catalogue_files(code, folders)]
    rule = rule_of(files[-1]) if files else rule_for(code)
    own = {t: e for file in files if not is_ours(file.path) for t, e in file.entries.items()}
    own = {text: entry for text, entry in own.items() if any(entry.forms) or entry.comments}
    current = set(map(singular, sentences))
    unused = {text: entry for text, entry in own.items() if text not in current}
    catalog = Catalog()
    catalog.mime_headers = [("Plural-Forms", rule.header)]
    for message, hints in sentences.items():
        text = singular(message)
        forms = _forms(message, known.get(text), rule)
        _add(catalog, message, forms, hints + _earlier(text, forms, unused), own.get(text))
    for text, entry in unused.items():
        message = tuple(entry.english) if entry.english[1:] else text
        _add(catalog, message, _forms(message, known.get(text), rule), [_UNUSED], entry)
    body = io.BytesIO()
    write_po(body, catalog, width=0, omit_header=True, no_location=True)
    checkers = {known[text].checked_by for text in current | own.keys() if text in known}
    header = _header(code, rule, checkers.pop() if len(checkers) == 1 else "")
    return f"{header}\n{body.getvalue().decode().rstrip()}\n"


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
    catalog: Catalog, message: Message, forms: list[str], hints: list[str], own: Entry | None
) -> None:
    is_draft = own is not None and any(own.forms) and (own.fuzzy or not all(own.forms))
    texts = own.forms if own and (is_draft or not any(forms)) else forms
    added = catalog.add(
        message,
        texts[0] if isinstance(message, str) else tuple(texts),
        auto_comments=hints,
        user_comments=own.comments if own else (),
    )
    added.flags = {"fuzzy"} if own and own.fuzzy and is_draft else set()


def _header(code: str, rule: PluralRule, checked_by: str) -> str:
    fields = (
        "Project-Id-Version: watertable",
        f"Language: {code}",
        "MIME-Version: 1.0",
        "Content-Type: text/plain; charset=utf-8",
        "Content-Transfer-Encoding: 8bit",
        f"Plural-Forms: {rule.header}",
        f"{CHECKED_BY}: {checked_by}",
    )
    lines = "".join(escape(f"{field}\n") + "\n" for field in fields)
    return f'{_COMMENT}\nmsgid ""\nmsgstr ""\n{lines}'

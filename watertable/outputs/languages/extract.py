"""Write a catalogue for a translator to fill in or correct."""

import difflib
import re
from collections.abc import Sequence
from pathlib import Path

from babel.messages import Catalog
from babel.messages.pofile import escape, generate_po

from watertable.outputs.languages.catalogue import catalogue_files, is_ours, load_catalogue
from watertable.outputs.languages.locales import PluralRule, rule_for
from watertable.outputs.languages.po import CHECKED_BY, Entry, PoFile, Translation
from watertable.outputs.languages.reworded import lost_sentences
from watertable.outputs.languages.sentences import source_sentences

_UNUSED = "Today's templates do not ask for this sentence."
_PREAMBLE = (
    "Sentences of the watertable pamphlet. Keep each {placeholder} as it is.",
    "The translations that come with watertable are model-written, and no speaker has checked "
    "them.",
    "Once a speaker has checked every sentence, put their name after X-Checked-By below.",
)


def catalogue_text(code: str, folders: tuple[Path, ...]) -> str:
    """Every sentence with its translation so far, and then all else that the user's file holds."""
    known, sentences = load_catalogue(code, folders).sentences, source_sentences(folders)
    paths = catalogue_files(code, folders)
    last = PoFile(paths[-1]) if paths else None
    rule = last.rule if last else rule_for(code)
    earlier = last if last and last.path.stem == code and not is_ours(last.path) else None
    entries = earlier.entries if earlier else {}
    own = {text: entry for text, entry in entries.items() if any(entry.forms) or entry.comments}
    current = {message[0] for message in sentences}
    unused = {text: entry for text, entry in own.items() if text not in current}
    asked, others, retired = Catalog(), Catalog(), Catalog()
    for message, hints in sentences.items():
        text = message[0]
        forms = _forms(known.get(text), rule.count if message[1:] else 1, rule)
        _add(asked, message, forms, hints + _earlier(text, forms, unused), own.get(text), rule)
    # A released sentence that has left the sheet is commented out, as gettext's tools do.
    gone = lost_sentences(current & known.keys())
    for text, entry in unused.items():
        catalog = retired if text in gone else others
        _add(catalog, entry.english, entry.forms, [_UNUSED], entry, rule)
    # Nobody has checked a sentence that is yet to be translated.
    checkers = {known[text].checked_by if text in known else "" for text in current}
    parts = (
        _header(code, rule, checkers.pop() if len(checkers) == 1 else "", earlier),
        _written(asked, rule),
        _written(others, rule),
        re.sub(r"(?m)^(?=[^#\n])", "#~ ", _written(retired, rule)),
        "\n".join(earlier.put_aside if earlier else ()),
    )
    return "\n\n".join(filter(None, map(str.strip, parts))) + "\n"


def _forms(translation: Translation | None, count: int, rule: PluralRule) -> list[str]:
    """So many forms of a translation, in the order of this rule."""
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
    english: Sequence[str],
    forms: list[str],
    hints: list[str],
    own: Entry | None,
    rule: PluralRule,
) -> None:
    is_draft = own is not None and any(own.forms) and not own.is_usable(rule)
    texts = own.forms if own and is_draft else forms
    added = catalog.add(
        tuple(english) if english[1:] else english[0],
        tuple(texts) if english[1:] else texts[0],
        auto_comments=hints + _plural_hint(rule) if english[1:] else hints,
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
    return "".join(generate_po(catalog, width=0, omit_header=True, no_location=True))


def _header(code: str, rule: PluralRule, checked_by: str, earlier: PoFile | None) -> str:
    """Keeps the other comments and fields of the file that it replaces."""
    fields = {
        "Project-Id-Version": "watertable",
        "Language": code,
        "MIME-Version": "1.0",
        "Content-Type": "text/plain; charset=utf-8",
        "Content-Transfer-Encoding": "8bit",
        "Plural-Forms": rule.header,
        CHECKED_BY: checked_by,
    }
    lines = [f"{name}: {value}" for name, value in fields.items()]
    comments = list(_PREAMBLE)
    if earlier:
        ours = {"", *map(str.lower, fields)}
        theirs = earlier.header.split("\n")
        lines += [line for line in theirs if line.partition(":")[0].strip().lower() not in ours]
        comments += filter(None, earlier.preamble)
        if (name := earlier.field(CHECKED_BY)) and not checked_by:
            comments.append(f"{name} checked an earlier version of this file.")
    head = "".join(f"# {comment}\n" for comment in dict.fromkeys(comments))
    return head + 'msgid ""\nmsgstr ""\n' + "".join(escape(f"{line}\n") + "\n" for line in lines)

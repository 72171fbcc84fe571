"""Read the translations in a gettext .po file, and check them against their English sentences.

Babel's reader drops a repeated entry, misreads stray quotation marks and fails on dates that
nothing here needs, so the lines are read here.
"""

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from watertable.errors import InputError, Place, Problem, quote, refuse
from watertable.inputs.files.text import MEGABYTE, first_bytes, plain_spaces, read_text
from watertable.outputs.languages.locales import TWO_FORMS, PluralRule, plural_rule, rule_for

PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
CHECKED_BY = "X-Checked-By"
_LINE = re.compile(r'(?:(msgctxt|msgid|msgid_plural|msgstr)(?:\[(\d)\])?\s*)?"(.*)"')
# A quotation mark needs no backslash around a phrase, or inside a word as in Hebrew.
_TEXT = re.compile(r'(?:[^"\\]|\\.|(?<![^\s(])"[^\s"#][^"]*"|(?<=\w)"(?=\w))*')
_ESCAPE = re.compile(
    r'\\(?:([0-3]?[0-7]{1,2})|x([0-9a-fA-F]{2})|u([0-9a-cA-CefEF][0-9a-fA-F]{3})|([\\trn"]))'
)
_ESCAPED_BYTES = re.compile("[\udc80-\udcff]+")
_CHARSET = re.compile(rb"(?i)content-type:[^\n]*?charset=\s*([\w.:-]+)")
# The languages that Windows-1252, the guess for text that is not UTF-8, can spell.
_WESTERN = (
    "af br ca da de en es et eu fi fil fo fr ga gl ht id is it ms nb nl nn no pt qu so sq sv sw tl "
    "xh zu"
)
_MEND = 'Write each entry as msgid "..." and then msgstr "...", in straight quotation marks.'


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


@dataclass
class Entry:
    """One sentence of a catalogue, with its translation in each plural form."""

    place: Place
    comments: list[str]
    fuzzy: bool
    english: list[str]
    """The sentence, and its plural if it has one."""
    forms: list[str] = field(default_factory=list)

    def is_usable(self, rule: PluralRule) -> bool:
        """Tell whether it is not fuzzy, and has a text for each plural form that it needs."""
        needed = rule.count if self.english[1:] else 1
        return not self.fuzzy and all(self.forms) and len(self.forms) >= needed

    def vague_forms(self, rule: PluralRule) -> list[int]:
        """The forms that spell out a number, as "every day" does, though they serve several."""
        counts = "{count}" in self.english[-1]
        spelt_out = (i for i, form in enumerate(self.forms) if counts and "{count}" not in form)
        return [i for i in spelt_out if not self.english[1:] or rule.numbers(i)[1:]]

    def problems(self, rule: PluralRule) -> Iterator[Problem]:
        """A figure that a translation drops or misnames would change the advice."""
        key, wanted = quote(self.english[0]), placeholders(self.english[-1])
        if len(self.forms) > (most := rule.count if self.english[1:] else 1):
            mend = "Remove the others, or correct the header Plural-Forms."
            yield Problem(self.place, key, f"It has {len(self.forms)} forms, not {most}.", mend)
        elif len(self.forms) - 1 in self.vague_forms(rule) or any(
            not wanted - {"count"} <= placeholders(form) <= wanted for form in self.forms
        ):
            names = ", ".join(f"{{{name}}}" for name in sorted(wanted)) or "none"
            cause = "The translation's placeholders differ from the English sentence's."
            yield Problem(self.place, key, cause, f"Use exactly these: {names}.")


class PoFile:
    """A catalogue as it is written, with its entries by their English sentence."""

    def __init__(self, path: Path) -> None:
        self.path = path
        entries, self.put_aside = _read(path)
        headers = [one for one in entries if not one.english[0]]
        self.header = "".join(form for one in headers for form in one.forms)
        self.preamble = [comment for one in headers for comment in one.comments]
        """The comments above the header."""
        self.entries = _by_sentence([one for one in entries if one.english[0]])
        self.rule = self._plural_rule()

    def field(self, name: str) -> str:
        """Return a field of the header, such as Language, or "" if it has none."""
        found = re.search(rf"(?im)^\s*{name}:(.*)", self.header)
        return found[1].strip() if found else ""

    def translations(self, *, ours: bool) -> dict[str, Translation]:
        """Return the usable translations. One with wrong placeholders is refused."""
        rule, checker = self.rule, self.field(CHECKED_BY)
        usable = [entry for entry in self.entries.values() if entry.is_usable(rule)]
        if problems := [problem for entry in usable for problem in entry.problems(rule)]:
            raise InputError(*problems)
        return {e.english[0]: Translation(tuple(e.forms), rule, checker, ours) for e in usable}

    def _plural_rule(self) -> PluralRule:
        header = self.field("Plural-Forms")
        if not header or "INTEGER" in header:  # as in a blank of gettext's
            counts = [len(entry.forms) for entry in self.entries.values() if entry.english[1:]]
            return rule_for(self.path.stem, max(counts, default=None))
        try:
            return plural_rule(header)
        except ValueError:
            place, mend = Place(str(self.path), 1), f'Write it like "{TWO_FORMS}".'
            raise refuse(place, "It is not a valid rule.", mend, "Plural-Forms") from None


def _read(path: Path) -> tuple[list[Entry], list[str]]:
    """Return the entries, and what is put aside: #~ lines, and comments that no entry follows."""
    content, charset = _decoded(path)
    entries: list[Entry] = []
    put_aside: list[str] = []
    comments: list[str] = []
    texts: list[str] = []  # a line without a keyword continues the last of these
    for number, written in enumerate(content.split("\n"), 1):
        line, place = written.strip().strip("\ufeff\u200b\u200e\u200f"), Place(str(path), number)
        if line.startswith("#~"):  # an entry that was put aside takes its comments with it
            put_aside += [*comments, line]
            comments, texts = [], []
        elif line.startswith("#"):
            comments.append(line)
        elif line:
            keyword, index, text = _parts(line, place)
            last = entries[-1] if entries else None
            if keyword == "msgid":
                notes = [one[1:].strip() for one in comments if one[1:2] not in ".,:|"]
                fuzzy = any(re.match(r"#,.*\bfuzzy\b", one) for one in comments)
                comments, texts = [], [text]
                entries.append(Entry(place, notes, fuzzy, texts))
            elif keyword:
                texts = _texts_for(keyword, index, last, place)
                texts.append(text)
            elif texts:
                is_header = last is None or (last.forms and not last.english[0])
                texts[-1] += f"\n{text}" if is_header and re.match(r"[\w-]+:", text) else text
            else:
                raise refuse(place, "This text belongs to no entry.", _MEND)
    for entry in entries:
        for texts in (entry.english, entry.forms):
            texts[:] = [_with_letters(one, charset, entry.place) for one in texts]
    return entries, put_aside + comments


def _decoded(path: Path) -> tuple[str, str]:
    """Return the text in the character set that its header declares, and that of any escaped bytes.

    An editor that saves as Unicode leaves the header as it was, so Unicode is tried first.
    """
    data = first_bytes(path, MEGABYTE, MEGABYTE)
    declared, charset = _CHARSET.search(data), "utf-8"
    with suppress(LookupError, UnicodeError):
        name = codecs.lookup(declared[1].decode()).name if declared else charset
        if b"msgid".decode(name) == "msgid" and not name.startswith(("utf", "ascii")):
            charset = "cp1252" if name == "iso8859-1" else name
    is_seven_bit = charset.startswith("iso2022") and b"\x1b" in data
    is_unicode = 0 in data or data.decode("utf-8", "ignore").encode() == data
    is_western = re.split("[-_.@]", path.name.lower())[0] in _WESTERN.split()
    if (is_unicode and not is_seven_bit) or (charset == "utf-8" and is_western):
        return read_text(path, MEGABYTE), charset
    try:
        return re.sub("\r\n?", "\n", data.decode(charset)), charset
    except UnicodeDecodeError as error:
        raise refuse(
            Place(str(path), data.count(b"\n", 0, error.start) + 1),
            f"This line would be garbled: it is not written in {charset}.",
            "Save the file as UTF-8, or name its character set after charset= in its header.",
        ) from None


def _unescaped(escape: re.Match[str]) -> str:
    """Keep a byte over 127 as a lone surrogate, since a letter's bytes may span two lines."""
    octal, hexadecimal, code_point, letter = escape.groups()
    if letter or code_point:
        return {"t": "\t", "r": "\r", "n": "\n"}.get(letter, letter) or chr(int(code_point, 16))
    byte = int(octal, 8) if octal else int(hexadecimal, 16)
    return bytes([byte]).decode("ascii", "surrogateescape")


def _with_letters(text: str, charset: str, place: Place) -> str:
    """Turn the bytes that were written as escapes, such as \\304\\237, into their letters."""
    if not _ESCAPED_BYTES.search(text):
        return text
    for encoding in ("utf-8", charset):
        with suppress(UnicodeError):
            return text.encode(encoding, "surrogateescape").decode(encoding)
    cause = f"The escaped bytes in this entry are not letters in {charset}."
    raise refuse(place, cause, "Type the letters themselves, and save the file as UTF-8.")


def _texts_for(keyword: str, index: int, entry: Entry | None, place: Place) -> list[str]:
    """Return the list in the latest entry to which a line with this keyword adds a text."""
    if keyword == "msgctxt":
        return []
    if entry and keyword == "msgid_plural" and not (entry.forms or entry.english[1:]):
        return entry.english
    if entry and keyword == "msgstr" and index == len(entry.forms):
        return entry.forms
    if entry and keyword == "msgstr" and index < len(entry.forms):
        raise InputError(_repeated(entry, place))
    raise refuse(place, f"This {keyword} is out of place.", _MEND)


def _parts(line: str, place: Place) -> tuple[str | None, int, str]:
    parts = _LINE.fullmatch(line)
    if not parts:
        raise refuse(place, "This line cannot be read.", _MEND)
    if not _TEXT.fullmatch(parts[3]):
        mend = 'Put a comment on a line of its own, and write a quotation mark in the text as \\".'
        raise refuse(place, "Something follows the closing quotation mark.", mend)
    return parts[1], int(parts[2] or 0), _ESCAPE.sub(_unescaped, parts[3])


def _by_sentence(entries: list[Entry]) -> dict[str, Entry]:
    found: dict[str, Entry] = {}
    problems = []
    for entry in entries:
        entry.english[:] = map(plain_spaces, entry.english)
        first = found.setdefault(entry.english[0], entry)
        if not entry.forms:
            problems.append(Problem(entry.place, quote(entry.english[0]), "No msgstr.", _MEND))
        elif not any(first.forms) or (first.fuzzy and first.forms == entry.forms):
            found[entry.english[0]] = entry
        elif any(entry.forms) and entry.forms != first.forms:
            problems.append(_repeated(first, entry.place))
    if problems:
        raise InputError(*problems)
    return found


def _repeated(first: Entry, place: Place) -> Problem:
    cause = f"This sentence is translated already, in the entry at line {first.place.line}."
    return Problem(place, quote(first.english[0]), cause, "Keep one of the two translations.")

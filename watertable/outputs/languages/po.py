"""Read the entries of a gettext .po file.

Babel's reader drops a repeated entry, misreads stray quotation marks and fails on dates that
nothing here needs, so the lines are read here.
"""

import codecs
import re
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from watertable.errors import InputError, Place, Problem, quote, refuse
from watertable.inputs.files.text import MEGABYTE, first_bytes, plain_spaces, read_text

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


@dataclass
class Entry:
    """One sentence of a catalogue, with its translation in each plural form."""

    place: Place
    comments: list[str]
    fuzzy: bool
    english: list[str] = field(default_factory=list)
    """The sentence, and its plural if it has one."""
    forms: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class PoFile:
    """A catalogue as it is written, with its entries by their English sentence."""

    path: Path
    header: str
    entries: dict[str, Entry]
    preamble: list[str]
    """The comments above the header."""
    put_aside: list[str]
    """The lines of the entries that begin with #~, and comments that no entry follows."""

    def field(self, name: str) -> str:
        """Return a field of the header, such as Language, or "" if it has none."""
        found = re.search(rf"(?im)^\s*{name}:(.*)", self.header)
        return found[1].strip() if found else ""


def read_po(path: Path) -> PoFile:
    """Read a catalogue in the character set that its header declares."""
    reader, (text, charset) = _PoReader(), _decoded(path)
    for number, line in enumerate(text.split("\n"), 1):
        reader.take(line.strip().strip("\ufeff\u200b\u200e\u200f"), Place(str(path), number))
    for entry in reader.entries:
        for texts in (entry.english, entry.forms):
            texts[:] = [_with_letters(one, charset, entry.place) for one in texts]
    headers = [one for one in reader.entries if not one.english[0]]
    return PoFile(
        path,
        header="".join(form for one in headers for form in one.forms),
        entries=_by_sentence([one for one in reader.entries if one.english[0]]),
        preamble=[comment for one in headers for comment in one.comments],
        put_aside=reader.put_aside + reader.comments,
    )


def _decoded(path: Path) -> tuple[str, str]:
    """Return the file's text, and the character set of any bytes that it writes as escapes.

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


class _PoReader:
    def __init__(self) -> None:
        self.entries: list[Entry] = []
        self.put_aside: list[str] = []
        self.comments: list[str] = []
        self._open: list[str] = []
        """The texts whose last a line without a keyword continues."""

    def take(self, line: str, place: Place) -> None:
        if line.startswith("#~"):  # an entry that was put aside takes its comments with it
            self.put_aside += [*self.comments, line]
            self.comments, self._open = [], []
        elif line.startswith("#"):
            self.comments.append(line)
        elif line:
            keyword, index, text = _parts(line, place)
            if keyword:
                self._open = self._texts_for(keyword, index, place)
                self._open.append(text)
            elif self._open:
                starts_field = not self._is_sentence() and re.match(r"[\w-]+:", text)
                self._open[-1] += f"\n{text}" if starts_field else text
            else:
                raise refuse(place, "This text belongs to no entry.", _MEND)

    def _is_sentence(self) -> bool:
        return bool(self.entries and (self.entries[-1].english[0] or not self.entries[-1].forms))

    def _texts_for(self, keyword: str, index: int, place: Place) -> list[str]:
        if keyword == "msgctxt":
            return []
        if keyword == "msgid":
            notes = [line[1:].strip() for line in self.comments if line[1:2] not in ".,:|"]
            fuzzy = any(re.match(r"#,.*\bfuzzy\b", line) for line in self.comments)
            self.entries.append(Entry(place, notes, fuzzy))
            self.comments = []
            return self.entries[-1].english
        entry = self.entries[-1] if self.entries else None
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

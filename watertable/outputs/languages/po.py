"""Read the entries of a gettext .po file.

Babel's reader drops a repeated entry, misreads stray quotation marks and fails on dates that
nothing here needs, so the lines are read here.
"""

import re
from dataclasses import dataclass, field
from pathlib import Path

from babel.messages.pofile import unescape

from watertable.errors import InputError, Place, Problem, quote, refuse
from watertable.inputs.files.text import MEGABYTE, plain_spaces, read_text

_LINE = re.compile(r'(?:(msgctxt|msgid|msgid_plural|msgstr)(?:\[(\d)\])?\s*)?"(.*)"')
# A quotation mark needs no backslash around a phrase, or inside a word as in Hebrew.
_TEXT = re.compile(r'(?:[^"\\]|\\.|(?<![^\s(])"[^\s"#][^"]*"|(?<=\w)"(?=\w))*')
_MEND = 'Write each entry as msgid "..." and then msgstr "...", in straight quotation marks.'


@dataclass
class Entry:
    place: Place
    comments: list[str]
    fuzzy: bool
    english: list[str] = field(default_factory=list)
    """The sentence, and its plural if it has one."""
    forms: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class PoFile:
    path: Path
    header: str
    entries: dict[str, Entry]
    preamble: list[str]
    """The comments above the header."""
    put_aside: list[str]
    """The lines of the entries that begin with #~, and comments that no entry follows."""

    def field(self, name: str) -> str:
        found = re.search(rf"(?im)^\s*{name}:(.*)", self.header)
        return found[1].strip() if found else ""


def read_po(path: Path) -> PoFile:
    reader = _PoReader()
    for number, line in enumerate(read_text(path, MEGABYTE).split("\n"), 1):
        reader.take(line.strip().strip("\ufeff\u200b\u200e\u200f"), Place(str(path), number))
    headers = [one for one in reader.entries if not one.english[0]]
    return PoFile(
        path,
        header="".join(form for one in headers for form in one.forms),
        entries=_by_sentence([one for one in reader.entries if one.english[0]]),
        preamble=[comment for one in headers for comment in one.comments],
        put_aside=reader.put_aside + reader.comments,
    )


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
    return parts[1], int(parts[2] or 0), unescape(f'"{parts[3]}"')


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

"""Open a text file in whichever encoding it was saved."""

import codecs
import re
import stat
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, TextIO

from watertable.errors import Place, refuse

MEGABYTE = 1_000_000
_SAVE_AS_UTF8 = "Save it as UTF-8 text."

# UTF-32 comes first because its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# Joiners (U+200C, U+200D) stay: Indic scripts spell with them.
_SPACES = str.maketrans(
    dict.fromkeys("\u00a0\u2007\u2009\u202f\u3000", " ")
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff", "")
)
# Almost any bytes decode as Windows-1252. These are another code page's words, or UTF-8's letters.
_NOT_1252 = re.compile(
    rb"([\x80-\x9f\xa1-\xff])(?!\1)[\x80-\x9f\xa1-\xff]{3}"
    rb"|[\xc2\xc3][\x80-\x9f\xa1-\xbf]|(\xe0[\xa4-\xb7]|\xe2[\x80\x82])[\x80-\xbf]"
)


def plain_spaces(text: str) -> str:
    """Turn no-break spaces into spaces and drop invisible marks."""
    return text if text.isascii() else unicodedata.normalize("NFC", text.translate(_SPACES))


@contextmanager
def _opened(path: Path, limit: int) -> Iterator[BinaryIO]:
    """Open a readable file of at most `limit` bytes, and refuse anything else."""
    place = Place(str(path))
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise refuse(place, "This is not a file.", "Give the path of a file.")
        if status.st_size > limit:
            cause = f"The file has {status.st_size:,} bytes; the limit is {limit // MEGABYTE} MB."
            raise refuse(place, cause, "Check that this is the right file, or split it.")
        with path.open("rb") as file:
            yield file
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        mend = "Check its path and its permissions."
        if isinstance(error, PermissionError):
            mend = "Close it if another program has it open, and check its permissions."
        raise refuse(place, f"The file cannot be read: {reason}.", mend) from None


def first_bytes(path: Path, limit: int, count: int = 512) -> bytes:
    """Return the first `count` bytes of a file that has at most `limit`."""
    with _opened(path, limit) as file:
        return file.read(count)


def open_text(path: Path, limit: int) -> TextIO:
    """Open UTF-8, UTF-16, UTF-32 or Windows-1252 text. Every line ends in "\\n"."""
    with _opened(path, limit) as raw:
        encoding = next((e for e in _candidates(raw.read(4096)) if _decodes(raw, e)), None)
        if encoding is None:
            cause = "This is not text in UTF-8, UTF-16 or Windows-1252."
            raise refuse(Place(str(path)), cause, _SAVE_AS_UTF8)
        if encoding == "cp1252":
            _refuse_other_code_pages(raw, path)
        return path.open(encoding=encoding)


def read_text(path: Path, limit: int) -> str:
    """Return the whole text of a file that has at most `limit` bytes."""
    with open_text(path, limit) as file:
        return file.read()


def _candidates(head: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return (encoding,)
    if 0 in head:
        return ("utf-16-be" if head[::2].count(0) > head[1::2].count(0) else "utf-16-le",)
    return ("utf-8", "cp1252")


def _decodes(raw: BinaryIO, encoding: str) -> bool:
    raw.seek(0)
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        while chunk := raw.read(1 << 20):
            if "\0" in decoder.decode(chunk):
                return False
        decoder.decode(b"", final=True)
    except UnicodeError:
        return False
    return True


def _refuse_other_code_pages(raw: BinaryIO, path: Path) -> None:
    raw.seek(0)
    for number, line in enumerate(raw, 1):
        if not line.isascii() and _NOT_1252.search(line):
            cause = "This line would be garbled: the file is in another encoding, or mixes two."
            raise refuse(Place(str(path), number), cause, _SAVE_AS_UTF8)

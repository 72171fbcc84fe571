"""A catalogue's letters survive whichever way gettext allows them to be written."""

import pytest

from watertable import InputError
from watertable.outputs.languages.po import PoFile

TURKISH = "Kapağı kapalı tutun."


def catalogue(charset, text):
    header = f'msgid ""\nmsgstr "Content-Type: text/plain; charset={charset}\\n"\n'
    return f'{header}\nmsgid "Lid"\nmsgstr "{text}"\n'


@pytest.mark.parametrize(
    ("charset", "saved_as", "text"),
    [
        ("ISO-8859-9", "iso8859-9", TURKISH),
        ("windows-1250", "cp1250", "Trzymaj pokrywę zamkniętą."),
        ("KOI8-R", "koi8-r", "Закройте крышку."),
        ("Shift_JIS", "shift_jis", "表示のふたを閉める"),
        ("ISO-8859-9", "utf-8", TURKISH),
        ("ISO-8859-9", "utf-16", TURKISH),
        ("CHARSET", "utf-8", TURKISH),
    ],
)
def test_the_declared_character_set(write, charset, saved_as, text):
    path = write("tr.po", catalogue(charset, text).encode(saved_as))
    assert PoFile(path).entries["Lid"].forms == [text]


@pytest.mark.parametrize(
    ("charset", "escaped"),
    [
        ("UTF-8", r"Kapa\304\237\304\261 kapal\304\261 tutun."),
        ("UTF-8", 'Kapa\\xc4"\n"\\x9f\\xc4\\xb1 kapalı tutun.'),
        ("UTF-8", r"Kapa\u011f\u0131 kapalı tutun\56"),
        ("ISO-8859-9", r"Kapa\360\375 kapal\375 tutun."),
    ],
)
def test_escaped_bytes(write, charset, escaped):
    assert PoFile(write("tr.po", catalogue(charset, escaped))).entries["Lid"].forms == [TURKISH]


def test_an_escaped_backslash_starts_no_escape(write):
    path = write("tr.po", catalogue("UTF-8", r"a\\304"))
    assert PoFile(path).entries["Lid"].forms == [r"a\304"]


@pytest.mark.parametrize(
    "content", [catalogue("UTF-8", TURKISH).encode("cp1254"), catalogue("UTF-8", r"Kapa\360")]
)
def test_letters_that_would_be_garbled_are_refused(write, content):
    with pytest.raises(InputError, match=r"tr.po, line \d.*utf-8"):
        PoFile(write("tr.po", content))


def test_a_western_catalogue_may_be_saved_in_windows_1252(write):
    path = write("es.po", catalogue("UTF-8", "Ciérrelo.").encode("cp1252"))
    assert PoFile(path).entries["Lid"].forms == ["Ciérrelo."]

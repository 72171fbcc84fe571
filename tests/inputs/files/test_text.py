import pytest

from watertable import InputError
from watertable.inputs.files.text import read_text


@pytest.mark.parametrize(
    "text",
    ["Conceição, SÃO JOÃO", "«\u00a0Café\u00a0» à\u00a0«\u00a0Süß\u00a0»", "# ———— 26 €/m³ “ok”"],
)
def test_western_text_in_windows_1252(write, text):
    assert read_text(write("a", text.encode("cp1252")), 999) == text


@pytest.mark.parametrize(
    "name",
    [
        "Район".encode("cp1251"),
        "东区".encode("gbk"),
        "ماء الحي".encode("cp1256"),
        "Café".encode() + b" \xeb",
        "₹26".encode() + b" \xeb",
    ],
)
def test_other_and_mixed_encodings_are_refused_by_line(write, name):
    with pytest.raises(InputError, match=r"line 2: .*garbled"):
        read_text(write("a", b"k: 7\nname: " + name), 999)

"""The GSM alphabet, and the count of a text's parts, against 3GPP TS 23.038 and 23.040."""

import pytest

from tests.outputs.languages.folders import language
from watertable.outputs.sms import in_gsm, is_short, sms_parts


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        *(("a" * length, parts) for length, parts in ((160, 1), (161, 2), (306, 2), (307, 3))),
        *(("क" * length, parts) for length, parts in ((70, 1), (71, 2), (201, 3), (202, 4))),
        ("€" * 80, 1),
        ("€" * 80 + "a", 2),
        ("a" * 152 + "€" + "a" * 152, 3),
        ("a" * 70 + "₹", 2),
        ("💧" * 35, 1),
        ("a" * 66 + "💧" + "a" * 66, 3),
    ],
    ids=lambda value: len(value) if isinstance(value, str) else None,
)
def test_parts_are_counted_as_a_network_bills_them(text, parts):
    assert sms_parts(text) == parts


def test_the_limit_depends_on_the_alphabet():
    assert [is_short(text) for text in ("a" * 306, "क" * 201)] == [True, True]
    assert [is_short(text) for text in ("a" * 307, "क" * 202)] == [False, False]


@pytest.mark.parametrize(
    ("code", "currency", "text", "sent"),
    [
        ("en", "INR", "Pay ₹1,200.", "Pay Rs 1,200."),
        ("fr", "NGN", "1\u202f200\u00a0₦. L’eau coûte – ça", "1 200 NGN. L'eau coute - ca"),
        ("en", "EUR", "2½ drums (¼), €5", "2 1/2 drums (1/4), €5"),
        ("es", "MXN", "¿Un año? Vacíelo después", "¿Un año? Vacielo después"),
        ("hi", "INR", "₹5 भरें", "₹5 भरें"),
        ("vi", "VND", "Đổ đầy", "Đổ đầy"),
        ("pl", "PLN", "sąd", "sąd"),
    ],
)
def test_no_lone_character_forces_the_dearer_alphabet(code, currency, text, sent):
    assert in_gsm(text, language(code, currency)) == sent

"""Text as an SMS: in the cheaper alphabet where that serves, and the parts that it is billed as."""

import re
import unicodedata

from watertable.outputs.languages.language import Language

# The default alphabet of 3GPP TS 23.038. Any other character turns the whole text into UCS-2.
_BASIC = (
    "@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞÆæßÉ !\"#¤%&'()*+,-./0123456789:;<=>?"
    "¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà"
)
_SEPTETS = dict.fromkeys(_BASIC, 1) | dict.fromkeys("\f^{}\\[~]|€", 2)
_LOOKALIKES = str.maketrans("‘’“”«»–—−×·⁄", '\'\'""""---x-/') | str.maketrans({"œ": "oe"})
_ACCENTS_MAY_GO = ("en", "es", "fr", "it", "pt")
"""Languages that are commonly sent without the accents that the alphabet lacks."""


def sms_parts(text: str) -> int:
    """Count the parts in which a text is sent. No character is split between two."""
    if _is_gsm(text):
        sizes, alone, joined = [_SEPTETS[c] for c in text], 160, 153
    else:
        sizes, alone, joined = [1 + (ord(c) > 0xFFFF) for c in text], 70, 67
    if sum(sizes) <= alone:
        return 1
    parts, used = 1, 0
    for size in sizes:
        parts, used = (parts + 1, size) if used + size > joined else (parts, used + size)
    return parts


def is_short(text: str) -> bool:
    """Tell whether a text takes at most 2 parts, or 3 where its script needs UCS-2."""
    return sms_parts(text) <= (2 if _is_gsm(text) else 3)


def in_gsm(text: str, language: Language) -> str:
    """Rewrite a text in the GSM alphabet, or return it as it is if some letter cannot be."""

    def plainer(match: re.Match[str]) -> str:
        character = match[0]
        if character in _SEPTETS:
            return character
        if unicodedata.category(character) == "Sc":
            return f" {'Rs' if character in '₹₨' else language.currency} "
        if character.isalpha() and language.locale.language not in _ACCENTS_MAY_GO:
            return character
        pieces = unicodedata.normalize("NFKD", character).translate(_LOOKALIKES)
        kept = "".join(c for c in pieces if unicodedata.category(c) not in ("Mn", "Cf"))
        return f" {kept}" if "/" in kept else kept  # 2½ is not 21/2

    plain = re.sub(r"[^ -~]", plainer, text.translate(_LOOKALIKES))
    plain = re.sub(r"(?m)^ +| +(?=[ .,)]|$)|(?<=\() +", "", plain)
    return plain if _is_gsm(plain) else text


def _is_gsm(text: str) -> bool:
    return _SEPTETS.keys() >= set(text)

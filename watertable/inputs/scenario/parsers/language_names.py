"""Languages by name, in English or in their own words."""

import re
import unicodedata
from functools import cache

# The usual spellings, some of which CLDR lacks. These need no locale data to be loaded.
_COMMON = {
    "ar": "arabic العربية عربي عربى",
    "bn": "bengali bangla বাংলা",
    "en": "english",
    "es": "spanish español castellano",
    "fr": "french français",
    "hi": "hindi हिन्दी हिंदी",
    "kn": "kannada ಕನ್ನಡ",
    "mr": "marathi मराठी",
    "ne": "nepali nepalese नेपाली",
    "pt": "portuguese português",
    "sw": "swahili kiswahili",
    "ta": "tamil தமிழ்",
    "te": "telugu తెలుగు",
    "ur": "urdu اردو اُردُو",
}


def code_of_name(name: str) -> str | None:
    """Return the code of a language's name, like "Hindi" or "Spanish (Mexico)", or None."""
    if regional := re.fullmatch(r"([^()]+)\(([^()]+)\)", name):
        language, country = code_of_name(regional[1]), _countries().get(_fold(regional[2]))
        if language and country:
            return f"{language}_{country}"
    folded = _fold(name)
    for names in (_common_names, _english_names, _own_names):  # each is slower than the last
        if folded in names():
            return names()[folded]
    return None


def weekday_of_name(name: str) -> int | None:
    """Return the weekday, Monday as 0, of its full name in a language that has a sheet."""
    return _weekday_names().get(_fold(name))


def is_word_for_and(word: str) -> bool:
    """Tell whether this word joins the items of a list in a language that has a sheet."""
    from babel.lists import format_list

    return any(_fold(word) == _fold(format_list(["", ""], locale=code)) for code in _COMMON)


@cache
def _weekday_names() -> dict[str, int]:
    from babel.dates import get_day_names

    return {
        _fold(spelling): day
        for code in _COMMON
        for day, name in get_day_names("wide", locale=code).items()
        # Portuguese drops its "-feira", and Arabic writes "and" as part of the next word.
        for spelling in (name.partition("-")[0], f"{name}s", f"و{name}")
    }


def _fold(name: str) -> str:
    """Without case, Latin accents or joiners."""
    letters = unicodedata.normalize("NFKD", " ".join(name.split()).casefold())
    return re.sub("[\u0300-\u036f\u200c-\u200f]", "", letters)


@cache
def _common_names() -> dict[str, str]:
    return {_fold(name): code for code, names in _COMMON.items() for name in names.split()}


@cache
def _english_names() -> dict[str, str]:
    from babel import Locale

    return {_fold(name): code for code, name in Locale("en").languages.items()}


@cache
def _countries() -> dict[str, str]:
    from babel import Locale

    return {_fold(name): code for code, name in Locale("en").territories.items()}


@cache
def _own_names() -> dict[str, str]:
    from babel import Locale, localedata

    codes = sorted(code for code in localedata.locale_identifiers() if len(code) <= 3)
    return {_fold(name): code for code in codes if (name := Locale(code).languages.get(code))}

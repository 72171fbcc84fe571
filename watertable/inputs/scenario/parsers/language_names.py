"""Languages by name, in English or in their own words."""

import re
from functools import cache

from watertable.inputs.quantities.words import fold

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
        language, country = code_of_name(regional[1]), _countries().get(fold(regional[2]))
        if language and country:
            return f"{language}_{country}"
    for names in (_common_names, _english_names, _own_names):  # each is slower than the last
        if code := names().get(fold(name)):
            return code
    return None


@cache
def _common_names() -> dict[str, str]:
    return {fold(name): code for code, names in _COMMON.items() for name in names.split()}


@cache
def _english_names() -> dict[str, str]:
    from babel import Locale

    return {fold(name): code for code, name in Locale("en").languages.items()}


@cache
def _countries() -> dict[str, str]:
    from babel import Locale

    return {fold(name): code for code, name in Locale("en").territories.items()}


@cache
def _own_names() -> dict[str, str]:
    from babel import Locale, localedata

    codes = sorted(code for code in localedata.locale_identifiers() if len(code) <= 3)
    return {fold(name): code for code in codes if (name := Locale(code).languages.get(code))}

"""Whose conventions a language code follows, also where Babel does not know the code."""

from collections.abc import Iterator
from functools import cache

from babel import Locale, UnknownLocaleError
from babel.core import get_global

SOURCE_LANGUAGE = "en"
_RIGHT_TO_LEFT = {"Adlm", "Arab", "Aran", "Hebr", "Mand", "Nkoo", "Rohg", "Samr", "Syrc", "Thaa"}


def is_source(code: str) -> bool:
    """Tell whether a code is for the language that the templates are written in."""
    return code.split("_")[0] == SOURCE_LANGUAGE


@cache
def locale_for(code: str) -> tuple[Locale, bool]:
    """A locale with names for days and months, and whether it is the language's own.

    Failing its own, it is that of the main language of the same script and country, or English.
    """
    if is_source(code):
        return _parsed(code) or Locale(SOURCE_LANGUAGE), True
    own = next(filter(None, map(_parsed, _names(code))), None)
    return own or _neighbour(code) or Locale(SOURCE_LANGUAGE), own is not None


def is_right_to_left(code: str) -> bool:
    """Tell whether a language's usual script runs from the right."""
    return _script_and_country(code)[0] in _RIGHT_TO_LEFT


def _names(code: str) -> Iterator[str]:
    """The code, then ever less of it; each followed by its other name, as fa_AF is of prs."""
    parts = code.split("_")
    for length in range(len(parts), 0, -1):
        yield (name := "_".join(parts[:length]))
        if (alias := get_global("language_aliases").get(name, name)) != name:
            yield from (alias, alias.split("_")[0])


def _parsed(name: str) -> Locale | None:
    try:
        locale = Locale.parse(name)
    except (UnknownLocaleError, ValueError):
        return None
    # A locale without data has the stand-ins "Mon" and "M01".
    is_empty = locale.days["format"]["wide"][0] == "Mon" or _month(locale) == "M01"
    return None if is_empty else locale


def _month(locale: Locale) -> str:
    return str(locale.months["stand-alone"]["wide"][1])


def _script_and_country(code: str) -> tuple[str, str]:
    likely = next(filter(None, map(get_global("likely_subtags").get, _names(code))), "__")
    given = [*code.split("_")[1:], *likely.split("_")[1:]]
    script = next((part for part in given if len(part) == 4), "")
    return script, next((part for part in given if len(part) in (2, 3)), "")


def _neighbour(code: str) -> Locale | None:
    script, country = _script_and_country(code)
    for name in (f"und_{script}_{country}", f"und_{country}", f"und_{script}"):
        language, _, rest = get_global("likely_subtags").get(name, "").partition("_")
        if script and rest.startswith(script):
            return _parsed(f"{language}_{script}_{country}") or _parsed(language)
    return None

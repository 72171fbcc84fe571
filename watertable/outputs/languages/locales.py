"""Whose conventions and plural forms a language code follows, also where Babel does not know it."""

import gettext
import re
from collections.abc import Iterator
from functools import cache

from babel import Locale, UnknownLocaleError
from babel.core import get_global
from babel.messages.plurals import get_plural

SOURCE_LANGUAGE = "en"
TWO_FORMS = "nplurals=2; plural=(n != 1);"
_NUMBERS = range(202)  # every language's rule repeats itself after a hundred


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
    monday, january = locale.days["format"]["wide"][0], locale.months["stand-alone"]["wide"][1]
    return None if monday == "Mon" or january == "M01" else locale


def script_and_country(code: str) -> tuple[str, str]:
    """Return those that a code names, or else its language's usual ones."""
    likely = next(filter(None, map(get_global("likely_subtags").get, _names(code))), "__")
    given = [*code.split("_")[1:], *likely.split("_")[1:]]
    script = next((part for part in given if len(part) == 4), "")
    return script, next((part for part in given if len(part) in (2, 3)), "")


def _neighbour(code: str) -> Locale | None:
    script, country = script_and_country(code)
    for name in (f"und_{script}_{country}", f"und_{country}", f"und_{script}"):
        language, _, rest = get_global("likely_subtags").get(name, "").partition("_")
        if script and rest.startswith(script):
            return _parsed(f"{language}_{script}_{country}") or _parsed(language)
    return None


class PluralRule:
    """A Plural-Forms header. Raises ValueError if it is not valid."""

    def __init__(self, header: str) -> None:
        parts = re.fullmatch(r"\s*nplurals\s*=\s*([1-9])\s*;\s*plural\s*=([^;]+);?\s*", header)
        if not parts:
            raise ValueError(header)
        self.header, self.count = header.strip(), int(parts[1])
        try:
            self._index = gettext.c2py(parts[2].strip())
            self._indices = [self.index(n) for n in _NUMBERS]
        except (ArithmeticError, RecursionError) as error:
            raise ValueError(header) from error

    def index(self, n: int) -> int:
        """Return the number of the form that serves a count."""
        return min(int(self._index(n)), self.count - 1)

    def numbers(self, index: int) -> list[int]:
        """The small numbers that take a form. Zero is left out if it shares one."""
        found = [n for n in _NUMBERS if self._indices[n] == index]
        return [n for n in found if n] or found


plural_rule = cache(PluralRule)


def rule_for(code: str, forms: int | None = None) -> PluralRule:
    """A language's rule; or the one for a file that names none and gives so many forms."""
    locale, is_own = locale_for(code)
    rule = plural_rule(str(get_plural(locale)) if is_own else TWO_FORMS)
    if forms == rule.count:
        return rule
    if "1000000" in rule.header and rule.count == 3:  # spare translators a form for millions
        return plural_rule(TWO_FORMS if rule.index(0) else "nplurals=2; plural=(n > 1);")
    return rule if forms is None else plural_rule(TWO_FORMS)


def whole_number_like(n: float, locale: Locale) -> int:
    """A whole number whose noun takes the same form, as gettext has no rule for fractions."""
    if n == int(n):
        return int(n)
    kind = locale.plural_form(n)
    return next((whole for whole in _NUMBERS[1:] if locale.plural_form(whole) == kind), 2)

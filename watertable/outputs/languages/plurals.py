"""Which of a sentence's forms goes with which number."""

import gettext
import re
from functools import cache

from babel import Locale
from babel.messages.plurals import get_plural

from watertable.outputs.languages.locales import locale_for

TWO_FORMS = "nplurals=2; plural=(n != 1);"
_NUMBERS = range(202)  # every language's rule repeats itself after a hundred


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

"""Sentences, numbers, money, weekdays and months in one language, and the direction of its text."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Literal

from babel.lists import format_list
from babel.numbers import format_currency, format_decimal
from babel.units import format_unit
from markupsafe import Markup, escape

from watertable.inputs.files.numbers import ascii_digits
from watertable.model.household import WEEKDAYS
from watertable.notices import Notice, significant
from watertable.outputs.languages.catalogue import Catalogue
from watertable.outputs.languages.locales import (
    is_source,
    locale_for,
    script_and_country,
    whole_number_like,
)
from watertable.outputs.languages.po import PLACEHOLDER, Translation, placeholders

Direction = Literal["ltr", "rtl"]

_MOST_NAMED = 10
_DIGIT_GROUPS = re.compile(r"((?:\+|\((?=\d+\)))?\d+(?:(?:\) ?| \(|[ /-])\d+)+|\+\d+)")
_RIGHT_TO_LEFT = {"Adlm", "Arab", "Aran", "Hebr", "Mand", "Nkoo", "Rohg", "Samr", "Syrc", "Thaa"}
_TWO_STOPS = re.compile(r"(?<=[^\W\d])\.(\u200f)\.$")
"""Where a currency's sign that ends in a full stop, as the dinar's does, ends a sentence."""


class Language:
    """Made for one pamphlet, because it records which sentences the pamphlet used.

    A translation is text, never markup, and so is each figure put into it unless it is Markup.
    Such text keeps its own direction; outside a sentence, pass it through `isolate`.
    """

    def __init__(self, catalogue: Catalogue, currency: str) -> None:
        self.code, self.currency, self._catalogue = catalogue.code, currency, catalogue
        self.is_source = is_source(self.code)
        self.locale, self.has_formats = locale_for(self.code)
        self.direction = _direction(catalogue)
        self.untranslated: dict[str, None] = {}
        self._used: set[Translation] = set()

    @property
    def tag(self) -> str:
        """The code as HTML writes it, such as es-MX."""
        return self.code.replace("_", "-")

    @property
    def checked_by(self) -> str:
        """Who checked the sentences used so far, if all of them have been checked."""
        names = {translation.checked_by for translation in self._used}
        return "" if self.untranslated or "" in names else "; ".join(sorted(names))

    @property
    def model_written(self) -> bool:
        """Whether any sentence used so far comes from our own catalogues."""
        return any(translation.ours for translation in self._used)

    @property
    def warnings(self) -> list[str]:
        """Every warning about the catalogue, the sentences used so far, and the formats."""
        found = list(self._catalogue.warnings)
        if count := len(self.untranslated):
            named = ", ".join(f'"{text}"' for text in list(self.untranslated)[:_MOST_NAMED])
            found.append(
                f"The {self.code} catalogue lacks {count} sentence(s), left in English or said "
                f"in its earlier words: {named}"
                f"{f' and {count - _MOST_NAMED} more' if count > _MOST_NAMED else ''}. "
                f"`watertable translate {self.code} --update -o DIR` lists each in the catalogue."
            )
        if not self.has_formats:
            name = self.locale.get_language_name("en")
            found.append(f"Weekdays and numbers are not known for {self.code}, so they are {name}.")
        return found

    def gettext(self, message: str, /, **figures: object) -> Markup:
        """Translate a sentence, and put the figures in its placeholders."""
        return self._say(message, message, 1, figures)

    def ngettext(self, one: str, many: str, n: float, /, **figures: object) -> Markup:
        """Translate a sentence with a plural. `{count}` is n, unless that figure is given."""
        return self._say(one, one if n == 1 else many, n, {"count": n} | figures)

    def notice(self, notice: Notice) -> Markup:
        """Translate a warning, with its price and its weekday written in this language."""
        figures = dict(notice.figures)
        if "price" in figures:
            figures["price"] = self.money(float(figures["price"]))
        if "weekday" in figures:
            figures["weekday"] = self.weekday(str(figures["weekday"]))
        if notice.plural:
            return self.ngettext(notice.message, notice.plural, float(figures["count"]), **figures)
        return self.gettext(notice.message, **figures)

    def isolate(self, text: str) -> Markup:
        """A name, a phone number or a code, kept in its own order whichever way the page runs."""
        return text if isinstance(text, Markup) else _isolated(text, self.direction)

    def number(self, value: float) -> str:
        """Write a number, always in the digits 0 to 9, as on a tape measure."""
        return format_decimal(round(value, 6), locale=self.locale, decimal_quantization=False)

    def money(self, value: float) -> str:
        """Write an amount with its currency, to three digits or to whole units."""
        value = round(value) if value >= 100 else significant(value)
        # Some locales group the digits of money otherwise than those of litres.
        digits = self.locale.decimal_formats[None].pattern.partition(".")[0]
        digits += "" if value == int(value) else ".00"
        pattern = re.sub(r"[#0][#0,.]*", digits, self.locale.currency_formats["standard"].pattern)
        return format_currency(
            value, self.currency, pattern, self.locale, False, decimal_quantization=False
        )

    def weekdays(self, days: Sequence[str], *, short: bool = False) -> str:
        """Days named as in WEEKDAYS: "Wednesday and Sunday", or "Wed and Sun"."""
        return format_list([self.weekday(day, short=short) for day in days], locale=self.locale)

    def weekday(self, day: str, *, short: bool = False) -> str:
        """Name a day that is given as in WEEKDAYS."""
        names = self.locale.days["format"]["abbreviated" if short else "wide"]
        return str(names[WEEKDAYS.index(day)])

    def weekday_runs(self, days: Sequence[str]) -> str:
        """Name weekdays briefly, with three or more in a row as a range: "Sun – Tue, Fri"."""
        names: list[str] = []
        for first, last in _runs([WEEKDAYS.index(day) + 1 for day in days], 7):
            ends = [self.weekday(WEEKDAYS[end - 1], short=True) for end in (first, last)]
            names += [" – ".join(ends)] if (last - first) % 7 > 1 else dict.fromkeys(ends)
        return ", ".join(names)

    def days(self, count: int) -> str:
        """Write a number of days with its unit."""
        return format_unit(count, "duration-day", locale=self.locale)

    def month(self, month: int, *, short: bool = False) -> str:
        """Name a month, with January as 1."""
        return str(self.locale.months["stand-alone"]["abbreviated" if short else "wide"][month])

    def month_list(self, months: Sequence[int]) -> str:
        """Name each of these months: "April and October"."""
        return format_list([self.month(month) for month in months], locale=self.locale)

    def months(self, months: Sequence[int]) -> str:
        """Each run of months as a range, also across the new year: "May and November – March"."""
        between = str(self.locale.interval_formats[None]).replace("\u2009", " ")
        names = [
            between.format(self.month(first), self.month(last))
            if first != last
            else self.month(first)
            for first, last in _runs(months, 12)
        ]
        return format_list(names, locale=self.locale)

    def _say(self, key: str, english: str, n: float, figures: dict[str, object]) -> Markup:
        found = self._catalogue.sentences.get(key)
        if not found and not self.is_source:
            self.untranslated[key], found = None, self._catalogue.stand_ins.get(key)
        text = found.form(n, whole_number_like(n, self.locale)) if found else ""
        if found and placeholders(text) <= figures.keys():
            self._used.add(found)
            # So that "box १" matches the box that is printed with a 1.
            text = re.sub(r"\d", lambda digit: ascii_digits(digit[0]), text)
            return self._fill(text, figures, self.direction)
        if not self.is_source:
            self.untranslated[key] = None
        return self._fill(english, figures, "ltr")

    def _fill(self, text: str, figures: dict[str, object], direction: Direction) -> Markup:
        def figure(match: re.Match[str]) -> str:
            value = figures[match[1]]
            if isinstance(value, int | float):
                return self.number(value)
            return value if isinstance(value, Markup) else _isolated(str(value), direction)

        html = Markup(_TWO_STOPS.sub(r".\1", PLACEHOLDER.sub(figure, str(escape(text)))))
        # Words alone need no direction, and may stand where no tag can.
        is_foreign = direction != self.direction and not re.fullmatch(r"[A-Za-z ]*", html)
        has_tags = direction == "rtl" and "<" in html
        return directed(html, direction) if is_foreign or has_tags else html


def _direction_of(text: str) -> Direction:
    """That of its first letter. Figures alone run left to right."""
    kinds = map(unicodedata.bidirectional, text)
    return "ltr" if next((k for k in kinds if k in ("L", "R", "AL")), "L") == "L" else "rtl"


def directed(html: Markup, direction: Direction) -> Markup:
    """Wrap HTML so that it runs in one direction, whichever way the page does.

    WeasyPrint knows neither dir="auto" nor <bdi>, and forgets Unicode's isolating characters at a
    tag or a line break. A span with an explicit direction works there as it does in a browser.
    """
    # With no space and no quotation mark, the tag survives being put in an attribute, and
    # having its spaces made unbreakable.
    return Markup("<span\tdir={}>{}</span>").format(direction, html)


def _isolated(text: str, around: Direction) -> Markup:
    """Plain text as HTML that reads rightly inside a line of the direction `around`."""
    own = _direction_of(text)
    if own == "ltr":
        is_safe = around == "ltr" or re.fullmatch(r"[\d.,]*", text)
        return escape(text) if is_safe else directed(escape(text), own)
    # The groups of a phone number would be laid out from the right.
    parts = map(escape, _DIGIT_GROUPS.split(text))
    html = Markup().join(directed(part, "ltr") if i % 2 else part for i, part in enumerate(parts))
    return html if around == "rtl" else directed(html, own)


def _direction(catalogue: Catalogue) -> Direction:
    """By the code's usual script, or else by the script that the catalogue is written in."""
    texts = (PLACEHOLDER.sub("", one.forms[0]) for one in catalogue.sentences.values())
    mostly = 2 * sum(_direction_of(text) == "rtl" for text in texts) > len(catalogue.sentences)
    return "rtl" if mostly or script_and_country(catalogue.code)[0] in _RIGHT_TO_LEFT else "ltr"


def _runs(numbers: Sequence[int], cycle: int) -> list[tuple[int, int]]:
    """Return the ends of each run of months or weekdays, which count from 1 to `cycle`."""
    runs = []
    for first in [n for n in numbers if (n - 2) % cycle + 1 not in numbers] or numbers[:1]:
        last = first
        while (following := last % cycle + 1) in numbers and following != first:
            last = following
        runs.append((first, last))
    return runs

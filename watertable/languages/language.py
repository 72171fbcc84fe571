"""Sentences, numbers, money and weekdays in one language."""

from collections.abc import Sequence

from babel import Locale, UnknownLocaleError
from babel.lists import format_list
from babel.numbers import format_currency, format_decimal
from markupsafe import Markup, escape

from watertable.household import WEEKDAYS
from watertable.languages.catalogue import PLACEHOLDER, SOURCE_LANGUAGE, Catalogue, Translation
from watertable.notices import Notice, significant


class Language:
    """Made for one pamphlet, because it records which sentences the pamphlet used.

    A translation is text, never markup, and so is each figure put into it unless it is Markup.
    """

    def __init__(self, catalogue: Catalogue, currency: str) -> None:
        self.code, self.currency, self._sentences = catalogue.code, currency, catalogue.sentences
        self.is_source = self.code.split("_")[0] == SOURCE_LANGUAGE
        self.has_formats = True
        try:
            self.locale = Locale.parse(self.code)
        except (UnknownLocaleError, ValueError):
            self.locale, self.has_formats = Locale(SOURCE_LANGUAGE), False
        self.untranslated: set[str] = set()
        self._used: set[Translation] = set()

    @property
    def tag(self) -> str:
        return self.code.replace("_", "-")

    @property
    def checked_by(self) -> str:
        """Who checked the sentences used so far, if all of them have been checked."""
        names = {translation.checked_by for translation in self._used}
        return "" if self.untranslated or "" in names else "; ".join(sorted(names))

    @property
    def model_written(self) -> bool:
        return any(translation.ours for translation in self._used)

    def gettext(self, message: str, /, **figures: object) -> Markup:
        found = self._find(message)
        return self._fill(found.forms[0] if found else message, figures)

    def ngettext(self, one: str, many: str, n: float, /, **figures: object) -> Markup:
        """`{count}` is n, unless a figure of that name is given."""
        whole = int(n) if n == int(n) else 2  # gettext has no rule for fractions
        if found := self._find(one):
            text = found.forms[min(found.form_for(whole), len(found.forms) - 1)]
        else:
            text = one if whole == 1 else many
        return self._fill(text, {"count": n} | figures)

    def notice(self, notice: Notice) -> Markup:
        figures = {k: self.money(float(v)) if k == "price" else v for k, v in notice.figures}
        if notice.plural:
            count = float(dict(notice.figures)["count"])
            return self.ngettext(notice.message, notice.plural, count, **figures)
        return self.gettext(notice.message, **figures)

    def number(self, value: float) -> str:
        return format_decimal(round(value, 6), locale=self.locale, decimal_quantization=False)

    def money(self, value: float) -> str:
        pattern = self.locale.currency_formats["standard"].pattern
        value = round(value) if value >= 100 else significant(value)
        if value == int(value):
            pattern = pattern.replace(".00", "")
        return format_currency(value, self.currency, pattern, self.locale, currency_digits=False)

    def weekdays(self, days: Sequence[str]) -> str:
        names = self.locale.days["format"]["wide"]
        return format_list([names[WEEKDAYS.index(day)] for day in days], locale=self.locale)

    def _find(self, message: str) -> Translation | None:
        if found := self._sentences.get(message):
            self._used.add(found)
        elif not self.is_source:
            self.untranslated.add(message)
        return found

    def _fill(self, text: str, figures: dict[str, object]) -> Markup:
        def figure(name: str) -> str:
            value = figures[name]
            return escape(self.number(value) if isinstance(value, int | float) else value)

        return Markup(PLACEHOLDER.sub(lambda match: figure(match[1]), str(escape(text))))

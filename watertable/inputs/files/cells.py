"""A workbook's cell as the text that its format shows, labelled where text alone would mislead."""

import datetime
import re
from functools import lru_cache
from operator import eq, ge, gt, le, lt, ne

from watertable.errors import BadValueError, quote
from watertable.inputs.files.text import plain_spaces

# Excel's errors, their commonest translations, and LibreOffice's.
_ERROR = re.compile(r"#(N/[AD]|NV|N/B|BEZUG!|[¡¿]?[^\W\d][\w/]*[!?])|Err:\d{3}")
_FORMULA = re.compile(r"=[A-Za-z_][\w.]*\(.*\)", re.DOTALL)
_ESCAPE = re.compile(r"_x(00[01][0-9A-F]|005F)_", re.IGNORECASE)
_AFTER_NUMBER = re.compile(r"\D*\d[\d.,' ]*+(?:/ *\d+|[eE][+-]?\d+)?+(\D.*)")
_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|General|[eE][+-]|.', re.DOTALL | re.IGNORECASE)
_CONDITION = re.compile(r"\[([<>=]{1,2})(-?\d+\.?\d*)\]")
_COMPARISONS = {"<": lt, "<=": le, ">": gt, ">=": ge, "=": eq}
_FRACTION = re.compile(r"^[# 0]*#/[#\d]")
_DENOMINATOR = re.compile(r"^/?\d+")
_DIGITS = ("0", "#", "?")


class StoredNumber(str):
    """A cell that holds a number, so its point is surely a decimal point."""

    shown = ""
    """As the spreadsheet shows it: rounded, grouped, and with the words of its format."""

    @property
    def unit(self) -> str:
        """What its format shows after the number, such as "kL"."""
        match = _AFTER_NUMBER.fullmatch(self.shown)
        return match[1].strip() if match else ""


class UnsavedFormula(str):
    """A formula that no spreadsheet has calculated: its text is the formula."""

    def error(self) -> BadValueError:
        """Return the error that tells the user how to give the cell a value."""
        return BadValueError(
            f"The formula {quote(self)} has no saved result.",
            "Open the workbook in a spreadsheet and save it, or type the value.",
        )


class ErrorCell(str):
    """A formula that failed: its text is the spreadsheet's error, such as #N/A."""


def is_error(text: str) -> bool:
    """Tell whether the text is one of a spreadsheet's errors, such as #N/A."""
    return _ERROR.fullmatch(text) is not None and text.upper() in (text, text.replace("rr", "RR"))


def require_value(cell: str) -> None:
    """Refuse an error or a bare formula, also where a CSV file has kept only its text."""
    if isinstance(cell, ErrorCell) or is_error(cell):
        mend = "Mend its formula, type the value, or leave the cell empty."
        raise BadValueError(f"The cell holds the error {quote(cell)}, and no value.", mend)
    if isinstance(cell, UnsavedFormula) or _FORMULA.fullmatch(cell):
        raise UnsavedFormula(cell).error()


def cell_text(value: object, code: str) -> str:
    """Write a value that has Excel's number format `code` as text."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        # A quoted or escaped sign is no token of its own, and does not show 0.95 as 95%.
        percentage = "%" in code and "%" in _sections(code)[0][0]
        return number_text(value, _shown_as(value, code), percentage=percentage)
    if isinstance(value, datetime.date) and value.year <= 1904 and _is_only_a_time(code):
        # A time of 24:00 or more comes as a moment just after the start of the workbook's calendar.
        start = (1904, 1, 1) if value.year == 1904 else (1899, 12, 31)
        value = datetime.datetime.fromisoformat(value.isoformat()) - datetime.datetime(*start)
    if isinstance(value, datetime.timedelta):
        return duration_text(value.total_seconds())
    if isinstance(value, datetime.date):
        return date_text(value, shows_time="h" in code.lower())
    text = str(value)
    if "_x" in text:  # how Excel writes a control character, such as half a line break
        text = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text).replace("\r\n", "\n")
    return plain_spaces(text).strip()


def number_text(value: float, shown: str, *, percentage: bool) -> StoredNumber:
    """Write all of a number's digits, with the % or leading zeros that bear on its meaning."""
    text = f"{value:.15g}"
    if percentage:
        text = f"{value * 100:.13g}%"
    elif shown.endswith("%"):  # a sign that is only for show: 95 is 95%
        text += "%"
    elif shown.lstrip("0") == text:
        text = shown
    number = StoredNumber(text)
    number.shown = shown or text
    return number


def duration_text(seconds: float) -> str:
    """Write a time in hours, however many, so that the end of a day is 24:00:00."""
    minutes, second = divmod(round(abs(seconds)), 60)
    return f"{'-' * (seconds < 0)}{minutes // 60}:{minutes % 60:02}:{second:02}"


def _is_only_a_time(code: str) -> bool:
    letters = re.sub(r'"[^"]*"|\[\$[^\]]*\]|\\.', "", code).lower()
    return "h" in letters and not {"d", "y"} & set(letters)


def date_text(value: datetime.date, *, shows_time: bool) -> str:
    """Write a date in ISO form, with its time if it has one or its format shows one."""
    if not isinstance(value, datetime.datetime):
        return f"{value} 00:00:00" if shows_time else str(value)
    if value.microsecond >= 999_000:  # a time is stored as an inexact fraction of a day
        value += datetime.timedelta(microseconds=1_000_000 - value.microsecond)
    return str(value if shows_time or value.time() != datetime.time() else value.date())


def _shown_as(value: float, code: str) -> str:
    """Return the number as its format shows it.

    A fraction or an exponent is written as a plain number, and keeps the words after it. A number
    that is shown in thousands loses them, because their unit is not the value's.
    """
    plain = f"{value:.15g}"
    if code == "General" or not 0 <= value < 1e15:
        return plain
    tokens = next((own for own, condition in _sections(code) if _holds(condition, value)), [])
    if any(token.lower() in ("general", "@") for token in tokens):
        return "".join(plain if t.lower() in ("general", "@") else _literal(t) for t in tokens)
    if not set(tokens) & set(_DIGITS):
        return plain
    point = tokens.index(".") if "." in tokens else len(tokens)
    last = max(n for n, token in enumerate(tokens) if token in _DIGITS)
    if "," in (*tokens[last + 1 : last + 2], *tokens[max(point - 1, 0) : point]):
        return plain
    if {"e+", "e-", "?"} & set(map(str.lower, tokens)) or _FRACTION.search("".join(tokens)):
        words = "".join(map(_literal, tokens[last + 1 :]))
        return plain if "%" in tokens else plain + _DENOMINATOR.sub("", words).rstrip()
    places = sum(token in _DIGITS for token in tokens[point:])
    whole, _, decimals = f"{value * 100 ** ('%' in tokens):.{places}f}".partition(".")
    return (_whole(whole, tokens[:point]) + _decimals(decimals, tokens[point:])).strip()


def _whole(digits: str, tokens: list[str]) -> str:
    """Digits fill the places from the right, and the first place takes all that are left."""
    digits = digits.lstrip("0").zfill(tokens.count("0"))
    parts = [_literal(token) for token in tokens]
    places = [n for n, token in enumerate(tokens) if token in _DIGITS] or [0]
    if "," in tokens:
        parts[places[0]] += f"{int(digits or 0):,}"
        return "".join(parts)
    for place in reversed(places[1:]):
        digits, parts[place] = digits[:-1], digits[-1:]
    return "".join((*parts[: places[0]], digits, *parts[places[0] :]))


def _decimals(digits: str, tokens: list[str]) -> str:
    left = iter(digits.rstrip("0").ljust(tokens.count("0"), "0"))
    return "".join(next(left, "") if token in _DIGITS else _literal(token) for token in tokens)


def _literal(token: str) -> str:
    if token.startswith("[$"):  # a currency sign and its locale
        return token[2:-1].partition("-")[0]
    if token in (*_DIGITS, ",") or token[0] in "[_*":
        return ""
    return token.removeprefix("\\") if token[0] == "\\" else token.strip('"')


@lru_cache(maxsize=256)
def _sections(code: str) -> list[tuple[list[str], re.Match[str] | None]]:
    """Return the tokens and the condition of each alternative that semicolons part in a code."""
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code[:255]):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    return [(own, next(filter(None, map(_CONDITION.fullmatch, own)), None)) for own in parts]


def _holds(condition: re.Match[str] | None, value: float) -> bool:
    return not condition or _COMPARISONS.get(condition[1], ne)(value, float(condition[2]))

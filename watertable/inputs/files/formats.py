"""A number as Excel's format code shows it, as far as that matters to a name or a unit."""

import operator
import re
from functools import lru_cache
from typing import NamedTuple

_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|General|[eE][+-]|.', re.DOTALL | re.IGNORECASE)
_CONDITION = re.compile(r"\[([<>=]{1,2})(-?\d+\.?\d*)\]")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
}
_FRACTION = re.compile(r"^[# 0]*#/[#\d]")
_DENOMINATOR = re.compile(r"^/?\d+")
_DIGITS = ("0", "#", "?")


class _Section(NamedTuple):
    """One of the alternatives that semicolons part in a code."""

    tokens: tuple[str, ...]
    condition: re.Match[str] | None

    def suits(self, value: float) -> bool:
        if self.condition is None:
            return True
        return bool(
            _COMPARISONS.get(self.condition[1], operator.ne)(value, float(self.condition[2]))
        )


def is_percentage(code: str) -> bool:
    """Tell whether the code shows 0.95 as 95%. A quoted or escaped sign multiplies nothing."""
    return "%" in code and "%" in _sections(code)[0].tokens


def shown_as(value: float, code: str) -> str:
    """Return the number as its format shows it.

    A fraction or an exponent is written as a plain number, and keeps the words after it. A number
    that is shown in thousands loses them, because their unit is not the value's.
    """
    plain = f"{value:.15g}"
    if code == "General" or not 0 <= value < 1e15:
        return plain
    tokens = next((section.tokens for section in _sections(code) if section.suits(value)), ())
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


def _whole(digits: str, tokens: tuple[str, ...]) -> str:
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


def _decimals(digits: str, tokens: tuple[str, ...]) -> str:
    left = iter(digits.rstrip("0").ljust(tokens.count("0"), "0"))
    return "".join(next(left, "") if token in _DIGITS else _literal(token) for token in tokens)


def _literal(token: str) -> str:
    if token.startswith("[$"):  # a currency sign and its locale
        return token[2:-1].partition("-")[0]
    if token in (*_DIGITS, ",") or token[0] in "[_*":
        return ""
    return token.removeprefix("\\") if token[0] == "\\" else token.strip('"')


@lru_cache(maxsize=256)
def _sections(code: str) -> tuple[_Section, ...]:
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code[:255]):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    return tuple(
        _Section(tuple(tokens), next(filter(None, map(_CONDITION.fullmatch, tokens)), None))
        for tokens in parts
    )

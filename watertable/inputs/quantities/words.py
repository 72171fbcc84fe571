"""Rewrite an answer or a title in a small English vocabulary, with its numbers in digits."""

import difflib
import re
import unicodedata
from functools import cache, lru_cache

from watertable.inputs.files.numbers import ascii_digits
from watertable.inputs.quantities import glossary
from watertable.inputs.quantities.units import UNITS, spellings_of
from watertable.model.household import WEEKDAYS
from watertable.notices import DAY_NAMES

NUMBER = r"\d+(?:[.,]\d+)*"
LITRES_IN_WORD = {unit.word: unit.litres for unit in UNITS.values()}
UNIT = f"(?:{'|'.join(LITRES_IN_WORD)})"
_PUNCTUATION = r"""!-/:-@\[-`{-~‐‑‒–—×≈،؟।¿“”"""
# \w would split the words of Indian scripts at each vowel sign.
_TOKEN = re.compile(rf"{NUMBER}|[^\s\d{_PUNCTUATION}]+|\S")
_IGNORED_MARKS = re.compile("[\u0300-\u036f\u064b-\u0655\u0640\u093c\u09bc\u200c-\u200f]")
_LANGUAGES = ("es", "fr", "pt", "sw", "hi", "mr", "ne", "bn", "kn", "ta", "te", "ur", "ar")
_LONGEST_TEXT = 400
_NARROW = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)} | {ord("ℓ"): ord("l")}
_OFTEN_MISSPELT = (
    *map(str.lower, DAY_NAMES),
    *("everyday", "alternate", "continuous", "litres", "gallons", "jerrycans", "barrels"),
)

Phrases = dict[tuple[str, ...], str]


def fold(text: str) -> str:
    """Remove the differences of case, accents, digits, spacing and underscores."""
    letters = unicodedata.normalize("NFD", ascii_digits(text).translate(_NARROW).casefold())
    return " ".join(_IGNORED_MARKS.sub("", letters).replace("_", " ").replace("ی", "ي").split())


@lru_cache(maxsize=4096)
def in_english(text: str) -> str:
    """Return the text's words, separated by spaces. Words that are not known stay as they are."""
    folded = fold(text[:_LONGEST_TEXT]).replace("½", " half ")
    folded = re.sub(
        r"(?:(?<![a-z])(?:m|mt|mts) ?|(?<=[a-ce-z]{3})m)(?:\^|\*\*)?[3³](?!\d)", " kl ", folded
    )
    folded = re.sub(r"\bdm[3³]|\blit[er]{2}'s\b", " litre ", folded)
    folded = re.sub(r"(?<![a-z])ft ?\^?[3³](?!\d)", " cuft ", folded)
    folded = re.sub(r"(?<![\d.,a-z])\.(?=\d)", "0.", folded)
    tokens = _TOKEN.findall(re.sub(r"\b[ld]'(?=[a-z]{2})", "", folded))  # l'eau is no litre
    for i in reversed(range(len(tokens) - 1)):
        is_number = tokens[i + 1][0].isdigit() or tokens[i + 1] in _number_words()
        if is_number and re.fullmatch(glossary.NUMBER_FOLLOWS, tokens[i]):
            tokens[i : i + 2] = tokens[i + 1], tokens[i]
    return " ".join(_in_digits(_translated(tokens, _phrases())))


def respelt(words: str) -> str:
    """Correct slips like "thrusday" or "ltres", where only one common word is close."""

    def closest(word: str) -> str:
        alike = [known for known in _OFTEN_MISSPELT if known[0] == word[0]]
        close = difflib.get_close_matches(word, alike, 2, 0.8)
        close = [known for known in close if sorted(known) == sorted(word)] or close
        is_known = word in alike or word in glossary.WORDS or word.removesuffix("s") in alike
        return in_english(close[0]) if len(close) == 1 and not is_known else word

    return re.sub(r"\b[a-z]{5,}\b", lambda word: closest(word[0]), words)


def with_english_weekdays(text: str) -> str:
    """Translate the names of weekdays. This loads locale data, so it is tried last."""
    return " ".join(_translated(_TOKEN.findall(fold(text[:_LONGEST_TEXT])), _weekday_names()))


def is_unanswered(cell: str) -> bool:
    """Tell whether a cell is blank, or says in words that the answer is not known."""
    folded = fold(cell)
    return not folded.strip("-–—.?* ") or folded.strip(".?!#() ") in _unknown_answers()


def _translated(tokens: list[str], phrases: Phrases) -> list[str]:
    """Replace phrases from left to right, taking the longest that fits."""
    found, start = [], 0
    while start < len(tokens):
        ends = range(min(start + 7, len(tokens)), start, -1)
        end = next((end for end in ends if tuple(tokens[start:end]) in phrases), start + 1)
        found += phrases.get(tuple(tokens[start:end]), tokens[start]).split()
        start = end
    return found


def _in_digits(tokens: list[str]) -> list[str]:
    """Join "two thousand five hundred" into 2500, but leave "two 200" as two numbers."""
    found: list[str] = []
    parts: list[float] = []  # the falling parts of the number that `found` ends with
    for token in tokens:
        value = _number_words().get(token)
        if value is None:
            parts = []
            found.append(token)
            continue
        is_multiplier = value in glossary.MULTIPLIERS
        if is_multiplier and not parts and found and re.fullmatch(r"\d+(\.\d\d?)?", found[-1]):
            parts = [float(found[-1])]
        if is_multiplier and parts:
            smaller = sum(part for part in parts if part < value)
            parts = [*(part for part in parts if part >= value), (smaller or 1) * value]
        elif parts and parts[-1] >= 20 and value < (10 if parts[-1] < 100 else parts[-1]):
            parts.append(value)
        else:
            parts = [value]
            found.append("")
        found[-1] = f"{sum(parts):.12g}"
    return found


def _listed(phrases: str) -> list[str]:
    return [fold(phrase) for phrase in phrases.split(", ")]


@cache
def _phrases() -> Phrases:
    units = [(unit.word, ", ".join(spellings_of(symbol))) for symbol, unit in UNITS.items()]
    return {
        tuple(_TOKEN.findall(phrase)): english
        for english, phrases in (*units, *glossary.WORDS.items())
        for phrase in _listed(phrases)
    }


@cache
def _number_words() -> dict[str, int]:
    numbers = glossary.NUMBERS | glossary.MULTIPLIERS
    return {word: value for value, words in numbers.items() for word in _listed(words)}


@cache
def _unknown_answers() -> set[str]:
    return {"unknown", *_listed(glossary.UNKNOWN)}


@cache
def _weekday_names() -> Phrases:
    from babel.dates import get_day_names

    return {
        tuple(_TOKEN.findall(fold(spelling))): WEEKDAYS[day]
        for code in _LANGUAGES
        for width in ("abbreviated", "wide")
        for day, name in get_day_names(width, locale=code).items()
        # Portuguese drops its "-feira", and Arabic writes "and" as part of the next word.
        for spelling in (name.rstrip("."), name.split("-")[0], name.split("-")[0] + "s", f"و{name}")
    }

"""Guess `--column` options from a survey's titles. A guess is only ever shown, never used."""

import re
import shlex
from collections.abc import Collection, Sequence
from contextlib import suppress
from typing import NamedTuple

from watertable.errors import BadValueError, one_of, quote
from watertable.inputs.files.sheets import Row
from watertable.inputs.quantities.vessels import VESSEL, kinds_named
from watertable.inputs.quantities.words import UNIT, in_english, is_unanswered
from watertable.inputs.survey.answers.meaning import mostly, split_title
from watertable.inputs.survey.answers.other import DRY_DAYS, HOURS, KIND, PEOPLE, ROLES
from watertable.inputs.survey.answers.supply import (
    DAYS_A_WEEK,
    READABLE,
    SUPPLY,
    Measure,
    SupplyInterpreter,
    gives_hours,
    is_count,
    measure_in,
)
from watertable.inputs.survey.columns import tick_columns

OPTIONAL = (KIND, HOURS, DRY_DAYS)
"""The keys whose unmapped columns draw a note, and no warning."""
_FIGURE = r"(about )?\d"
_TRIPS = r"fetch|collect|walk|queue"
_DRY = r"\bdry day|day .*(r[au]n out|without water|\bdry\b(?! season))"
_OF_EACH = (
    r"\b(every|per) (\w+ )?(tank|drum|cont|jerrycan|bucket|pot|can)|(size|capacity|litre) .*every$"
)
_OF_ONE = (
    r"\b(every|per|largest|main|one|1) (\w+ )?(tank|drum|cont)|(bucket|jerrycan|pot|can) (size|cap)"
)
_WHOLE_FAMILY = (
    r"\bpeople\b|(family|household|house|hh|fam)\W*(size|member)|size of (the "
    r"|your )?(family|house)"
    r"|(tamano|taille|tamanho) .*(hogar|menage|familia|famille)"
)
_PART_OF_A_FAMILY = re.compile(
    rf"\b({'|'.join(ROLES)})\b|under|below|\bover\b|above|\bage|\byear|[<>]|\bu 5"
    rf"|\d and( \)|$)|disab"
    r"|\bill\b|sick|diarr|employ|work|earn|school|pregnan|fetch|collect|litera|migra|guest|visitor"
    r"|menor|mayor|moins"
)
_QUALIFIED = (
    r"\b(with|without|who|that|having|away|absent|\w{3,}ing|\w{3,}ed)\b(?<!living)(?<!including)"
    r"(?<!residing)(?<!staying)(?<!stored)(?! (live|stay|reside|sleep))"
)
"""Marks a count of only some people, like "Members with a job"."""
_NOT_A_HEADCOUNT = (
    rf"\b{UNIT}\b|(per|/) people|name|\bid\b|income|cost|\bage of|\bsex\b|gender|room|toilet|phone"
    r"|queue|weight"
)
_FAMILIES = (
    {"adult", "child"},
    {"man", "woman", "child"},
    {"man", "woman", "boy", "girl"},
    {"man", "woman"},
)
_STORE = rf"stor|almacen|stock|armazen|hifadhi|भंडार|\b{VESSEL}\b|tank"
_VOLUME = rf"\b{UNIT}\b|litre|liter|gallon|capaci|volum|\bsize\b|\bcap\b"
_NOT_A_STORE = (
    r"\b(day|daily|week|month|year|hour|age|times)\b|cost|price|paid|clean|height|depth|\bcm\b|\bft\b"
    r"|tanker|truck|bought|buy|purchas|consum|\bused?\b|usage|need|\bid\b|type|kind|material|%"
)
_COUNTS = r"how many(?! (litre|gallon|kl))|number|\bnone\b|\bnum\b|\bn\b|count|#"
_SUPPLY = (
    r"suppl|schedule|frequen|frecuen|how often|water|\btap\b|pipe|agua|\beau\b|maji|पानी|suministro"
)
_HOW_OFTEN = r"suppl|frequen|how often|\bcomes?\b|\bday\b"
_VAGUE = (Measure.UNSTATED, Measure.DAYS_OF_NO_PERIOD)
_NOT_SUPPLY = (
    r"clean|wash|scrub|treat|boil|chlorin|buy|bought|purchas|tanker|vendor|bill|pay|cost|price|stor"
    r"|electric|power|garbage|waste|drink|\blasts?\b(?! (week|month|\d))|\bid\b|quality|pressure"
    rf"|satisf|rating|score|lang|source|\b{UNIT}\b|people|interview|visit"
)


class _Candidate(NamedTuple):
    title: str
    words: str
    answers: list[str]

    def says(self, pattern: str) -> bool:
        return re.search(pattern, self.words) is not None


class Guess(NamedTuple):
    """The columns that may hold a key."""

    key: str
    titles: list[str]
    is_sure: bool
    """Whether the titles are to be added up, rather than chosen among."""


def guesses(titles: Sequence[str], rows: Sequence[Row], used: Collection[int]) -> list[Guess]:
    """Guess the columns for people, storage, supply, language and the `OPTIONAL` keys."""
    ticks = tick_columns(titles)
    taken = {*used, *(column for days in ticks.values() for column in days.columns)}
    columns = [
        _Candidate(
            title,
            in_english(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", split_title(title)[0])),
            [cell for row in rows if not is_unanswered(cell := row.cell(column))],
        )
        for column, title in enumerate(titles)
        if column not in taken and title[:1] != "_"
    ]
    columns = [column for column in columns if column.answers]
    weeks = [
        question or "+".join(titles[i] for i in days.columns)
        for question, days in ticks.items()
        if not re.search(_NOT_SUPPLY, in_english(question)) and not set(days.columns) & set(used)
    ]
    numeric = [c for c in columns if mostly(re.match(_FIGURE, in_english(a)) for a in c.answers)]
    kinds = [c for c in columns if c.says(_STORE) and c not in numeric]
    languages = [c for c in columns if c.says(r"\blang|idioma|lingua|lugha|भाषा|tongue")]
    languages = [c for c in languages if not c.says(r"interview|survey|\bform\b")]
    hours = [c for c in numeric if c.says(_SUPPLY) and gives_hours(c.title)]
    found = [
        _people([c for c in numeric if not c.says(_NOT_A_HEADCOUNT)]),
        _storage([c for c in numeric if not c.says(_NOT_A_STORE)]),
        _supply([c for c in columns if not c.says(_NOT_SUPPLY)], weeks),
        _one_of(KIND, [c for c in kinds if mostly(map(kinds_named, c.answers))]),
        _one_of(HOURS, [c for c in hours if not c.says(f"{_NOT_SUPPLY}|{_TRIPS}")]),
        _one_of(DRY_DAYS, [c for c in numeric if c.says(_DRY)]),
        _one_of("language", [c for c in languages if c.says("prefer|read")] or languages),
    ]
    return [guess for guess in found if guess.titles]


def in_words(found: Sequence[Guess]) -> str:
    """Write guesses as options to paste, quoted for a shell, and as choices to make."""
    sure = [_option(f"{one.key}={'+'.join(one.titles)}") for one in found if one.is_sure]
    sentences = [f"Say which columns hold them, perhaps with: {' '.join(sure)}"] if sure else []
    for guess in (guess for guess in found if not guess.is_sure):
        added = ", or several as A+B" * (guess.key in (PEOPLE, "tank.litres"))
        added += ", or a count times a size as A*B" * (guess.key == "tank.litres")
        choices = one_of(map(quote, guess.titles[:8]))
        sentences.append(f"For {guess.key}, name the column that fits{added}: {choices}.")
    return "\n       ".join(reversed(sentences))


def counts_part_of_a_family(title: str) -> bool:
    """Tell whether a title counts only some of a family, such as its children."""
    words = re.sub(r"\bincl.*|adult (and|/) child|all ages", "", in_english(title))
    return _PART_OF_A_FAMILY.search(words) is not None


def is_size_of_each(title: str) -> bool:
    """Tell whether a title gives the size of each vessel, and so not that of the whole store."""
    return re.search(_OF_EACH, in_english(title).strip(" ()?")) is not None


def _people(counts: list[_Candidate]) -> Guess:
    named = [c for c in counts if c.says(_WHOLE_FAMILY)]
    whole = [c for c in named if not counts_part_of_a_family(c.title)]
    if whole:
        plain = [c for c in whole if not c.says(_QUALIFIED)]
        totals = [c for c in plain if "total" in c.title.casefold()]
        return _one_of(PEOPLE, totals or plain or whole, is_doubted=not plain)
    roles = [(c, set(c.words.split()).intersection(ROLES)) for c in counts]
    parts = [c for c, named_roles in roles if named_roles]
    every = [" ".join(sorted(named_roles)) for _, named_roles in roles if named_roles]
    is_young_only = any(c.says(r"(under|below|<|\bu|to) [1-9]\b") for c in parts)
    is_whole = len(set(every)) == len(every) and set(every) - {"infant", "elder"} in _FAMILIES
    has_others = {c.title for c in named} - {c.title for c in parts}
    is_sure = is_whole and not is_young_only and not has_others
    return Guess(PEOPLE, [c.title for c in counts if c in parts or c in named], is_sure)


def _storage(fitting: list[_Candidate]) -> Guess:
    volumes = [c for c in fitting if c.says(_VOLUME)]
    volumes = [c for c in volumes if not c.says(_WHOLE_FAMILY) or "stor" in c.words]
    stores = [c for c in fitting if c.says(_STORE)]
    small = [c for c in stores if mostly(re.fullmatch(r"\d", answer) for answer in c.answers)]
    counts = [c for c in stores if c.says(_COUNTS) or (c in small and not c.says(_VOLUME))]
    # A count of drums is storage too, which a guess of the tank alone would leave out.
    drums = [c for c in counts if c.says(r"\b(drum|jerrycan)\b")]
    best = [c for c in stores if c in volumes] or [c for c in stores if c not in counts]
    best = best or [c for c in volumes if c.says(rf"\b{UNIT}\b|capaci|volum")]
    totals = [c for c in best if "total" in c.title.casefold()]
    sizes = [c for c in volumes if is_size_of_each(c.title) or c.says(r"\bsize\b")]
    counts = [c for c in counts if c not in best + sizes]
    if len(sizes) == len(counts) == 1 and best in ([], sizes) and not totals:
        return Guess("tank.litres", [f"{counts[0].title}*{sizes[0].title}"], is_sure=True)
    is_of_one = not totals and any(c.says(_OF_ONE) for c in best)
    choices = totals or best + [c for c in drums if c not in best]
    return _one_of("tank.litres", choices, is_doubted=is_of_one)


def _supply(columns: list[_Candidate], weeks: list[str]) -> Guess:
    sure, possible = list[str](), list[str]()
    for column in columns:
        own_words, codes = split_title(column.title)
        measure, is_named = measure_in(own_words), column.says(_SUPPLY)
        if not mostly(map(is_count, column.answers)):
            if mostly(map(_is_a_schedule, column.answers[:20])):
                (sure if is_named else possible).append(column.title)
        elif is_named and codes:
            sure.append(column.title)
        elif measure in READABLE:
            is_plain = is_named or column.says(r"^day (per|a|/) week$")
            (sure if is_plain else possible).append(column.title)
        elif measure in _VAGUE and is_named and column.says(_HOW_OFTEN):
            possible.append(column.title)
    sure += [question for question in weeks if question not in sure]
    if len(sure) == 1 and sure[0] not in weeks and measure_in(sure[0]) is Measure.A_WEEK:
        return Guess(DAYS_A_WEEK, sure, is_sure=True)
    return Guess(SUPPLY, sure or possible, is_sure=len(sure) == 1)


def _one_of(key: str, columns: list[_Candidate], *, is_doubted: bool = False) -> Guess:
    return Guess(key, [column.title for column in columns], len(columns) == 1 and not is_doubted)


def _is_a_schedule(answer: str) -> bool:
    with suppress(BadValueError):
        return bool(SupplyInterpreter(SUPPLY, "").meaning(answer))
    return False


def _option(mapping: str) -> str:
    if re.fullmatch(r"[\w.=+/-]+", mapping):
        return f"--column {mapping}"
    is_special = re.search(r'["$`!\\]', mapping)
    return f"--column {shlex.quote(mapping)}" if is_special else f'--column "{mapping}"'

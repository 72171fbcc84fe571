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
from watertable.inputs.survey.answers.meaning import split_title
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
_TRIPS = r"fetch|collect|walk|queue"
_DRY = r"\bdry day|day .*(r[au]n out|without water|\bdry\b(?! season))"
_OF_EACH = (
    r"\b(every|per) (\w+ )?(tank|drum|cont|jerrycan|bucket|pot|can)|(size|capacity|litre) .*every$"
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
_QUALIFIED = re.compile(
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
_NOT_SUPPLY = (
    r"clean|wash|scrub|treat|boil|chlorin|buy|bought|purchas|tanker|vendor|bill|pay|cost|price|stor"
    r"|electric|power|garbage|waste|drink|\blasts?\b(?! (week|month|\d))|\bid\b|quality|pressure"
    rf"|satisf|rating|score|lang|source|\b{UNIT}\b|people|interview|visit"
)


class _Candidate(NamedTuple):
    title: str
    words: str
    answers: list[str]

    @property
    def is_numeric(self) -> bool:
        return _mostly([bool(re.match(r"(about )?\d", in_english(a))) for a in self.answers])


class Guess(NamedTuple):
    """The columns that may hold a key."""

    key: str
    titles: list[str]
    is_sure: bool
    """Whether the titles are to be added up, rather than chosen among."""


def guesses(titles: Sequence[str], rows: Sequence[Row], used: Collection[int]) -> list[Guess]:
    """Guess the columns for people, storage, supply, language and the `OPTIONAL` keys."""
    ticks = tick_columns(titles)
    taken = {*used, *(column for days in ticks.values() for column in days)}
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
        (question if question else "+".join(titles[i] for i in days))
        for question, days in ticks.items()
        if not re.search(_NOT_SUPPLY, in_english(question)) and not set(days) & set(used)
    ]
    kinds = [c for c in columns if re.search(_STORE, c.words) and not c.is_numeric]
    kinds = [c for c in kinds if _mostly([bool(kinds_named(a)) for a in c.answers])]
    languages = [
        c for c in columns if re.search(r"\blang|idioma|lingua|lugha|भाषा|tongue", c.words)
    ]
    languages = [c for c in languages if not re.search(r"interview|survey|\bform\b", c.words)]
    preferred = [c for c in languages if re.search("prefer|read", c.words)]
    numeric = [c for c in columns if c.is_numeric]
    hours = [c for c in numeric if re.search(_SUPPLY, c.words) and gives_hours(c.title)]
    found = [
        _people(columns),
        _storage(columns),
        _supply(columns, weeks),
        _one_of(KIND, kinds),
        _one_of(HOURS, [c for c in hours if not re.search(f"{_NOT_SUPPLY}|{_TRIPS}", c.words)]),
        _one_of(DRY_DAYS, [c for c in numeric if re.search(_DRY, c.words)]),
        _one_of("language", preferred or languages),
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


def _people(columns: list[_Candidate]) -> Guess:
    counts = [c for c in columns if c.is_numeric and not re.search(_NOT_A_HEADCOUNT, c.words)]
    named = [c for c in counts if re.search(_WHOLE_FAMILY, c.words)]
    whole = [c for c in named if not counts_part_of_a_family(c.title)]
    if whole:
        plain = [c for c in whole if not _QUALIFIED.search(c.words)]
        totals = [c for c in plain if "total" in c.title.casefold()]
        guess = _one_of(PEOPLE, totals or plain or whole)
        return guess._replace(is_sure=guess.is_sure and bool(plain))
    roles = [(c, set(c.words.split()).intersection(ROLES)) for c in counts]
    parts = [c for c, named_roles in roles if named_roles]
    every = [" ".join(sorted(named_roles)) for _, named_roles in roles if named_roles]
    is_young_only = any(re.search(r"(under|below|<|\bu|to) [1-9]\b", c.words) for c in parts)
    is_whole = len(set(every)) == len(every) and set(every) - {"infant", "elder"} in _FAMILIES
    is_sure = (
        is_whole and not is_young_only and not {c.title for c in named} - {c.title for c in parts}
    )
    return Guess(PEOPLE, [c.title for c in counts if c in parts or c in named], is_sure)


def _storage(columns: list[_Candidate]) -> Guess:
    fitting = [c for c in columns if c.is_numeric and not re.search(_NOT_A_STORE, c.words)]
    volumes = [c for c in fitting if re.search(_VOLUME, c.words)]
    volumes = [c for c in volumes if not re.search(_WHOLE_FAMILY, c.words) or "stor" in c.words]
    stores = [c for c in fitting if re.search(_STORE, c.words)]
    counts = [c for c in stores if re.search(_COUNTS, c.words) or _are_small(c)]
    # A count of drums is storage too, which a guess of the tank alone would leave out.
    drums = [c for c in counts if re.search(r"\b(drum|jerrycan)\b", c.words)]
    best = [c for c in stores if c in volumes] or [c for c in stores if c not in counts]
    best = best or [c for c in volumes if re.search(rf"\b{UNIT}\b|capaci|volum", c.words)]
    totals = [c for c in best if "total" in c.title.casefold()]
    is_of_one = any(
        re.search(
            r"\b(every|per|largest|main|one|1) (\w+ )?(tank|drum|cont)|(bucket"
            r"|jerrycan|pot|can) (size|cap)",
            c.words,
        )
        for c in best
    )
    sizes = [c for c in volumes if is_size_of_each(c.title) or re.search(r"\bsize\b", c.words)]
    counts = [c for c in counts if c not in best + sizes]
    if len(sizes) == len(counts) == 1 and best in ([], sizes) and not totals:
        return Guess("tank.litres", [f"{counts[0].title}*{sizes[0].title}"], is_sure=True)
    guess = _one_of("tank.litres", totals or best + [c for c in drums if c not in best])
    return guess._replace(is_sure=guess.is_sure and not (is_of_one and not totals))


def _supply(columns: list[_Candidate], weeks: list[str]) -> Guess:
    sure, possible = [], []
    for column in columns:
        if re.search(_NOT_SUPPLY, column.words):
            continue
        measure, is_named = (
            measure_in(split_title(column.title)[0]),
            re.search(_SUPPLY, column.words),
        )
        if _mostly([is_count(answer) for answer in column.answers]):
            if (
                measure in READABLE
                and (is_named or re.fullmatch(r"day (per|a|/) week", column.words))
            ) or (is_named and split_title(column.title)[1]):
                sure.append(column.title)
            elif measure in READABLE or (
                measure in (Measure.UNSTATED, Measure.DAYS_OF_NO_PERIOD)
                and re.search(r"suppl|frequen|how often|\bcomes?\b|\bday\b", column.words)
                and is_named
            ):
                possible.append(column.title)
        elif _mostly([_is_a_schedule(a) for a in column.answers[:20]]):
            (sure if is_named else possible).append(column.title)
    sure += [question for question in weeks if question not in sure]
    if len(sure) == 1 and sure[0] not in weeks and measure_in(sure[0]) is Measure.A_WEEK:
        return Guess(DAYS_A_WEEK, sure, is_sure=True)
    return Guess(SUPPLY, sure or possible, is_sure=len(sure) == 1)


def _one_of(key: str, columns: list[_Candidate]) -> Guess:
    return Guess(key, [column.title for column in columns], is_sure=len(columns) == 1)


def _are_small(column: _Candidate) -> bool:
    is_a_volume = re.search(_VOLUME, column.words)
    return not is_a_volume and _mostly([bool(re.fullmatch(r"\d", a)) for a in column.answers])


def _is_a_schedule(answer: str) -> bool:
    with suppress(BadValueError):
        return bool(SupplyInterpreter(SUPPLY, "").meaning(answer))
    return False


def _mostly(truths: list[bool]) -> bool:
    return 2 * sum(truths) > len(truths)


def _option(mapping: str) -> str:
    if re.fullmatch(r"[\w.=+/-]+", mapping):
        return f"--column {mapping}"
    is_special = re.search(r'["$`!\\]', mapping)
    return f"--column {shlex.quote(mapping)}" if is_special else f'--column "{mapping}"'

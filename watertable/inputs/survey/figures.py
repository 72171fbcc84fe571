"""All the columns of a survey that hold figures, how they are read, and what each row says."""

import math
import re
from collections import Counter
from collections.abc import Container, Iterator, Mapping, Sequence
from contextlib import suppress

from watertable.errors import BadValueError, InputError, Problem, quote
from watertable.inputs.files.cells import StoredNumber
from watertable.inputs.files.numbers import parse_number
from watertable.inputs.files.sheets import Row
from watertable.inputs.quantities.vessels import USUAL_LITRES, VESSEL, VESSELS, Vessels, kinds_named
from watertable.inputs.quantities.words import (
    LITRES_IN_WORD,
    NUMBER,
    UNIT,
    in_english,
    is_unanswered,
)
from watertable.inputs.scenario.spreadsheet import CellReader
from watertable.inputs.survey.answers.meaning import (
    Meaning,
    Recoding,
    UnitError,
    as_code,
    figure,
    likely_unknown,
    middle,
    mostly,
    split_title,
    without_label_number,
)
from watertable.inputs.survey.answers.other import PEOPLE, OtherInterpreter, PeopleInterpreter
from watertable.inputs.survey.answers.supply import (
    SCHEDULE_KEYS,
    SUPPLY,
    Measure,
    SupplyInterpreter,
    is_count,
)
from watertable.inputs.survey.answers.volumes import STORE_KEYS, VOLUME_KEYS, VolumeInterpreter
from watertable.inputs.survey.columns import Source, is_ticked, titled_key
from watertable.inputs.survey.suggest import counts_part_of_a_family, is_size_of_each
from watertable.inputs.survey.table import SurveyTable, shown
from watertable.inputs.survey.types import Answer, ColumnReading

_COUNT = "count"
"""Stands for the key of a column that counts the vessels of a product."""
_MAY_HOLD_CODES = (
    *(PEOPLE, _COUNT, *VOLUME_KEYS, *SCHEDULE_KEYS),
    *("max_days", "backup.price", "backup.minutes", "backup.budget", "spent"),
)
_THOUSANDS = re.compile(r"(?<![\d.,])(?:[1-9][.,]\d{3}|[1-9]\d,[05]00|[1-9]\d\.000)(?![\d.,])")

Outcome = Meaning | BadValueError | None
"""What an answer means, why it cannot be read, or None if it says "not known"."""
_OUTLIERS = {PEOPLE: (30, 5), "tank.litres": (30_000, 30)}
"""An amount is doubted if it is over the first number, and over the second times the median."""
_SETTLE_THE_MEASURE = (
    'Settle it with --column "supply.every_days=TITLE", --column "supply.days_a_week=TITLE", '
    '--unit "TITLE: days a month" or --recode.'
)
_UNIT_TITLE = re.compile(r"\b(units?|uom|unidad|unite|unidade|measure\w*)\b")


class Column:
    """One column of figures, with the outcome for each of its distinct answers."""

    def __init__(
        self, key: str, table: SurveyTable, index: int, answers: Sequence[str], cells: CellReader
    ) -> None:
        self.key, self.title, self._cells, options = key, table.titles[index], cells, table.options
        own_words, codes = split_title(self.title)
        subtitle = f" ({table.subtitles[index]})" if index in table.subtitles else ""
        self.described_by = table.units.get(index) or own_words + subtitle
        self.recoding = Recoding({**codes, **table.recoded.get(index, {})})
        missing = set(map(as_code, options.missing))
        self._missing = missing - {"none"}
        uncoded = [answer for answer in answers if self.recoding.of(answer) is None]
        guesses = key in _MAY_HOLD_CODES and "none" not in missing
        self._suspects = likely_unknown(uncoded if guesses else (), is_measured=key in VOLUME_KEYS)
        excluded = self._suspects | self._missing
        self.uncoded = [a for a in uncoded if not is_unanswered(a) and as_code(a) not in excluded]
        """The answers that are read as they stand."""
        self._marks_are_thousands = self._counts_small_units()
        self.interpreter = self._interpreter(options.drum_litres)
        self.counts = Counter(map(_identity, answers))
        self.outcomes = {(kind, a, unit): self._outcome(a) for kind, a, unit in self.counts}
        self.meanings = [one for one in self.outcomes.values() if isinstance(one, Meaning)]
        self._require_a_unit()

    def outcome(self, answer: str) -> Outcome:
        """Look up an answer of this column."""
        return self.outcomes[_identity(answer)]

    def reading(self, key: str, replaced: Mapping[tuple[str, str], str]) -> ColumnReading:
        """Describe the column. `replaced` has what stood in for each unusable (key, value)."""
        counts = Counter[tuple[str, str, bool]]()
        for answer, rows in self.counts.items():
            outcome = self.outcomes[answer]
            words, is_read = _in_words(outcome)
            if isinstance(outcome, Meaning):
                words = replaced.get((key, outcome.text), words)
            counts[shown(answer[1]), words, is_read] += rows
        amounts = sorted((m.amount, m.words) for m in self.meanings if m.amount is not None)
        span = f"{amounts[0][1]} to {amounts[-1][1]}" if amounts else ""
        unit = "" if key == PEOPLE else self.interpreter.unit
        return ColumnReading(self.title, key, unit, _tally(counts), span)

    def bare_gap(self) -> tuple[str, str] | None:
        """Find a number that is read as a gap though nothing says it is one, and its meaning."""
        reader = self.interpreter
        if not isinstance(reader, SupplyInterpreter) or reader.measure is not Measure.UNSTATED:
            return None
        bare = {a: self.outcome(a) for a in set(self.uncoded) if is_count(a) and "to" not in a}
        read = [(a, meaning.words) for a, meaning in bare.items() if isinstance(meaning, Meaning)]
        return max(read, key=lambda pair: (pair[0].isdecimal(), pair[0]), default=None)

    def titled(self, sentence: str) -> str:
        """Put this column's title into the options that a sentence suggests."""
        return sentence.replace("TITLE", self.title.replace('"', '\\"'))

    def _require_a_unit(self) -> None:
        """Refuse the whole column if most of its answers lack a unit."""
        answered = [(self.outcomes[one], n) for one, n in self.counts.items() if self.outcomes[one]]
        faults = [(error, n) for error, n in answered if isinstance(error, UnitError)]
        if 2 * sum(n for _, n in faults) > sum(n for _, n in answered):
            error = faults[0][0]
            raise BadValueError(f"{quote(self.title)} cannot be read. {error.cause}", error.mend)

    def _outcome(self, answer: str) -> Outcome:
        try:
            return self._meaning(answer)
        except BadValueError as error:
            mend = error.mend
            if "--" not in mend and re.fullmatch(r'[^="$`!\\\n]{1,150}', answer):
                mend += f' Or say what it means: --recode "TITLE: {answer}=...".'
            return type(error)(error.cause, self.titled(mend))

    def _meaning(self, answer: str) -> Meaning | None:
        if (meant := self.recoding.of(answer)) is not None:
            return None if is_unanswered(meant) else self.interpreter.meaning(meant)
        if is_unanswered(without_label_number(answer)) or as_code(answer) in self._missing:
            return None
        if as_code(answer) in self._suspects:
            raise BadValueError(
                f'{quote(answer)} is probably a code for "not known".',
                f"If it is, add --missing {as_code(answer)}, and ask again. If it is a true "
                f'figure, add --recode "TITLE: {answer}={answer}", or --missing none for all.',
            )
        self.recoding.refuse_unlisted(answer)
        return self.interpreter.meaning(self._plain(answer))

    def _plain(self, answer: str) -> str:
        """Settle the answer's thousands marks, and add the unit that its cell's format shows."""
        if isinstance(answer, StoredNumber):
            text = self._cells.text(self.key, answer)
            shows_unit = re.fullmatch(f"{UNIT}|{VESSEL}", in_english(answer.unit))
            is_lost = text == answer and in_english(answer.unit) not in ("kl", "litre")
            return f"{text} {answer.unit}" if shows_unit and is_lost else text
        if re.fullmatch(r"\d\.?\d*[eE][-+]?\d\d?", answer):
            return f"{float(answer):.12g}"
        if self._marks_are_thousands and not re.search(r"\b(kl|hl)\b", in_english(answer)):
            answer = _THOUSANDS.sub(lambda number: re.sub("[.,]", "", number[0]), answer)
        text = self._cells.text(self.key, answer)
        return without_label_number(text) if self.key in SCHEDULE_KEYS else text

    def _counts_small_units(self) -> bool:
        """Nobody counts a store's litres to three decimals, so 1.500 is fifteen hundred."""
        words = in_english(self.described_by)
        if self.key not in VOLUME_KEYS or re.search(r"\b(kl|hl|1000|000)\b", words):
            return False
        has_hundreds = any(re.fullmatch(r"\d{3,}", answer) for answer in self.uncoded)
        if not (has_hundreds or re.search(r"litre|gallon", words)):
            return False
        return not any(re.match(r"(\d{3,}[.,]000|0[.,]\d{3})$", answer) for answer in self.uncoded)

    def _interpreter(
        self, drum_litres: float
    ) -> PeopleInterpreter | SupplyInterpreter | OtherInterpreter | VolumeInterpreter:
        if self.key in (PEOPLE, _COUNT):
            return PeopleInterpreter("people" if self.key == PEOPLE else "vessels")
        if self.key in SCHEDULE_KEYS:
            return SupplyInterpreter(self.key, self.described_by)
        if self.key not in VOLUME_KEYS:
            return OtherInterpreter(self.key, self.described_by)
        numbers = []
        for answer, count in Counter(self.uncoded).items():
            with suppress(BadValueError):
                numbers += [parse_number(self._plain(answer))] * count
        sizes = LITRES_IN_WORD | USUAL_LITRES | {"drum": drum_litres}
        plain = VolumeInterpreter("tank.litres", "litres", 0, dict(sizes))
        stated = re.findall(r"(?:1|one) ([^\W\d]+) ?= ?(\d[\d.]* ?[^\W\d]+)", self.title)
        for word, size in [*stated, *self.recoding.meanings.items()]:
            if in_english(word) in ("gallon", *VESSELS):
                sizes[in_english(word)] = plain.meaning(size).amount or 0.0
        return VolumeInterpreter(self.key, self.described_by, middle(numbers), sizes, self.title)


def _identity(answer: str) -> tuple[type, str, str]:
    """A stored 2 that is shown as "2 kL" is another answer than a typed 2."""
    return type(answer), answer, answer.unit if isinstance(answer, StoredNumber) else ""


class Figures:
    """Reads each key's columns. A column that cannot be used at all raises InputError."""

    def __init__(self, table: SurveyTable, wanted: Container[str]) -> None:
        self.table, self.rows = table, table.homes
        self.sources = {key: source for key, source in table.sources.items() if key in wanted}
        keys = {i: key for key, source in self.sources.items() for i in source.columns}
        every_key = [keys.get(i, "notes") for i in range(len(table.titles))]
        cells = CellReader(table.sheet, every_key, self.rows)
        pairs = (pair for source in self.sources.values() for pair in source.products)
        self._counts = {
            max(p[::-1], key=self._size_rank): min(p, key=self._size_rank) for p in pairs
        }
        """For the column of sizes in a product, the column that counts them."""
        keys |= dict.fromkeys(self._counts.values(), _COUNT)
        self.unit_columns = {
            i: found
            for i, key in keys.items()
            if key in VOLUME_KEYS and (found := self._unit_column(i, keys)) is not None
        }
        """For a column of volumes, the column that names the unit of each row."""
        self.columns = {
            (key, i): self._column(_COUNT if keys[i] == _COUNT else key, i, cells)
            for key, source in self.sources.items()
            for i in (() if source.ticks else source.columns)
        }

    @property
    def of_days(self) -> int:
        """Return the period of the dry days if their title names one, or else 0."""
        readers = (column.interpreter for column in self.columns.values())
        return max((one.of_days for one in readers if isinstance(one, OtherInterpreter)), default=0)

    def outcome(self, key: str, row: Row) -> tuple[Outcome, int]:
        """Return what a row says for a key, and the column in which any fault stands."""
        source = self.sources[key]
        if source.ticks:
            return self._ticked(source, row)
        terms = [self._term(key, row, i) for i in source.columns if i not in self._counts.values()]
        if len(terms) == 1 or not any(outcome for outcome, _ in terms):
            return terms[0]
        total, store = [], list[Vessels]()
        for part, column in terms:
            if not isinstance(part, Meaning):
                return part or self._blank(column), column
            total.append(part.amount or 0.0)
            store += part.store
        amount = math.fsum(total)
        return Meaning(key, f"{amount:.15g}", "", amount, store=tuple(store)), terms[0][1]

    def readings(self, replaced: Mapping[tuple[str, str], str]) -> Iterator[ColumnReading]:
        """Describe each column, and all the columns of ticked weekdays as one."""
        for key, source in self.sources.items():
            if not source.ticks:
                yield from (self.columns[key, i].reading(key, replaced) for i in source.columns)
                continue
            outcomes = (self.outcome(key, row)[0] for row in self.rows)
            ticked = Counter(
                (one.text if isinstance(one, Meaning) else "?" * bool(one), *_in_words(one))
                for one in outcomes
            )
            title = f"{self.table.titles[source.columns[0]]} (and the other days)"
            yield ColumnReading(title, key, "ticked weekdays", _tally(ticked))

    def assumptions(self) -> Iterator[str]:
        """Say what was assumed where a title or an answer left something unsaid."""
        for (_, index), column in self.columns.items():
            title, reader = quote(column.title), column.interpreter
            if example := column.bare_gap():
                yield column.titled(
                    f"In {title}, a bare number is read as the days between supplies: {example[0]} "
                    f'is "{example[1]}". If it counts days a week, use --column '
                    '"supply.days_a_week=TITLE"; if it is a code, --recode "TITLE: 1=daily, 2=...".'
                )
            has_bare = any(re.fullmatch(NUMBER, answer) for answer in column.uncoded)
            if index in self.unit_columns:
                other = self.table.titles[self.unit_columns[index]]
                yield f"The unit of {title} is taken from {quote(other)}."
            elif isinstance(reader, VolumeInterpreter) and not reader.names_its_unit and has_bare:
                yield column.titled(
                    f"{title} names no unit, so bare numbers are read as {reader.unit}. If they "
                    'are not, say so like --unit "TITLE: gallons".'
                )
            for sentence in dict.fromkeys(s for one in column.meanings for s in one.assumptions):
                yield column.titled(f"In {title}: {sentence}")

    def doubts(self) -> Iterator[Problem]:
        """Warn of columns that may mean something else, and of amounts far beyond the others."""
        table = self.table
        for (key, index), column in self.columns.items():
            place = table.sheet.place(table.place.line, index)
            counts = [answer for answer in column.uncoded if key == SUPPLY and is_count(answer)]
            are_many = 4 * len(counts) > len(column.uncoded)
            if are_many and column.bare_gap() and titled_key(column.title) != SUPPLY:
                cause = (
                    f"The numbers in {quote(column.title)} are read as days between supplies, but "
                    "they could be days a week or a month, or codes."
                )
                yield Problem(place, key, cause, column.titled(_SETTLE_THE_MEASURE))
            is_alone = len(self.sources[key].columns) == 1
            if is_alone and key == "tank.litres" and is_size_of_each(column.title):
                cause = f"{quote(column.title)} seems to give the size of one vessel of several."
                yield Problem(place, key, cause, "Map the total, or their count times it as A*B.")
            if is_alone and key == PEOPLE and counts_part_of_a_family(column.title):
                cause = f"{quote(column.title)} seems to count only part of each family."
                yield Problem(place, key, cause, "Map the total, or add up the parts as A+B.")
        for key in _OUTLIERS.keys() & self.sources.keys():
            yield from self._outliers(key)

    def _outliers(self, key: str) -> Iterator[Problem]:
        amounts = []
        for row in self.rows:
            outcome, column = self.outcome(key, row)
            if isinstance(outcome, Meaning):
                amounts.append((self.table.sheet.place(row.number, column), outcome.amount or 0))
        typical, (least, times) = middle([amount for _, amount in amounts]), _OUTLIERS[key]
        unit = "L" if key in STORE_KEYS else "people"
        mend = "Check it. If it is a code, name it with --missing."
        for place, amount in amounts:
            if amount > max(least, times * typical):
                cause = f"{quote(f'{figure(amount)} {unit}')} is far more than other homes have."
                yield Problem(place, key, cause, mend)

    def _term(self, key: str, row: Row, column: int) -> tuple[Outcome, int]:
        """Return what a cell says, times the count of its vessels if another column has that."""
        size = self.columns[key, column].outcome(self._answer(row, column))
        if (other := self._counts.get(column)) is None:
            return size, column
        count = self.columns[key, other].outcome(row.cell(other))
        if not isinstance(count, Meaning):
            return count, other
        if not (many := count.amount):
            return Meaning(key, "0", "", 0.0), other
        if not isinstance(size, Meaning):
            return size or BadValueError("The vessels' size is not known.", "Fill it in."), column
        named = kinds_named(re.sub(r"(?i)\bno\b", "", self.table.titles[other]))
        kind = named[0] if len(named) == 1 else None
        store = tuple(v._replace(many=v.many * many, kind=v.kind or kind) for v in size.store)
        amount = (size.amount or 0.0) * many
        return Meaning(key, f"{amount:.15g}", "", amount, store=store), column

    def _size_rank(self, column: int) -> tuple[bool, float]:
        """Of two factors, the size has a unit in its title, or else the larger numbers."""
        title = self.table.units.get(column, self.table.titles[column])
        numbers = [float(cell) for cell in self.table.cells(column) if cell.isdecimal()]
        return bool(re.search(rf"\b{UNIT}\b|size|capaci", in_english(title))), middle(numbers)

    def _blank(self, column: int) -> BadValueError:
        title = self.table.titles[column]
        mend = f'Fill it in, with 0 for none. If a blank is none, add --recode "{title}: blank=0".'
        return BadValueError(f"{quote(title)} has no number to add to the others.", mend)

    def _column(self, key: str, index: int, cells: CellReader) -> Column:
        table, answers = self.table, [self._answer(row, index) for row in self.rows]
        try:
            return Column(key, table, index, answers, cells)
        except BadValueError as error:
            raise InputError(error.at(table.sheet.place(table.place.line, index), key)) from None

    def _answer(self, row: Row, column: int) -> str:
        """Return a cell, joined to its unit if that stands in another column."""
        cell = row.cell(column)
        if column not in self.unit_columns or not re.fullmatch(NUMBER, cell):
            return cell
        unit = self.table.text(row, self.unit_columns[column])
        return cell if is_unanswered(unit) else f"{cell} {unit}"

    def _unit_column(self, column: int, figures: dict[int, str]) -> int | None:
        """Find a column of units right after this one, or one that is titled after it."""
        table = self.table
        own = set(in_english(table.titles[column]).split())
        if column in table.units:
            return None
        others = set(range(len(table.titles))) - set(figures)
        for other in sorted(others, key=lambda i: i != column + 1):
            words = in_english(table.titles[other])
            is_titled = bool(_UNIT_TITLE.search(words))
            rest = set(_UNIT_TITLE.sub("", words).split()) - {"of", "(", ")"}
            if other != column + 1 and not (is_titled and rest <= own):
                continue
            cells = [in_english(table.text(row, other)) for row in self.rows if row.cell(other)]
            pattern = rf"(\d+ litre )?({UNIT}|{VESSEL})" if is_titled else UNIT
            is_coded = is_titled and all(cell.isdecimal() for cell in cells) and rest <= own
            if cells and (is_coded or mostly(re.fullmatch(pattern, cell) for cell in cells)):
                return other
        return None

    def _ticked(self, source: Source, row: Row) -> tuple[Outcome, int]:
        days = []
        for column, day in zip(source.columns, source.ticks, strict=True):
            try:
                days += [day] * is_ticked(self.table.text(row, column), day)
            except BadValueError as error:
                mend = error.mend.replace("TITLE", self.table.titles[column])
                return BadValueError(error.cause, mend), column
        words = "on " + ", ".join(day.title() for day in days)
        return Meaning("supply.days", " ".join(days), words) if days else None, source.columns[0]


def _tally(meanings: Counter[tuple[str, str, bool]]) -> tuple[Answer, ...]:
    """Order counts of (answer, meaning, is_read) with the commonest first."""
    ranked = meanings.most_common()
    return tuple(Answer(answer, rows, meant, is_read) for (answer, meant, is_read), rows in ranked)


def _in_words(outcome: Outcome) -> tuple[str, bool]:
    if isinstance(outcome, Meaning):
        return outcome.words, True
    if isinstance(outcome, BadValueError):
        is_code = "probably a code" in outcome.cause
        why = 'probably a code for "not known"' if is_code else "not understood"
        return f"skipped: {why}", False
    return "not answered", False

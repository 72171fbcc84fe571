"""Read the answers of one column, each distinct answer once."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

from watertable.errors import BadValueError, quote
from watertable.inputs.files.cells import StoredNumber
from watertable.inputs.files.numbers import parse_number
from watertable.inputs.quantities.words import in_english, is_unanswered
from watertable.inputs.scenario.spreadsheet.cells import CellReader
from watertable.inputs.survey.answers.codes import (
    Recoding,
    as_code,
    likely_unknown,
    split_title,
    without_label_number,
)
from watertable.inputs.survey.answers.meaning import (
    Interpreter,
    Meaning,
    UnitError,
    middle,
)
from watertable.inputs.survey.answers.other import OtherInterpreter
from watertable.inputs.survey.answers.people import PEOPLE, PeopleInterpreter
from watertable.inputs.survey.answers.supply import SCHEDULE_KEYS, SupplyInterpreter
from watertable.inputs.survey.answers.units import (
    JERRYCAN_LITRES,
    LITRES_IN,
    UNIT,
    VESSEL,
    VESSELS,
)
from watertable.inputs.survey.answers.volumes import (
    VOLUME_KEYS,
    VolumeInterpreter,
)
from watertable.inputs.survey.options import ReadingOptions

_MAY_HOLD_CODES = (PEOPLE, *VOLUME_KEYS, *SCHEDULE_KEYS, "max_days", "backup.price")
_THOUSANDS = re.compile(r"(?<![\d.,])(?:[1-9][.,]\d{3}|[1-9]\d,[05]00|[1-9]\d\.000)(?![\d.,])")

Outcome = Meaning | BadValueError | None
"""What an answer means, why it cannot be read, or None if it says "not known"."""


@dataclass(frozen=True)
class Instructions:
    """What the planner's options and the survey's headings say of one column."""

    recoded: Mapping[str, str]
    unit: str | None
    subtitle: str
    """What a second row of titles adds."""


class Column:
    """One column of figures, with the outcome for each of its distinct answers."""

    def __init__(
        self,
        key: str,
        title: str,
        answers: Sequence[str],
        cells: CellReader,
        options: ReadingOptions,
        said: Instructions,
    ) -> None:
        self.key, self.title, self.said, self._cells = key, title, said, cells
        own_words, codes = split_title(title)
        self.described_by = said.unit or (
            f"{own_words} ({said.subtitle})" if said.subtitle else own_words
        )
        self.recoding = Recoding({**codes, **said.recoded})
        self._missing = set(map(as_code, options.missing)) - {"none"}
        uncoded = [answer for answer in answers if self.recoding.of(answer) is None]
        guesses = key in _MAY_HOLD_CODES and "none" not in map(as_code, options.missing)
        self._suspects = (
            likely_unknown(uncoded, is_measured=key in VOLUME_KEYS) if guesses else set()
        )
        excluded = self._suspects | self._missing
        self.uncoded = [a for a in uncoded if not is_unanswered(a) and as_code(a) not in excluded]
        """The answers that are read as they stand."""
        self._marks_are_thousands = self._counts_small_units()
        self.interpreter = self._interpreter(options.drum_litres)
        self.counts = Counter(map(_identity, answers))
        self.outcomes = {(kind, a, unit): self._outcome(a) for kind, a, unit in self.counts}

    def outcome(self, answer: str) -> Outcome:
        """Look up an answer of this column."""
        return self.outcomes[_identity(answer)]

    def refusal(self) -> UnitError | None:
        """Return why the whole column cannot be used, if most of its answers lack a unit."""
        answered = [(self.outcomes[one], n) for one, n in self.counts.items() if self.outcomes[one]]
        faults = [(error, n) for error, n in answered if isinstance(error, UnitError)]
        if 2 * sum(n for _, n in faults) > sum(n for _, n in answered):
            return faults[0][0]
        return None

    def titled(self, sentence: str) -> str:
        """Put this column's title into the options that a sentence suggests."""
        return sentence.replace("TITLE", self.title.replace('"', '\\"'))

    def _outcome(self, answer: str) -> Outcome:
        try:
            return self._meaning(answer)
        except BadValueError as error:
            mend = error.mend
            if (
                "--" not in mend
                and self.key in _MAY_HOLD_CODES
                and not re.search('[=:"\n]', answer)
            ):
                mend += f' Or say what it means: --recode "TITLE: {answer[:60]}=...".'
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

    def _interpreter(self, drum_litres: float) -> Interpreter:
        if self.key == PEOPLE:
            return PeopleInterpreter()
        if self.key in SCHEDULE_KEYS:
            return SupplyInterpreter(self.key, self.described_by)
        if self.key not in VOLUME_KEYS:
            return OtherInterpreter(self.key, self.described_by)
        numbers = []
        for answer, count in Counter(self.uncoded).items():
            with suppress(BadValueError):
                numbers += [parse_number(self._plain(answer))] * count
        sizes = LITRES_IN | {"drum": drum_litres, "jerrycan": JERRYCAN_LITRES}
        plain = VolumeInterpreter("tank.litres", "litres", 0, dict(sizes))
        stated = re.findall(r"(?:1|one) ([^\W\d]+) ?= ?(\d[\d.]* ?[^\W\d]+)", self.title)
        for word, size in [*stated, *self.recoding.meanings.items()]:
            if in_english(word) in ("gallon", *VESSELS):
                sizes[in_english(word)] = plain.meaning(size).amount or 0.0
        return VolumeInterpreter(self.key, self.described_by, middle(numbers), sizes)


def _identity(answer: str) -> tuple[type, str, str]:
    """A stored 2 that is shown as "2 kL" is another answer than a typed 2."""
    return type(answer), answer, answer.unit if isinstance(answer, StoredNumber) else ""

"""A survey once it is read."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from watertable.errors import Problem
from watertable.inputs.files.sheets import Row
from watertable.inputs.scenario import Scenario
from watertable.inputs.survey.reading import Reading

Topic = Literal["people", "storage", "supply", "other"]
"""What a field worker may have to ask a home again."""


class Home(NamedTuple):
    """A row of the survey that can be planned."""

    row: Row
    scenario: Scenario
    people: float | None
    """None where its use is given in litres a day."""
    scrubs_any_day: bool
    """It has a scrub day, and every weekday would do as well."""
    id: str | None = None
    shown: tuple[str, ...] = ()
    """Its cells under `Survey.shown_titles`."""
    group: str = ""
    """Its cell in the column that splits the field lists."""
    phone: str = ""
    """Its cell in the column of phone numbers, which no list or page may show."""


class LeftOut(NamedTuple):
    """A row of the survey that cannot be planned. Its labels are as for a Home."""

    row: Row
    problem: Problem
    """The first thing that is wrong with it."""
    ask: tuple[Topic, ...] = ()
    is_home: bool = True
    """False for a row that calls for no visit, such as a total or a rejected submission."""
    stores_nothing: bool = False
    id: str | None = None
    shown: tuple[str, ...] = ()
    group: str = ""
    phone: str = ""
    with_drum: Home | None = None
    """If it stores nothing and is otherwise readable, the home that it would be with one drum."""


@dataclass(frozen=True)
class Survey:
    """The homes of a survey, the rows that could not be planned, and how it was read."""

    titles: list[str]
    by: int | None
    """The column by whose values the field lists are split."""
    homes: list[Home]
    left_out: list[LeftOut]
    warnings: list[Problem]
    id_title: str | None
    shown_titles: tuple[str, ...]
    reading: Reading

    @property
    def notes(self) -> list[str]:
        """What was assumed in reading it. Unlike warnings, these pass under --strict."""
        return list(self.reading.notes)

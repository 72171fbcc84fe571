"""Read a survey: each row becomes a home's scenario, or is left out with its cause."""

from collections.abc import Callable, Collection, Iterator, Sequence
from pathlib import Path

from watertable.errors import InputError, Problem, quote, refuse
from watertable.inputs.scenario import Scenario
from watertable.inputs.scenario.keys import KEYS, TEXT_KEYS
from watertable.inputs.scenario.settings import from_overrides
from watertable.inputs.survey import suggest
from watertable.inputs.survey.answers.other import DRY_DAYS, HOURS
from watertable.inputs.survey.answers.supply import SCHEDULE_KEYS, SUPPLY
from watertable.inputs.survey.figures import Figures
from watertable.inputs.survey.homes import ESSENTIALS, Base, HomeReader
from watertable.inputs.survey.labels import Labels
from watertable.inputs.survey.options import ReadingOptions
from watertable.inputs.survey.table import SAMPLE, SurveyTable, open_survey
from watertable.inputs.survey.types import Home, LeftOut, Reading, Survey


def read_survey(
    path: Path,
    base: Base,
    options: ReadingOptions,
    check: Callable[[Scenario], None] = lambda _: None,
    forced: Sequence[str] = (),
) -> Survey:
    """Read the first worksheet that holds a survey.

    `check` raises InputError for a scenario in a language that cannot be printed. `forced` holds
    KEY=VALUE texts that overrule both the columns and the base.
    """
    table = open_survey(path, options, "tank.litres", "tank", "demand", "supply")
    figures = Figures(table, {*KEYS, *SCHEDULE_KEYS} - {*TEXT_KEYS})
    used = {i for source in figures.sources.values() for i in source.columns}
    used |= set(figures.unit_columns.values())
    labels = Labels(table, used)
    reader, homes, left_out = HomeReader(figures, base, check, from_overrides(forced)), [], []
    for row in table.rows:
        why = table.excluded.get(row.number)
        one = LeftOut(row, why, is_home=False) if why else reader.read(row)
        if isinstance(one, Home):
            homes.append(labels.put_on(one))
        elif table.declined(row):
            left_out.append(labels.put_on(one._replace(ask=(), is_home=False, with_drum=None)))
        else:
            drum = one.with_drum and labels.put_on(one.with_drum)
            left_out.append(labels.put_on(one._replace(with_drum=drum)))
    guesses = _unused_columns(table, used)
    if not homes:
        raise _nothing_to_plan(table, guesses, left_out)
    warnings = [*figures.doubts(), *reader.warnings]
    warnings += filter(None, (table.doubt(home.row) for home in homes))
    if needed := [guess for guess in guesses if guess.key not in suggest.OPTIONAL]:
        cause = "Some figures are the base's for every home, though columns seem to hold them."
        warnings.insert(0, Problem(table.place, None, cause, suggest.in_words(needed)))
    has_days = {*table.sources, *base.season.settings.values}.intersection(SCHEDULE_KEYS)
    if table.options.mappings.get(SUPPLY) and not has_days:
        cause = "The column of supply gives hours, and nothing gives days, so water comes daily."
        mend = "Give supply days in the base or a column. If these numbers count days, add --unit."
        warnings.insert(0, Problem(table.place, SUPPLY, cause, mend))
    warnings += labels.repeated_ids()
    id_title = labels.id_title
    counted = (note.format(len(found), found[0]) for note, found in reader.noted.items())
    notes = (*figures.assumptions(), *_notes(table, id_title, guesses), *counted)
    notes += tuple(labels.near_twins())
    columns = tuple(figures.readings(reader.replaced))
    reading = Reading(columns, notes, len(homes), len(left_out), id_title)
    shown = tuple(table.titles[i] for i in labels.shown)
    return Survey(table.titles, labels.by, homes, left_out, warnings, id_title, shown, reading)


def _unused_columns(table: SurveyTable, used: Collection[int]) -> list[suggest.Guess]:
    """Guess columns for the keys that no column gives and no option has ruled out."""
    settled = {*table.sources, *table.options.mappings}
    if settled & {"demand.lambda", "demand.mu"}:
        settled.add(ESSENTIALS["people"][0])
    settled.update(key for keys in ESSENTIALS.values() if settled & set(keys) for key in keys)
    guesses = suggest.guesses(table.titles, table.rows[:SAMPLE], used)
    return [guess for guess in guesses if guess.key not in settled]


def _notes(table: SurveyTable, id_title: str | None, guesses: list[suggest.Guess]) -> Iterator[str]:
    for column, subtitle in table.subtitles.items():
        yield f"{quote(subtitle)} is taken as part of the title {quote(table.titles[column])}."
    for topic, keys in ESSENTIALS.items():
        if not set(keys) & set(table.sources):
            what = "use" if topic == "people" else topic
            yield f"No column gives the {what}, so every home has the base's."
    for guess in (guess for guess in guesses if guess.key in suggest.OPTIONAL):
        title = guess.titles[0]
        yield f'{quote(title)} could be read too, with --column "{guess.key}={title}".'
    if table.options.id_title is None and id_title:
        yield f"Homes are identified by {quote(id_title)}. Name another column with --id."
    elif id_title is None:
        yield "No column identifies the homes, so the lists give their rows. Name one with --id."


def _nothing_to_plan(
    table: SurveyTable, guesses: list[suggest.Guess], left_out: list[LeftOut]
) -> InputError:
    if any(guess.key not in (*suggest.OPTIONAL, "language") for guess in guesses):
        cause = "No home can be planned from the columns that are known."
        mend = suggest.in_words([guess for guess in guesses if guess.key not in (DRY_DAYS, HOURS)])
        return refuse(table.place, cause, mend)
    nothing = Problem(table.place, None, "No home can be planned.", "Give rows under the titles.")
    return InputError(*([one.problem for one in left_out] or [nothing]))

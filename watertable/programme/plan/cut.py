"""An announced cut in supply: each home's ration, its slip, and the water that must be brought."""

import math
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from typing import Any, NamedTuple

from babel.dates import format_date
from markupsafe import Markup

from watertable.inputs.scenario import Scenario
from watertable.inputs.survey.types import Survey
from watertable.outputs.languages.language import Language
from watertable.outputs.message import as_sms
from watertable.outputs.sms import is_short
from watertable.outputs.words import amount
from watertable.programme.plan.lists import Roster, by_group, naming_cells, naming_titles
from watertable.programme.plan.storage import Store

LEAST_LITRES = 15
"""What a person needs in a day to drink, cook and wash."""
_BUCKETS = (20.0, 10.0, 5.0)
_CLOSE_ENOUGH = 0.85
"""A count of vessels, rounded down to a half, must hold this much of the ration."""


class Ration(NamedTuple):
    """What one home has for the cut, if it starts with a full store."""

    store: Store
    litres_per_day: int
    short_litres: float | None
    """What it lacks of LEAST_LITRES a person over the whole cut; None if people are unknown."""
    is_less_than_usual: bool


class Measure(NamedTuple):
    """A day's ration in vessels that the family can count."""

    vessel: str
    litres: float
    number: float


class Slip(NamedTuple):
    """What a home is told, on paper and in its message."""

    language: Language
    heading: Markup
    advice: list[tuple[str, Markup]]
    """Each sentence, after its topic."""
    measure: Measure | None

    @property
    def sms(self) -> str:
        """Its sentences as a message, without that on laundry if it would take too many parts."""
        for omitted in (None, "laundry"):
            kept = (sentence for topic, sentence in self.advice if topic != omitted)
            if is_short(text := as_sms(Markup(" ").join([self.heading, *kept]), self.language)):
                break
        return text


class Cut:
    """So many days without supply, from a date if that is known, with each home's ration."""

    def __init__(self, days: int, first: date | None, stores: Iterable[Store]) -> None:
        self.days, self.first = days, first
        self.rations = {store.home.row.number: self._ration_of(store) for store in stores}
        """By row. Homes without a store have one too."""
        self.wards = by_group(self.rations.values(), lambda one: one.store.home.group)
        self.homes_short = sum(bool(one.short_litres) for one in self.rations.values())
        self.litres_to_bring = _lacking(self.rations.values())

    def as_json(self) -> dict[str, Any]:
        """Return its part of `plan --json`."""
        return {
            "days": self.days,
            "first_day": self.first and self.first.isoformat(),
            "homes_short": self.homes_short,
            "litres_to_bring": {title: _lacking(ward) for title, ward in self.wards.items()},
        }

    def slip_for(self, ration: Ration, language: Language) -> Slip:
        """Announce the cut, with its first and last day, and say how to get through it."""
        days, measure = self.days, _measure_of(ration.litres_per_day, ration.store.home.scenario)
        # Hint: the water supply will be stopped.
        heading = language.ngettext(
            "No supply for {count} day.", "No supply for {count} days.", days
        )
        if self.first:
            ends = dict.fromkeys((self.first, self.first + timedelta(days - 1)))
            dates = " - ".join(format_date(day, "d MMM", language.locale) for day in ends)
            heading = Markup("{}: {}").format(dates, heading)
        return Slip(language, heading, list(_advice(ration, measure, language)), measure)

    def deliveries(self, survey: Survey) -> list[Roster]:
        """List the litres that each ward must be brought, and the homes that need them."""
        totals, homes = [], []
        for title, ward in self.wards.items():
            short = [one for one in ward if one.short_litres]
            totals.append([title or "–", *map(amount, (len(ward), len(short), _lacking(short)))])
            for one in short:
                figures = one.store.home.people or 0, one.store.litres, _lacking([one])
                homes.append([*naming_cells(survey, one.store.home), *map(amount, figures)])
        titles = [*naming_titles(survey), "People", "Stores, L", "Litres to bring"]
        return [
            Roster("Water to bring", ["Ward", "Homes", "Homes short", "Litres to bring"], totals),
            Roster(f"Homes that cannot reach {LEAST_LITRES} L a person a day", titles, homes),
        ]

    def _ration_of(self, store: Store) -> Ration:
        """Spread a home's store evenly over the days."""
        use, people = store.household.litres_per_day, store.home.people
        litres = math.floor(min(store.litres / self.days, use) + 1e-6)
        short = people and round(max(LEAST_LITRES * people * self.days - store.litres, 0), 6)
        return Ration(store, litres, short, litres + 1 <= use)


def _lacking(rations: Iterable[Ration]) -> int:
    """Return the whole litres that these homes lack."""
    return sum(math.ceil(one.short_litres or 0) for one in rations)


def _measure_of(litres: int, scenario: Scenario) -> Measure | None:
    """Count a ration in the home's own bucket, pots or drums, or else in usual buckets."""
    own = [("bucket", scenario.bucket_litres)] if scenario.bucket_litres else []
    own += sorted(
        {(x.form or x.kind, x.litres) for x in scenario.vessels if x.kind in ("pot", "drum")}
    )
    for vessel, size in (*own, *(("bucket", size) for size in _BUCKETS)):
        number = math.floor(2 * litres / size + 1e-6) / 2
        if number and number * size >= _CLOSE_ENOUGH * litres:
            return Measure(vessel, size, number)
    return None


def _advice(
    ration: Ration, measure: Measure | None, language: Language
) -> Iterator[tuple[str, Markup]]:
    _, litres = language.gettext, ration.litres_per_day
    if ration.store.litres:
        # Hint: fill all of the home's tanks and drums before the supply stops.
        yield "fill", _("Before then, fill to the top.")
    if litres:
        most = _("{number} L", number=litres)
        if measure:
            most = Markup("{} ({})").format(most, _in_words(measure, language))
        # Hint: {amount} is like "60 L (3 buckets of 20 L)".
        yield "ration", _("Each day, use at most {amount}.", amount=most)
    if ration.short_litres or not litres:
        yield "help", _("Ask your field worker for help.")
    if litres and ration.is_less_than_usual:
        yield "laundry", _("Put off washing clothes.")
        yield "drink", _("Drink and wash hands as usual.")


def _in_words(measure: Measure, language: Language) -> Markup:
    ngettext, count = language.ngettext, measure.number
    size = language.gettext("{number} L", number=measure.litres)
    if measure.vessel == "drum":
        return ngettext("{count} drum of {size}", "{count} drums of {size}", count, size=size)
    if measure.vessel != "bucket":
        # Hint: any small vessel for water, such as a pot or a jerrycan. {size} is like "20 L".
        return ngettext(
            "{count} container of {size}", "{count} containers of {size}", count, size=size
        )
    return ngettext("{count} bucket of {size}", "{count} buckets of {size}", count, size=size)

"""The advice as a list of zones, each a condition and an action, and the one wording of each.

The sheet, the lookup page, the messages and the terminal all take the advice from here.
`zones_of` gives every zone, for tables and lookups. `main_zones` gives the few that a family must
remember, for side 1 and the messages. Levels are litres in the whole store, or on a plan's shared
sheet shares of it.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

from markupsafe import Markup

from watertable.model.household import Backup
from watertable.model.instructions import Days, Instruction
from watertable.model.outcomes.cycles import DAYS_PER_MONTH
from watertable.model.table import WHEN_EMPTY
from watertable.notices import significant
from watertable.outputs.languages.language import Language
from watertable.outputs.pamphlet.content import SheetContent
from watertable.outputs.pamphlet.levels import Level, Ruler

Occasion = Literal["water", "cleaning", "no_water", "any_day", "cut"]
"""Water comes; it comes in a cleaning month; it does not come; any day, once any filling is done;
a cut is announced."""
Action = Literal["empty", "top_up", "leave", "usual", "save", "order", "buy", "fetch"]

_WHEN_RUN_OUT: dict[str, Action] = {"cans": "buy", "fetch": "fetch"}


@dataclass(frozen=True)
class Zone:
    """What to do on some days while the water is from `start`, included, to under `end`."""

    occasion: Occasion
    actions: tuple[Action, ...]
    """One action; or "save" and then the way to get more water."""
    start: float = 0.0
    end: float | None = None
    """None at the top. `WHEN_EMPTY` means that the zone is the empty store."""
    fill_to: float | None = None
    days: tuple[Days, ...] = (Days(),)
    """It holds on each of these runs of days. In `zones_of` there is one."""

    @property
    def is_low(self) -> bool:
        """Whether it is about using the water, and not about filling the store."""
        return self.occasion in ("no_water", "any_day")

    def holds(self, litres: float) -> bool:
        """Whether this level is in the zone."""
        return self.start <= litres and (self.end is None or litres < self.end)


def zones_of(content: SheetContent) -> list[Zone]:
    """Return every zone. Those of one occasion and run of days stand together, lowest first.

    They cover every level. The "any_day" zones exist only with a saving line or with cans or
    trips, and the "no_water" zones already include what they say.
    """
    zones = list(_filling(content, content.instructions))
    for order, days in content.order_lines.items():
        zones += _low(content, "no_water", order, days)
    if (always := list(_low(content, "any_day", 0.0, Days())))[1:]:
        zones += always
    if any(zone.fill_to not in (None, content.capacity) for zone in zones):
        zones.append(Zone("cut", ("top_up",), fill_to=content.top))
    return zones


def main_zones(content: SheetContent) -> list[Zone]:
    """Return the zones in short, with those of the main message first.

    Filling to a line stands for "top up" and for "leave" above it. Each low zone names only what
    begins at its `end`, and the highest is "usual". Days that agree share a zone.
    """
    cuts = [zone for zone in zones_of(content) if zone.occasion == "cut"]
    alike: dict[Zone, tuple[Days, ...]] = {}
    for zone in (*_filling(content, in_short(content.instructions)), *cuts):
        key = replace(zone, days=(Days(is_late=zone.days[0].is_late),))
        alike[key] = (*alike.get(key, ()), *zone.days)
    filling = [replace(zone, days=days) for zone, days in alike.items()]
    fills = [zone for zone in filling if zone.occasion == "water" and not is_scrub(zone)]
    rest = [zone for zone in filling if zone not in fills]
    if len({zone.days for zone in fills}) == 1:
        fills = [replace(zone, days=(Days(),)) for zone in fills]
    low = _low_in_short(content)
    is_to_the_top = all(zone.fill_to == content.capacity for zone in fills)
    return low + fills + rest if is_to_the_top else fills + rest + low


def is_scrub(zone: Zone) -> bool:
    """Whether the zone is a scrub that is due whatever the level."""
    return zone.actions == ("empty",) and not zone.start and zone.end is None


def in_short(instructions: Sequence[Instruction]) -> Iterator[Instruction]:
    """Join each "top up" with the "leave" above it, and drop late scrubs that refill as usual."""
    for days, bands in instructions:
        same_days = (one for one in instructions if set(one.days.weekdays) & set(days.weekdays))
        if days.is_late and all(one.bands[0].fill_to == bands[0].fill_to for one in same_days):
            continue
        kept = [bands[0]]
        for band in bands[1:]:
            last = kept[-1]
            if (last.action, band.action, last.fill_to) == ("top_up", "leave", band.start):
                kept[-1] = last._replace(end=band.end)
            else:
                kept.append(band)
        yield Instruction(days, tuple(kept))


def _filling(content: SheetContent, instructions: Iterable[Instruction]) -> Iterator[Zone]:
    by_months = content.cleaning.months_apart
    for one in instructions:
        occasion: Occasion = "cleaning" if by_months and one.is_scrub else "water"
        days = Days(one.days.weekdays) if by_months else one.days
        for band, span in zip(one.bands, ranges_from(x.start for x in one.bands), strict=True):
            yield Zone(occasion, (band.action,), *span, band.fill_to or None, (days,))


def ranges_from(starts: Iterable[float]) -> list[tuple[float, float | None]]:
    """Pair each of these ascending levels with the next. The highest range has no end."""
    levels = list(starts)
    return list(zip(levels, [*levels[1:], None], strict=True))


def _low_lines(content: SheetContent, order: float) -> dict[Action, float]:
    """Return the level under which each action is due, given the day's order line."""
    lines: dict[Action, float] = {"save": content.save_under or 0.0, "order": order}
    if content.backup and not content.backup.is_ordered:
        lines[_WHEN_RUN_OUT[content.backup.kind]] = WHEN_EMPTY
    return {action: line for action, line in lines.items() if line}


def _low(content: SheetContent, occasion: Occasion, order: float, days: Days) -> Iterator[Zone]:
    lines = _low_lines(content, order)
    for start, end in ranges_from(sorted({0.0, *lines.values()})):
        due = tuple(action for action, line in lines.items() if start < line)
        yield Zone(occasion, due or ("usual",), start, end, days=(days,))


def _low_in_short(content: SheetContent) -> list[Zone]:
    begins: dict[tuple[float, Days], dict[Action, None]] = {}
    for order, days in content.order_lines.items():
        for action, line in _low_lines(content, order).items():
            begins.setdefault((line, days if action == "order" else Days()), {})[action] = None
    if not begins:
        return []
    levels = sorted({0.0, *(line for line, _ in begins)})
    below = {high: low for low, high in pairwise(levels)}
    zones = [Zone("any_day", ("usual",), levels[-1])]
    for (line, days), actions in sorted(begins.items(), key=lambda item: -item[0][0]):
        occasion: Occasion = "no_water" if [*actions] == ["order"] else "any_day"
        zones.append(Zone(occasion, tuple(actions), below[line], line, days=(days,)))
    return zones


class Wording:
    """Says one sheet's zones, its promise and its safety rules in one language.

    `name` writes a level; by default it is `Level.name`, such as "300 L" or "2 drums".
    """

    def __init__(
        self,
        content: SheetContent,
        language: Language,
        name: Callable[[Level], Markup] | None = None,
    ) -> None:
        self.content, self.language, self._given = content, language, name
        self.ruler = Ruler(content, language, by_kind=True)

    def name(self, litres: float) -> Markup:
        """Name a level."""
        level = self.ruler.level(litres)
        return self._given(level) if self._given else level.name

    def headline(self, zones: Sequence[Zone]) -> Markup:
        """Give the one thing that this family should do, from its `main_zones`."""
        _, carried = self.language.gettext, self.content.carried
        if zones[0].is_low:
            return _sentences(self.question(zones[1]), self.action(zones[1]))
        fills = [zone for zone in zones if zone.occasion == "water" and not is_scrub(zone)]
        if not fills:
            return _("Each time you have fresh water, empty, scrub and refill")
        if any(zone.end for zone in fills):
            if carried:
                return _("Check what is left before you fetch water")
            return _("When water comes, check what is left")
        if all(zone.fill_to == self.content.capacity for zone in fills):
            if carried:
                return _("When you fetch water, fill to the top")
            return _("When water comes, fill to the top")
        if self.content.is_counted:
            if carried:
                return _("When you fetch water, fill this much")
            # Hint: up to the level in the picture, not an amount to add.
            return _("When water comes, fill this much")
        if carried:
            return _("When you fetch water, fill to the line")
        return _("When water comes, fill to the line")

    def occasion(self, zone: Zone) -> Markup:
        """Say on which days a zone holds: "When water comes", "Friday", "No water today"."""
        _, days = self.language.gettext, self.days(zone)
        if zone.occasion == "cut":
            # Hint: the water supply will be stopped for a time.
            return _("A cut is announced?")
        if zone.occasion == "water":
            carried = self.content.carried
            return days or (_("When you fetch water") if carried else _("When water comes"))
        titles = {
            "cleaning": lambda: _("Once in each cleaning month"),
            "no_water": lambda: _("No water today"),
            # Hint: on any day, once any water that came has been stored.
            "any_day": lambda: _("Any day, after filling"),
        }
        return Markup(": ").join(filter(None, (titles[zone.occasion](), days)))

    def days(self, zone: Zone) -> Markup:
        """Name a zone's weekdays and counted days. It is empty if the day makes no difference."""
        return Markup("; ").join(filter(None, map(self._run_of_days, zone.days)))

    def _run_of_days(self, days: Days) -> Markup:
        _, language = self.language.gettext, self.language
        names = (language.weekday_runs if days.weekdays[2:] else language.weekdays)(days.weekdays)
        if days.is_late:
            return _("{weekdays}, if the scrub was missed", weekdays=names)
        if not days.is_counted:
            return Markup.escape(names)
        if not days.last:
            ages = _("Day {day} or later", day=days.first)
        elif days.first == days.last:
            ages = _("Day {day}", day=days.first)
        else:
            ages = _("Days {first} to {last}", first=days.first, last=days.last)
        return Markup(": ").join(filter(None, (names, ages)))

    def span(self, zone: Zone) -> Markup:
        """Give a zone's levels as a table does: "Under 300 L", "Any level"."""
        _, start = self.language.gettext, zone.start if zone.start != WHEN_EMPTY else 0.0
        if zone.end == WHEN_EMPTY:
            return _("No water left?")
        if start and zone.end:
            return _("{low} to under {high}", low=self.name(start), high=self.name(zone.end))
        if zone.end:
            return _("Under {level}", level=self.name(zone.end))
        if start:
            return _("{level} or more", level=self.name(start))
        return _("Some water left") if zone.start else _("Any level")

    def question(self, zone: Zone) -> Markup:
        """Ask whether the water has fallen under a low zone's `end`, by what the family sees."""
        _, content = self.language.gettext, self.content
        if zone.end is None:
            return Markup()
        level = self.ruler.level(zone.end)
        if level.is_empty:
            return _("No water left?")
        if level.is_brim:
            # Hint: is the family's store of water less than full?
            return _("Not full?")
        if content.shared and not self._given:
            if "save" in zone.actions:
                # Hint: the line is drawn on the family's own paper sheet.
                return _("Under the line for saving water, on any day?")
            return _("No water today, and under the line for ordering?")
        if level.empty_kind == "sump":
            # Hint: the underground tank has run dry, though the roof tank has not.
            return _("Sump empty?")
        if level.empty_kind == "drum":
            return self.language.ngettext(
                "Drum empty?", "Drums empty?", content.forms.count("drum")
            )
        if level.empty_vessel:
            return Markup("{}: {}").format(level.empty_vessel.capitalize(), _("No water left?"))
        if content.is_counted and level.vessels == 1 and content.forms[:2] == ("drum", "drum"):
            # Hint: the family has begun to take water from its last barrel.
            return _("Last drum opened?")
        if content.is_counted:
            # Hint: {amount} is like "2 drums".
            return _("Less than {amount} left?", amount=self.name(zone.end))
        # Hint: is the water lower than this line? {level} is a small shape, or an amount.
        return _("Water under {level}?", level=self.name(zone.end))

    def condition(self, zone: Zone) -> Markup:
        """Give the whole condition of one of the `main_zones`. That of "usual" is empty."""
        if zone.is_low:
            parts = (self.days(zone), self.question(zone))
        else:
            parts = (self.occasion(zone), self.span(zone) if zone.start or zone.end else Markup())
        return Markup(": ").join(filter(None, parts))

    def action(self, zone: Zone) -> Markup:
        """Say what to do in a zone, in a sentence or two."""
        return _sentences(*(self._action(action, zone) for action in zone.actions))

    def _action(self, action: Action, zone: Zone) -> Markup:
        _ = self.language.gettext
        if action == "empty":
            return _sentences(_("Empty it and scrub it."), self.fill(zone.fill_to))
        if action in ("top_up", "leave"):
            return self.fill(zone.fill_to)
        if action == "order" and self.content.by_tanker:
            return _("Call for a tanker.")
        if action in ("order", "buy"):
            # Hint: jerrycans of water, from a shop or a cart.
            return _("Buy cans.") if action == "buy" else _("Order cans.")
        if action == "fetch":
            # Hint: walk to a handpump, a well or a neighbour for it.
            return _("Fetch water.")
        # Hint: use less of it.
        return _("Save water.") if action == "save" else _("Use water as usual.")

    def fill(self, litres: float | None) -> Markup:
        """Say how far to fill."""
        _ = self.language.gettext
        if not litres:
            return _("Add no water.")
        if litres == self.content.top:
            return _("Fill to the top.")
        # Hint: {level} is a small shape, or an amount such as 140 L.
        return _("Fill to {level}.", level=self.name(litres))

    def details(self, zone: Zone) -> Markup:
        """Give what a family must also know to act in a zone. It may be empty."""
        _, content, found = self.language.gettext, self.content, []
        if "save" in zone.actions:
            found += [_("Put off washing clothes."), _("Drink and wash hands as usual.")]
        if "order" in zone.actions:
            # Hint: the order for a tanker, if the piped water comes first.
            found.append(_("Cancel if water comes."))
        if zone.occasion == "water" and is_scrub(zone) and self.days(zone):
            # Hint: never empty the store on a day without supply.
            found.append(_("Only when water comes."))
        elif zone.occasion == "cleaning":
            found.append(_("Clean on a day when water comes, before you let it in."))
        elif zone.occasion == "cut" and not content.cleaning.months_apart:
            found.append(_("Put off the scrub."))
        return _sentences(*found)

    def at_tap(self) -> Markup:
        """Say to wash clothes while water runs, where the promise relies on that."""
        _ = self.language.gettext
        washes = self.content.washes_at_tap and not self.content.is_for_drinking
        return _("Wash clothes while the tap runs.") if washes else Markup()

    def cleaning(self) -> Markup:
        """Name the cleaning months. It is empty unless cleaning goes by months."""
        language, (apart, months) = self.language, self.content.cleaning
        if months:
            return language.gettext(
                "Clean the tank in {months}.", months=language.month_list(months)
            )
        if apart:
            return language.ngettext(
                "Clean the tank every {count} month.", "Clean the tank every {count} months.", apart
            )
        return Markup()

    def safety(self) -> dict[str, Markup]:
        """Give the three rules that hold on every day: "boil", "lid", and "ladle" or "climb"."""
        _ = self.language.gettext
        # Hint: a rolling boil has large bubbles that do not stop.
        rules = {"boil": _("Drinking water: rolling boil, 1 minute."), "lid": _("Keep the lid on.")}
        if set(self.content.kinds) == {"pot"}:
            return rules | {"ladle": _("Pour, or use a ladle.")}
        return rules | {"climb": _("Never climb in.")}

    def promise(self, blank: Markup | None = None) -> list[Markup]:
        """Say how often water runs short, and what the advice costs in effort and money.

        Where a sheet has no home's outcomes, `blank` stands for each figure; or else it is empty.
        """
        content, language, _ = self.content, self.language, self.language.gettext
        backup, outcomes = content.backup, content.outcomes
        if outcomes is None and blank is None:
            return []
        habit = content.habit.runs_out if content.habit else 0.0
        found = [self.lead(self.about(outcomes.runs_out, habit) if outcomes else blank)]
        tops_up = backup is not None and not backup.is_ordered
        if tops_up and outcomes and (dry := self.in_days(1 - outcomes.enough_water)):
            # Hint: days without enough water.
            found.append(_("Dry days: {number}.", number=dry))
        if content.save_under:
            saving = max(self.in_days(outcomes.saving_days), 1) if outcomes else blank
            # Hint: days on which the family uses less water.
            found.append(_("Saving days: {number}.", number=saving))
        cost, hours = backup_costs(backup, outcomes.loads_per_month if outcomes else 0.0)
        if backup and backup.minutes:
            # Hint: hours spent on fetching water.
            found.append(_("Hours a month: {number}.", number=hours if outcomes else blank))
        if backup and backup.price and (not outcomes or cost):
            money = language.money(cost) if outcomes else blank
            # Hint: what the family pays for tankers or cans.
            found.append(_("Cost: {money} a month.", money=money))
        return found

    def lead(self, number: Markup | None) -> Markup:
        """Count the days on which the store runs out, by what the family then does."""
        _, backup, in_season = self.language.gettext, self.content.backup, self.content.months
        kind = backup.kind if backup else "load"
        if kind == "cans" and in_season:
            return _("Days of buying cans in these months: {number}.", number=number)
        if kind == "cans":
            return _("Days a year of buying cans: {number}.", number=number)
        if kind == "fetch" and in_season:
            return _("Days of fetching in these months: {number}.", number=number)
        if kind == "fetch":
            return _("Days a year of fetching: {number}.", number=number)
        if in_season:
            return _("Dry days in these months: {number}.", number=number)
        # Hint: days without enough water. {number} is like "about 4, not 17".
        return _("Dry days a year: {number}.", number=number)

    def in_days(self, share: float) -> int:
        """Turn a share of days into days of a year, or of the sheet's season."""
        return round(share * days_in(self.content.months))

    def about(self, share: float, habit: float = 0.0) -> Markup:
        """Give a share as days, beside the habit's if that is more: "about 4, not 17"."""
        _, days, usual = self.language.gettext, self.in_days(share), self.in_days(habit)
        # No store covers every day, so the promise is never 0.
        number = _("about {number}", number=days) if days else _("under {number}", number=1)
        if usual > max(days, 1):
            # Hint: with this sheet's advice, and without it: "about 4, not 17".
            return _("{number}, not {other}", number=number, other=usual)
        return number


def days_in(months: tuple[int, ...]) -> float:
    """Return the days of a season with these months, or of a year if there are none."""
    return DAYS_PER_MONTH * (len(months) or 12)


def backup_costs(backup: Backup | None, loads: float) -> tuple[float, float]:
    """Return the money and the hours that so many loads, cans or trips take, as printed."""
    price, minutes = (backup.price, backup.minutes or 0.0) if backup else (0.0, 0.0)
    return significant(round(loads * price, 2), 2), significant(round(loads * minutes / 60, 1), 2)


def _sentences(*sentences: Markup) -> Markup:
    return Markup(" ").join(filter(None, sentences))

"""Side 1: the main zones as rows of a state, an arrow and an action, sized to fill the page.

Lengths are in mm, as on A4.
"""

from bisect import bisect_right
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import islice

from markupsafe import Markup

from watertable.model.household import WEEKDAYS
from watertable.model.instructions import Days
from watertable.outputs.languages.language import Language
from watertable.outputs.pamphlet.cards import DayCounter
from watertable.outputs.pamphlet.content import PLUMBED_KINDS, SheetContent
from watertable.outputs.pamphlet.drawing import Picture, Store
from watertable.outputs.pamphlet.fitting import count_lines
from watertable.outputs.pamphlet.levels import Level
from watertable.outputs.pamphlet.shapes import svg_url, with_shape
from watertable.outputs.zones import Wording, Zone, is_scrub, main_zones

_MOST_PICTURES = 15
_BLANK = Markup('<span class="blank"></span>')
_ASPECTS = {"call-tanker": 1.38, "call-cans": 1.52, "wash": 1.15, "buy": 1.46, "fetch": 1.17}
_PICTURES = {"usual": "laundry", "save": "no-laundry", "buy": "buy", "fetch": "fetch"}
_LINE = 5.6
"""The height of a line of side 1's type."""
_PAGE, _STRIP, _COUNTER, _TAG, _PADDING = 274.0, 29.0, 30.0, 6.5, 4.0
"""Heights: of the page within its margins, less a little; and of the parts that never shrink."""
_WIDTH, _ARROW, _LEAST_FOR_WORDS, _TAG_WIDTH = 179.0, 13.0, 50.0, 32.0
_LEAST_PICTURE, _LARGEST_PICTOGRAM, _EASY_ROW = 13.0, 44.0, 70.0
_MINOR = 0.45
"""The height of the other panels' rows, beside those of the main message."""
_STORE_SHARE = 0.62
"""Of the width for pictures, where the state is the store."""
_CROWDED = 5
"""From so many rows on, words that side 2 or the headline repeats are left out."""


@dataclass(frozen=True)
class Row:
    """A state and what to do in it."""

    name: str
    """Its first action, as in `Zone`; or "cut", "nearly", "keep" or "vessels"."""
    states: tuple[Picture, ...]
    acts: tuple[Picture, ...]
    condition: Markup
    action: Markup
    details: Markup
    zone: Zone | None = None
    """None for a reminder that the promise does not rely on."""
    tag: Markup | None = None
    """Its days, in short, which stand above its state."""
    week: str | None = None
    """A picture of its days, as a row of boxes."""
    spare: Picture | None = None
    """One of `acts` that is left out on a crowded sheet."""
    is_main: bool = False
    is_below: bool = False
    """Whether its words stand below its pictures, and not beside them."""
    state_width: float = 0.0
    state_height: float = 0.0
    act_height: float = 0.0
    height: float = 0.0
    spread: float = 0.0
    """The part of its height that is only room above and below."""

    @property
    def words(self) -> tuple[Markup, ...]:
        """Its condition, action and details."""
        return self.condition, self.action, self.details

    @property
    def act_width(self) -> float:
        """Of all its action's pictures."""
        return self.act_height * _across(self.acts)


class Front:
    """What side 1 shows. It asks for no sentence until a template does."""

    def __init__(
        self, content: SheetContent, language: Language, store: Store, counter: DayCounter
    ) -> None:
        self._content, self._language, self._store = content, language, store
        self._counter, self.zones = counter, main_zones(content)
        self.say = Wording(content, language, partial(_as_seen, content))
        self.is_low_first = self.zones[0].is_low
        self.counts_days = counter.kind in ("ticks", "dates") and not content.cleaning.months_apart

    @cached_property
    def headline(self) -> Markup:
        """The main message. A shared sheet's blanks stand only in its rows."""
        return self.say.headline(self.zones).replace(_BLANK, "")

    @cached_property
    def title_size(self) -> float:
        """The headline's type, beside the usual: the largest that takes only one line."""
        return next((size for size in (2.2, 1.9, 1.6) if self._title_lines(size) == 1), 1.4)

    def _title_lines(self, size: float) -> int:
        return count_lines(
            self.headline, (_WIDTH - 22 * bool(self._content.letter)) / (1.05 * size)
        )

    @cached_property
    def promise(self) -> Markup:
        """What to expect, and what that costs."""
        return Markup(" ").join(self.say.promise(_BLANK))

    @cached_property
    def rules(self) -> list[tuple[Picture, Markup]]:
        """The safety strip."""
        rules = self.say.safety().items()
        return [(_file(_own(name, self._content)), words) for name, words in rules]

    @cached_property
    def rows(self) -> dict[str, list[Row]]:
        """The rows of the templates "fill", "scrub" and "dry", as large as the page allows."""
        parts: dict[str, list[Row]] = {"fill": [], "scrub": [], "dry": []}
        for zone in self.zones:
            if zone.is_low:
                parts["dry"].append(self._low_row(zone))
            elif zone.occasion != "cleaning":
                # A cut is an exception, so it never comes first.
                is_later = is_scrub(zone) or (zone.occasion == "cut" and not parts["fill"])
                parts["scrub" if is_later else "fill"].append(self._water_row(zone))
        self._add_reminders(parts)
        self._leave_out_spares(parts)
        panels = [rows for rows in (parts["fill"] + parts["scrub"], parts["dry"]) if rows]

        def sized(tallest: float) -> list[Row]:
            return [row for rows in panels for row in _sized(rows, tallest)]

        room, heights = _PAGE - self._fixed_height(), range(16, 81)
        fitting = bisect_right(heights, room, key=lambda x: sum(row.height for row in sized(x)))
        each = iter(sized(heights[max(fitting - 1, 0)]))
        return {name: list(islice(each, len(rows))) for name, rows in parts.items()}

    def _low_row(self, zone: Zone) -> Row:
        say, level, _ = self.say, self.say.ruler.level, self._language.gettext
        if zone.end is None:
            state = self._store.above([level(zone.start)])
        else:
            state = self._store.under(level(zone.end), [level(zone.start)])
        acts = tuple(map(_file, action_pictures(zone, self._content)))
        is_crowded = sum(one.occasion != "cleaning" for one in self.zones) >= _CROWDED
        question = say.question(zone)
        if is_crowded and zone is self.zones[1] and self.is_low_first and not self._content.shared:
            question = Markup()
        details = Markup() if is_crowded and zone.actions == ("order",) else say.details(zone)
        if "order" in zone.actions:
            details += Markup(' <span class="level">{}&nbsp;{}</span>').format(
                # Hint: a blank for a telephone number follows.
                _("Phone:"),
                Markup('<span class="blank" style="width: 6em"></span>'),
            )
        words = question, say.action(zone), details
        tag, is_main = self._tag(zone), self.is_low_first
        return Row(zone.actions[0], (state,), acts, *words, zone, tag, is_main=is_main)

    def _water_row(self, zone: Zone) -> Row:
        content, say, level = self._content, self.say, self.say.ruler.level
        states = [
            _file("cut" if zone.occasion == "cut" else "carry" if content.carried else "running")
        ]
        if zone.start or zone.end:
            # Water that is to be topped up is drawn under the line that it will reach.
            end = zone.end or content.top
            end = min(end, zone.fill_to or end) if "top_up" in zone.actions else end
            lines = [level(zone.start), level(zone.end or 0.0)]
            states.append(self._store.holding((zone.start + end) / 2, lines))
        acts = [*map(_file, action_pictures(zone, content))]
        acts += [self._store.filling([level(zone.fill_to)])] if zone.fill_to else []
        details, spare = say.details(zone), acts[0] if "empty" in zone.actions else None
        is_first = zone == next(one for one in self.zones if one.occasion == "water")
        if is_first and (at_tap := say.at_tap()):
            acts, details = [*acts, _file("wash")], Markup(" ").join((details, at_tap))
            spare = spare or acts[-1]
        # The tag names the days, and the headline may have said that water has come.
        tag = self._tag(zone)
        condition = Markup() if say.days(zone) else say.condition(zone)
        if zone.occasion == "cut":
            tag = Markup('<span dir="ltr">1×</span>')
        if zone.start or zone.end:
            condition = say.span(zone)
        elif is_first and not self.is_low_first:
            condition = Markup()
        action = say.action(zone)
        fills = {one.fill_to for one in self.zones if one.occasion == "water" and one.fill_to}
        if is_scrub(zone) and fills == {zone.fill_to}:
            # Hint: three orders, as short as possible.
            action = self._language.gettext("Empty, scrub, refill")
        return Row(
            "cut" if zone.occasion == "cut" else zone.actions[0],
            *(tuple(states), tuple(acts), condition, action, details, zone, tag),
            week=_days_picture(zone, self._counter),
            spare=spare,
            is_main=not self.is_low_first,
        )

    def _tag(self, zone: Zone) -> Markup | None:
        """Name a zone's days by the weekdays and the numbers of the counter."""
        language, tags, every = self._language, [], zone.days
        if self._counter.kind == "ticks" and zone.occasion == "water" and every == (Days(),):
            # Beside boxes to tick, even the only way to fill names its days.
            runs = tuple(one.days for one in self._content.instructions if not one.is_scrub)
            every = every if runs[1:] or not runs else runs
        for days in every:
            first, last = (language.number(day or 0) for day in (days.first, days.last))
            ages = f"{first}+" if not days.last else f"{first}–{last}" if first != last else first
            count = Markup('<span dir="ltr">{}</span>').format(ages) if days.is_counted else ""
            tags.append(Markup("{} {}").format(language.weekday_runs(days.weekdays), count).strip())
        if zone.days[0].is_late:
            return self.say.days(zone)
        return Markup("<br>").join(filter(None, tags)) or None

    def _add_reminders(self, parts: dict[str, list[Row]]) -> None:
        """Add the common sense that no zone gives, where the sheet has room for it."""
        content, _, none = self._content, self._language.gettext, Markup()
        if content.is_plumbed and {"pot", "drum"} & set(content.kinds):
            scrub = _file("scrub" if "drum" in content.kinds else "pot/scrub")
            action = _("Scrub pots and drums weekly.")
            parts["scrub"].append(Row("vessels", (_file("empty"),), (scrub,), none, action, none))
        if parts["dry"] or any(row.states[1:] for row in parts["fill"]):
            return
        if content.is_for_drinking:
            dry = _file("no-carry" if content.carried else "dry")
            keep, action = _file(_own("no-tip", content)), _("No water today? Keep what you have.")
            parts["dry"].append(Row("keep", (dry,), (keep,), none, action, none))
        else:
            if len(parts["fill"] + parts["scrub"]) < 3:
                some = self._store.holding(min([0.6 * content.top, *content.marks]))
                usual = none, _("Use water as usual."), none
                parts["dry"].append(Row("usual", (some,), (_file("laundry"),), *usual))
            # Hint: is the stored water nearly gone?
            words = _("Nearly empty?"), _("Put off washing clothes."), none
            parts["dry"].append(
                Row("nearly", (self._store.under(None),), (_file("no-laundry"),), *words)
            )

    def _leave_out_spares(self, parts: dict[str, list[Row]]) -> None:
        every = [row for rows in parts.values() for row in rows]
        count = len(self.rules) + self.counts_days + sum(len(x.states + x.acts) for x in every)
        for rows in (parts["scrub"], parts["fill"]):
            for index, row in enumerate(rows):
                if row.spare and count > _MOST_PICTURES:
                    rows[index] = replace(row, acts=tuple(x for x in row.acts if x != row.spare))
                    count -= 1

    def _fixed_height(self) -> float:
        """Estimate all but the rows."""
        content = self._content
        title = _LINE * self.title_size * self._title_lines(self.title_size)
        title = max(title + 9 * bool(content.months), 16 * bool(content.letter))
        text = (
            max(count_lines(words, 60) for _, words in self.rules)
            + count_lines(self.promise, 150)
            + 1
        )
        unsure = 0 if self._language.is_source else 9  # Other scripts' widths are less well known.
        return title + _STRIP + _COUNTER * self.counts_days + _LINE * text + 4 + unsure


def action_pictures(zone: Zone, content: SheetContent) -> list[str]:
    """Name the pictograms of a zone's actions. Filling has none, for the store is drawn."""
    names = []
    for action in zone.actions:
        if action == "order":
            names.append("call-tanker" if content.by_tanker else "call-cans")
        elif action == "empty":
            first = "drain" if content.is_plumbed else "tip" if "pot" in content.kinds else "bail"
            names += [_own(first, content), _own("scrub", content)]
        elif action == "leave":
            names.append(_own("lid", content))
        elif action != "top_up":
            names.append(_PICTURES[action])
    return names


def _own(name: str, content: SheetContent) -> str:
    """Name a pictogram in the shape of this sheet's main vessel, if it has been drawn so."""
    form = content.forms[content.main_vessel]
    drawn: tuple[str, ...] = ("climb", "drain") if form in PLUMBED_KINDS else ("ladle",)
    drawn += ("tip", "no-tip") if form == "pot" else ()
    is_own = form not in ("drum", "tank") and name in ("lid", "scrub", *drawn)
    return f"{form}/{name}" if is_own else name


def _as_seen(content: SheetContent, level: Level) -> Markup:
    """Name a level as the family knows it: by a count of vessels, or by its line's shape."""
    if content.is_counted or not level.shape:
        return level.name
    share = level.name if level.litres in content.marks else _BLANK
    return with_shape(level.shape, share if content.shared else Markup())


def _sized(rows: list[Row], tallest: float) -> list[Row]:
    """Size a panel's rows, with the words beside the pictures unless those get much smaller."""

    def area(rows: list[Row]) -> float:
        return sum(x.state_height**2 * _across(x.states) + x.act_height * x.act_width for x in rows)

    beside, below = (_laid_out(rows, tallest, is_below) for is_below in (False, True))
    return below if area(below) > 1.4 * area(beside) else beside


def _laid_out(rows: list[Row], tallest: float, is_below: bool) -> list[Row]:
    """Size a panel's rows, with those of the main message about `tallest` high."""
    room = _WIDTH - _ARROW - (0 if is_below else _LEAST_FOR_WORDS)
    captions = [
        _LINE * 1.15 * count_lines(Markup(" ").join(row.words), _WIDTH / 1.1) * is_below
        for row in rows
    ]
    heights = [
        max(tallest * (1 if row.is_main else _MINOR) - caption, _LEAST_PICTURE)
        for row, caption in zip(rows, captions, strict=True)
    ]
    states = [_height(row.states, height) for row, height in zip(rows, heights, strict=True)]
    acts = [_height(row.acts, height) for row, height in zip(rows, heights, strict=True)]
    left = max(height * _across(row.states) for row, height in zip(rows, states, strict=True))
    right = max(height * _across(row.acts) for row, height in zip(rows, acts, strict=True))
    share = _STORE_SHARE if rows[0].states[0].url.startswith("data:") else 0.0
    left = min(left, room * max(left / (left + right), share))
    left = max(left, _TAG_WIDTH * any(row.tag for row in rows))
    sized = []
    for row, state, act, caption in zip(rows, states, acts, captions, strict=True):
        tag = _TAG * count_lines(row.tag or Markup(), left / 1.25) + 7 * bool(row.week)
        state = min(max(state - tag, _LEAST_PICTURE), left / _across(row.states))
        act = min(act, (room - left) / _across(row.acts))
        row = replace(row, is_below=is_below, state_width=left, state_height=state, act_height=act)
        beside = _WIDTH - _ARROW - left - row.act_width
        lines = 0.0
        if not is_below:
            lines = count_lines(row.condition, beside) + count_lines(row.details, beside)
            lines += 1.2 * count_lines(row.action, beside / 1.27)
        height = max(state + tag, act, _LINE * lines) + caption + _PADDING
        # The main message keeps its share of the page, though its width may limit a picture.
        spread = min(max(min(tallest, _EASY_ROW) - height, 0), 20) * row.is_main
        sized.append(replace(row, height=height + spread, spread=spread))
    return sized


def _height(pictures: tuple[Picture, ...], most: float) -> float:
    """The store is drawn as large as there is room for. Pictograms need less."""
    is_drawn = any(picture.url.startswith("data:") for picture in pictures)
    return most if is_drawn else min(most, max(0.8 * most, 24), _LARGEST_PICTOGRAM)


def _across(pictures: tuple[Picture, ...]) -> float:
    """Return the width of some pictures side by side, over their height."""
    return sum(picture.aspect + 0.09 for picture in pictures)


def _file(name: str) -> Picture:
    return Picture(f"pictures/{name}.svg", _ASPECTS.get(name, 1.0))


def _days_picture(zone: Zone, counter: DayCounter) -> str | None:
    """Draw the week with a zone's days in black, or the counter as it looks when a scrub is due."""
    weekdays = {day for one in zone.days for day in one.weekdays}
    if counter.kind == "week" and weekdays:
        marks = ["v5h6v-5z" * (day in weekdays) for day in WEEKDAYS]
    elif counter.kind == "ticks" and is_scrub(zone) and not weekdays:
        marks = ["m1 2.6l1.6 1.8L5.3 .8l-.6-.5-2.1 2.8-1-1z"] * zone.days[0].first
    else:
        return None
    boxes = "".join(
        f'<g transform="translate({6 * index})"><path d="M0 0h6v5H0z" stroke-width=".5"/>'
        f'<path d="M0 0{mark}" fill="#000" stroke="none"/></g>'
        for index, mark in enumerate(marks)
    )
    return svg_url(f"-1 -1 {6 * len(marks) + 2} 7", boxes)

"""Read the values of `saving`, `backup` and `reported`: what a family does when water is short."""

import math
import re
from typing import Literal, NamedTuple

from watertable.errors import BadValueError, quote
from watertable.inputs.quantities.calendar import refuse_a_date
from watertable.inputs.quantities.supply import MAX_DAYS
from watertable.inputs.quantities.words import NUMBER, in_english
from watertable.inputs.scenario.parsers.values import (
    DAYS,
    LITRES,
    SHARE,
    Price,
    money,
    number,
    price,
    scalar,
    text,
)
from watertable.inputs.scenario.tree import Node

BackupKind = Literal["load", "cans", "fetch"]

_BACKUP_WORDS: dict[BackupKind, str] = {
    "load": r"(truck)?load|tanker|truck|lorry|bowser|pipa|camion|caminhao|टैंकर|ट्यांकर",
    "cans": r"kiosk|shop|cart|pushcart|bottled?|sachet|garrafon|garrafone|mkokoteni",
    "fetch": r"fetch\w*|carr(y|ie)|walk|trip|hand ?pump|(tube ?|bore ?)?well|borehole|spring|river"
    r"|neighbou?r|stand ?(post|pipe)|(public|street) tap|pozo|poco|puit|vecino|kisima|हैंडपंप",
}
_BUYS_CANS = r"(jerr[iy] ?)?can|bucket|vendor|seller|buy"
"""These say `cans` only if nothing else is named: one may also fetch in cans, or buy a load."""
_MONTHS_IN = {"week": 7 * 12 / MAX_DAYS, "month": 1, "year": 12}
_BAND = re.compile(
    rf"(?P<open>more than |over |> |at least )?(?P<low>{NUMBER})(?: (?:day|times))?"
    rf"(?: (?:to|or|a|and) (?P<high>{NUMBER}))?(?P<more> (?:day |times )?(?:or more|and))?"
    r"(?: day| times)?"
)


class Budget(NamedTuple):
    """The value of `backup.budget`: money a month, or else a multiple of what the habit spends."""

    money: Price | None = None
    share: float | None = None


def saving_use(node: Node) -> float:
    """Read the share of its usual water that a family uses on a saving day."""
    how = "Give the share that is still used, like 60%."
    return 0.5 if in_english(text(node)) == "half" else number(node, 0.01, 0.99, SHARE, how)


def backup_kind(node: Node) -> BackupKind:
    """Read the kind of backup from everyday words, like "tanker", "vendor" or "handpump"."""
    words = f"{text(node).casefold()} {in_english(text(node))}"
    kinds = [kind for kind, named in _BACKUP_WORDS.items() if re.search(rf"\b({named})s?\b", words)]
    if not kinds and re.search(rf"\b({_BUYS_CANS})s?\b", words):
        return "cans"
    is_by_the_can = kinds == ["load"] and re.search(r"\b(can|jerrycan|bucket)\b", words)
    if len(kinds) != 1 or is_by_the_can or re.search(r"\b(none|not|don)\b", words):
        raise BadValueError(
            f"{quote(text(node))} is not one kind of backup.",
            "Use load (ordered from a tanker), cans (bought on a dry day) or fetch.",
        )
    return kinds[0]


def load_price(node: Node) -> Price:
    """Read the price of a load, can or trip. With a volume, like 131/kL, it `has_unit`."""
    each = r"(?i)\s*(/|\b(per|a)\b)\s*(load|trip|tanker|truck|delivery|(jerr[iy] ?)?can)$"
    return price(Node(node.place, re.sub(each, "", scalar(node))))


def budget(node: Node) -> Budget:
    """Read a share like 200%, or money like 500, "Rs 500 a month" or "6000/year"."""
    typed = text(node)
    if typed.startswith("-"):
        raise BadValueError("A budget cannot be negative.", "Give 0 or more, like 500 or 200%.")
    if "%" in typed:
        return Budget(share=number(node, 0, 1e4, SHARE))
    amount, *period = re.split(r"(?i)\s*(?:/|\b(?:per|a)\b)\s*(week|month|year)$", typed)
    try:
        paid = money(Node(node.place, amount))
    except BadValueError as error:
        mend = "Give money a month, like 500, or a share of what the habit spends, like 200%."
        cause = f"{quote(typed)} is not a budget."
        raise (error if "ambiguous" in error.cause else BadValueError(cause, mend)) from None
    months = _MONTHS_IN[period[0].casefold()] if period else 1
    return Budget(paid._replace(amount=paid.amount / months))


def wait(node: Node) -> float:
    """Read the days that a load takes to come, as a number or as "same day" or "next day"."""
    words = text(node).casefold().removeprefix("the ").replace("-", " ")
    if words in ("same day", "next day"):
        return int(words == "next day")
    how = "Give one number of days, like 2. If the wait varies, give the longer."
    return number(node, 0, 14, DAYS, how)


def order_line(node: Node) -> float:
    """Read the litres under which a load is ordered. "empty" is 0."""
    is_empty = text(node).casefold().removeprefix("when ") == "empty"
    return 0.0 if is_empty else number(node, 0, 1e9, LITRES)


def dry_days(node: Node) -> tuple[float, float]:
    """Read the ends of a count like 3, "never", "sometimes (3 to 10)" or "more than 20".

    A band with no upper end runs to infinity, and "every day" starts there.
    """
    refuse_a_date(text(node), "3 to 10")
    words = re.sub(r"^[a-z ]+ \( (.+) \)$", r"\1", in_english(text(node))).removeprefix("about ")
    if words in ("none", "none day"):
        return 0.0, 0.0
    if words in ("daily", "every day", "all"):
        return math.inf, math.inf
    if not (band := _BAND.fullmatch(words)):
        mend = "Give 0 or more days, like 3, or a band, like 3 to 10."
        raise BadValueError(f"{quote(text(node))} is not a count of days.", mend)
    ends = (band["low"], band["high"] or band["low"])
    low, high = (number(Node(node.place, end), 0, MAX_DAYS) for end in ends)
    if low > high:
        raise BadValueError(f"{quote(text(node))} runs backwards.", f"Write {high:g} to {low:g}.")
    if band["open"] or band["more"]:
        return low + (band["open"] not in (None, "at least ")), math.inf
    return low, high


def middle_of(band: tuple[float, float], of_days: float) -> float:
    """Return the middle of a band of dry days, or refuse more dry days than there were days."""
    if over := [end for end in band if of_days < end < math.inf]:
        raise BadValueError(
            f"{over[0]:g} dry days are more than the {of_days:g} days that were asked about.",
            "Correct it, or give the length of the period as reported.of_days.",
        )
    return sum(min(end, of_days) for end in band) / 2

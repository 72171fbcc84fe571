"""Guess which key an unknown one was meant to be, by its meaning or its spelling."""

import difflib
import re
from collections.abc import Mapping, Sequence

_SELLERS = r"tankers?|trucks?|vendors?|bowsers?|pipas?"
_PRICE, _SUPPLY, _TANK = "prices?|costs?|fees?", "supply", "tanks?"
_SAVING, _BACKUP = "savings?", f"backup|{_SELLERS}"
# Words that people use for a key. The first line that fits wins, and some ask for a section too.
_MEANINGS = (
    ("backup.budget", r"budget"),
    ("backup.kind", r"type|source", _BACKUP),
    ("backup.minutes", r"(trip|walk\w*) (time|min\w*)", _BACKUP),
    ("reported.dry_days", r"^(reported )?(dry days|days (dry|without water))$"),
    ("backup.price", _SELLERS, _PRICE),
    ("backup.wait_days", r"wait\w*|delay|lead|days", _BACKUP),
    ("backup.litres", r"litres|size|volume|capacity|load$", _BACKUP),
    ("backup.price", r"price|cost|fee|charge", _BACKUP),
    ("backup.under", r"below|level|threshold|line|reorder", _BACKUP),
    ("backup", _SELLERS),
    ("saving.under", r"below|level|threshold|line", _SAVING),
    ("saving.use", r"share|percent|fraction|usage", _SAVING),
    ("saving", r"^(save|savings|ration\w*|conserv\w+)$"),
    ("prices.shortage", r"bottled|jerry ?cans?|emergency", _PRICE),
    ("prices.fill", r"trips?|walk\w*|fetch\w*|queu\w+|visit", _PRICE),
    ("prices.fill", r"pump\w*|electricity|refill\w*", _PRICE),
    ("prices.cleaning", r"scrub\w*|wash\w*|clean|emptying|labou?r|bleach", _PRICE),
    ("prices.flush", r"wast\w+|discard\w*|dump\w*|drain\w*|sewer\w*|tip\w*", _PRICE),
    ("prices.health", r"illness|sickness|disease|contamination|stale\w*|quality", _PRICE),
    ("prices.water", r"piped?|tap|mains|municipal|utility|bill|rate|steps|blocks", _PRICE),
    ("prices.water", r"tariffs?|slabs?|water (price|cost)"),
    ("supply.hours", r"hours?|hrs|minutes|duration", _SUPPLY),
    ("supply.max_litres", r"flow|pressure|litres|volume", _SUPPLY),
    ("supply.every_days", r"frequency|interval|schedule|often|period|cycle", _SUPPLY),
    ("supply.missed_in_a_row", r"outages?|streaks?|runs?|consecutive", _SUPPLY),
    ("supply.reliability", r"probability|chance|reliable", _SUPPLY),
    ("supply.carried", r"fetch\w*|carry|standpost|hauled", _SUPPLY),
    ("supply.days", r"weekdays?", _SUPPLY),
    ("tank.kind", r"(tank|container|stor\w+|vessel) (type|kind)"),
    ("tank.kind", r"(type|kind) of (tank|stor\w+)|^kind$"),
    ("tank.filled_by", r"valves?|float|pump\w*|filling", _TANK),
    ("tank.containers", r"sump|roof|overhead|cistern|tinaco", _TANK),
    ("tank.containers", r"drums|pots|vessels|barrels|buckets|jerry ?cans|count|number", _TANK),
    ("tank.height_cm", r"height|depth", _TANK),
    ("tank.litres", r"size|volume|gallons", _TANK),
    ("tank.litres", r"capacity|^storage$"),
    ("demand.litres_per_person", r"lpcd|lpc|per (capita|head)"),
    ("demand.people", r"persons|members|residents|occupants|(family|household|hh) size"),
    ("demand.litres_per_day", r"^(daily (use|demand)|consumption|demand (daily|mean|litres))$"),
    ("enough_water", r"^(target|goal|aim|service level)$"),
    ("scrub_day", r"(clean|cleaning|wash|washing|emptying) (week)?day"),
    ("scrub_months", r"(clean|cleaning|wash|washing) months?"),
    ("max_days", r"(scrub|clean|cleaning) (every|interval)"),
    ("pamphlet.disinfection", r"bleach|chlorine|dose"),
    ("extends", r"^(includes?|imports?|inherits?|base|parent)$"),
    ("language", r"^(lang|locale)$"),
    ("contact", r"^(phone|telephone|helpline|email)$"),
    ("notes", r"^(remarks?|comments?|description)$"),
)
_NO_KEY_HOLDS = r"(?<![a-z])(type|kind|material|colou?r|brand)s?(?![a-z])"
_SAME_SPELLING = 0.78


def suggestion(typed: str, keys: Mapping[str, Sequence[str]], others: Sequence[str]) -> str | None:
    """Return the likeliest key, or None. `keys` maps to aliases, and `others` are sections."""
    typed = typed[:80].casefold().replace("liter", "litre")
    words = " ".join(re.findall(r"[^\W_]+", typed))
    fitting = (k for k, *asks in _MEANINGS if all(re.search(rf"\b({p})\b", words) for p in asks))
    meant = next(fitting, None)
    if meant not in ("tank.kind", "backup.kind") and re.search(_NO_KEY_HOLDS, typed):
        return None
    return meant or _misplaced(typed, keys) or _misspelt(typed, [*keys, *others])


def _misplaced(typed: str, keys: Mapping[str, Sequence[str]]) -> str | None:
    last = letters_of(typed.rpartition(".")[2])
    for key, aliases in keys.items():
        if last in map(letters_of, (key.split(".")[-1], *aliases)):
            return key
    return None


def _misspelt(typed: str, names: Sequence[str]) -> str | None:
    """A section that is spelt right says nothing about the word after it, so it is not compared."""
    head, _, rest = typed.partition(".")
    inside = {letters_of(n.split(".")[1]): n for n in names if n.startswith(f"{head}.")}
    if rest and inside:
        wanted, choices = letters_of(rest), inside
    else:
        wanted = letters_of(typed)
        choices = {letters_of(part): n for n in names for part in (n.split(".")[-1], n)}
    if close := difflib.get_close_matches(wanted, choices, 1, _SAME_SPELLING):
        return choices[close[0]]
    # One of them cut short, or with a unit after it.
    starts = [
        name
        for spelt, name in choices.items()
        if (len(wanted) > 2 and spelt.startswith(wanted))
        or ("." in name and len(spelt) > 3 and wanted.startswith(spelt))
    ]
    return starts[0] if starts else None


def letters_of(text: str) -> str:
    """Keep only the letters and digits of a name, in lower case, to compare spellings."""
    return re.sub(r"[\W_]+", "", text.casefold())

"""Guess which key an unknown one was meant to be, by its meaning or its spelling."""

import difflib
import re
from collections.abc import Mapping, Sequence

_SELLERS = r"tankers?|trucks?|vendors?|bowsers?|pipas?"
# Words that people use for a key. The first line that fits wins, and some ask for a section too.
_MEANINGS = (
    ("backup.budget", r"budget", ""),
    ("backup.kind", r"type|source", "backup"),
    ("backup.minutes", r"(trip|walk\w*) (time|min\w*)", "backup"),
    ("reported.dry_days", r"^(reported )?(dry days|days (dry|without water))$", ""),
    ("backup.price", _SELLERS, "price"),
    ("backup.wait_days", r"wait\w*|delay|lead|days", "backup"),
    ("backup.litres", r"litres|size|volume|capacity|load$", "backup"),
    ("backup.price", r"price|cost|fee|charge", "backup"),
    ("backup.under", r"below|level|threshold|line|reorder", "backup"),
    ("backup", _SELLERS, ""),
    ("saving.under", r"below|level|threshold|line", "saving"),
    ("saving.use", r"share|percent|fraction|usage", "saving"),
    ("saving", r"^(save|savings|ration\w*|conserv\w+)$", ""),
    ("prices.shortage", r"bottled|jerry ?cans?|emergency", "price"),
    (
        "prices.fill",
        r"trips?|walk\w*|fetch\w*|pump\w*|electricity|queu\w+|refill\w*|visit",
        "price",
    ),
    ("prices.cleaning", r"scrub\w*|wash\w*|clean|emptying|labou?r|bleach", "price"),
    ("prices.flush", r"wast\w+|discard\w*|dump\w*|drain\w*|sewer\w*|tip\w*", "price"),
    ("prices.health", r"illness|sickness|disease|contamination|stale\w*|quality", "price"),
    ("prices.water", r"piped?|tap|mains|municipal|utility|bill|rate|steps|blocks", "price"),
    ("prices.water", r"tariffs?|slabs?|water (price|cost)", ""),
    ("supply.hours", r"hours?|hrs|minutes|duration", "supply"),
    ("supply.max_litres", r"flow|pressure|litres|volume", "supply"),
    ("supply.every_days", r"frequency|interval|schedule|often|period|cycle", "supply"),
    ("supply.missed_in_a_row", r"outages?|streaks?|runs?|consecutive", "supply"),
    ("supply.reliability", r"probability|chance|reliable", "supply"),
    ("supply.carried", r"fetch\w*|carry|standpost|hauled", "supply"),
    ("supply.days", r"weekdays?", "supply"),
    (
        "tank.kind",
        r"(tank|container|stor\w+|vessel) (type|kind)|(type|kind) of (tank|stor\w+)|^kind$",
        "",
    ),
    ("tank.filled_by", r"valves?|float|pump\w*|filling", "tank"),
    ("tank.containers", r"sump|roof|overhead|cistern|tinaco", "tank"),
    ("tank.containers", r"drums|pots|vessels|barrels|buckets|jerry ?cans|count|number", "tank"),
    ("tank.height_cm", r"height|depth", "tank"),
    ("tank.litres", r"size|volume|gallons", "tank"),
    ("tank.litres", r"capacity|^storage$", ""),
    ("demand.litres_per_person", r"lpcd|lpc|per (capita|head)", ""),
    ("demand.people", r"persons|members|residents|occupants|(family|household|hh) size", ""),
    ("demand.litres_per_day", r"^(daily (use|demand)|consumption|demand (daily|mean|litres))$", ""),
    ("enough_water", r"^(target|goal|aim|service level)$", ""),
    ("scrub_day", r"(clean|cleaning|wash|washing|emptying) (week)?day", ""),
    ("scrub_months", r"(clean|cleaning|wash|washing) months?", ""),
    ("max_days", r"(scrub|clean|cleaning) (every|interval)", ""),
    ("pamphlet.disinfection", r"bleach|chlorine|dose", ""),
    ("extends", r"^(includes?|imports?|inherits?|base|parent)$", ""),
    ("language", r"^(lang|locale)$", ""),
    ("contact", r"^(phone|telephone|helpline|email)$", ""),
    ("notes", r"^(remarks?|comments?|description)$", ""),
)
_SECTION_WORDS = {
    "price": r"prices?|costs?|fees?",
    "supply": "supply",
    "tank": "tanks?",
    "saving": "savings?",
    "backup": f"backup|{_SELLERS}",
}
_NO_KEY_HOLDS = r"(?<![a-z])(type|kind|material|colou?r|brand)s?(?![a-z])"
_SAME_SPELLING = 0.78


def suggestion(typed: str, keys: Mapping[str, Sequence[str]], others: Sequence[str]) -> str | None:
    """Return the likeliest key, or None. `keys` maps to aliases, and `others` are sections."""
    typed = typed[:80].casefold().replace("liter", "litre")
    meant = _by_meaning(typed)
    if meant not in ("tank.kind", "backup.kind") and re.search(_NO_KEY_HOLDS, typed):
        return None
    return meant or _misplaced(typed, keys) or _misspelt(typed, [*keys, *others])


def _by_meaning(typed: str) -> str | None:
    words = " ".join(re.findall(r"[^\W_]+", typed))
    for key, meaning, section in _MEANINGS:
        needed = (meaning, _SECTION_WORDS[section]) if section else (meaning,)
        if all(re.search(rf"\b({pattern})\b", words) for pattern in needed):
            return key
    return None


def _misplaced(typed: str, keys: Mapping[str, Sequence[str]]) -> str | None:
    last = letters_of(typed.rpartition(".")[2])
    fitting = (
        k for k, names in keys.items() if last in map(letters_of, (k.split(".")[-1], *names))
    )
    return next(fitting, None)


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

"""What became of each released sentence that no template of ours asks for.

Stored catalogues and templates still hold these sentences. A translation is carried between the
two sides of an entry, in both directions, so give a successor only if the meaning is the same.
A sentence with a plural goes by its singular.

    reworded                "Keep the lid on.": ("Keep it covered.",),
    split                   "Dry? Wait.": ("Dry?", "Wait."),
    split, one part gone    "Dry? Wait.": (None, "Wait."),

A sentence that is gone, or whose successor says more, has a row in released/dropped.txt.
Where it is better than English, released/stand_ins.toml lets it stand in for its successor.
"""

import re
import tomllib
from collections.abc import Iterator, Mapping
from pathlib import Path

from watertable.outputs.languages.locales import TWO_FORMS, plural_rule
from watertable.outputs.languages.po import Translation, placeholders

_Texts = tuple[str | None, ...]
RELEASED = Path(__file__).resolve().parent / "released"
"""Our translations of earlier releases' sentences, which stored templates still ask for."""
DROPPED = (RELEASED / "dropped.txt").read_text(encoding="utf-8").splitlines()
REWORDED: dict[str, _Texts] = {
    "Buying {litres} costs {water}. Going without it is counted as {shortage}.": (
        "Buying {litres} costs {water}.",
        "Going without it is counted as {shortage}.",
    ),
    "The day of emptying is day 0. Water exactly on a line counts as above it.": (
        "The day of emptying is day 0.",
        "Water exactly on a line counts as above it.",
    ),
    "Empty it and scrub it. Add no water.": ("Empty it and scrub it.", "Add no water."),
    "Water stops before the line? Take what comes.": (None, "Take what comes."),
    "Start with the tank filled to {level}. Today is day 0.": (None, "Today is day 0."),
    "Order once. Cancel if water comes.": (None, "Cancel if water comes."),
    "Pour, or use a ladle. Never dip a cup or hand.": ("Pour, or use a ladle.", None),
}
_RENAMED = re.compile(r"\{(\w+)=(\w+)\}")
_QUOTED = re.compile(r"\[(.*?)\]")
_SENTENCE_END = re.compile(r"(?<=[.?!।؟۔።။])\s+|(?<=[。？！])(?=.)")


def retired_sentences() -> set[str]:
    """Return the released sentences that our templates no longer ask for."""
    return {*REWORDED, *DROPPED}


def lost_sentences(translated: set[str]) -> set[str]:
    """Return the retired sentences that none of these current, translated sentences came from."""
    return {*DROPPED, *(old for old, new in REWORDED.items() if translated.isdisjoint(new))}


def carried(sentences: Mapping[str, Translation]) -> dict[str, Translation]:
    """One file's translations, and those that follow from them. Its own always win."""
    found: dict[str, Translation] = {}
    for old, new in REWORDED.items():
        found |= _across((old,), new, sentences) | _across(new, (old,), sentences)
    return found | dict(sentences)


def stand_ins(sentences: Mapping[str, Translation]) -> Iterator[tuple[str, Translation]]:
    """Yield the nearest that a catalogue's own sentences can say for some that it lacks."""
    patterns = tomllib.loads((RELEASED / "stand_ins.toml").read_text(encoding="utf-8"))
    for text, written in patterns.items():
        pattern = _RENAMED.sub(r"{\2}", written)
        if not sentences or not sentences.keys() >= set(_QUOTED.findall(pattern)):
            continue
        if whole := sentences.get(pattern[1:-1]):  # with its plural forms
            yield text, whole
        else:
            words = _QUOTED.sub(lambda quoted: sentences[quoted[1]].forms[0], pattern)
            for name, was in _RENAMED.findall(written):
                words = words.replace(f"{{{was}}}", f"{{{name}}}")
            yield text, Translation((words,), plural_rule(TWO_FORMS), "", False)


def _across(
    sources: _Texts, targets: _Texts, sentences: Mapping[str, Translation]
) -> dict[str, Translation]:
    known = [sentences[text] for text in sources if text and text in sentences]
    if len(known) < len(sources):
        return {}
    if len(sources) == len(targets) == 1:
        return {str(targets[0]): known[0]}
    parts = _cut(" ".join(one.forms[0] for one in known), targets)
    return {target: known[0]._replace(forms=(part,)) for target, part in parts.items()}


def _cut(text: str, targets: _Texts) -> dict[str, str]:
    """Each target's share of a translation; nothing if the translator punctuated it otherwise."""
    pieces = _SENTENCE_END.split(text.strip()) if targets[1:] else [text]
    sizes = [len(_SENTENCE_END.split(target or "")) for target in targets] if targets[1:] else [1]
    if sum(sizes) != len(pieces):
        return {}
    rest = iter(pieces)
    shares = [" ".join(next(rest) for _ in range(size)) for size in sizes]
    parts = {target: share for target, share in zip(targets, shares, strict=True) if target}
    return parts if all(placeholders(a) == placeholders(b) for a, b in parts.items()) else {}

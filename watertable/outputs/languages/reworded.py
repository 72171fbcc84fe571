"""What became of each released sentence that no template of ours asks for.

Stored catalogues and templates still hold these sentences. A translation is carried between the
two sides of an entry, in both directions, so give a successor only if the meaning is the same.
A sentence with a plural goes by its singular.

    reworded                "Keep the lid on.": "Keep it covered.",
    a placeholder renamed   "Day {day}": "Day {number=day}",
    split                   "Dry? Wait.": ("Dry?", "Wait."),
    split, one part gone    "Dry? Wait.": (None, "Wait."),
    merged                  ("Dry?", "Wait."): "Dry? Wait.",

A sentence that is gone, or whose successor says more, has a row in released/dropped.txt.
Where it is better than English, released/stand_ins.toml lets it stand in for its successor.
"""

import re
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from watertable.outputs.languages.locales import TWO_FORMS, plural_rule
from watertable.outputs.languages.translation import PLACEHOLDER, Translation, placeholders

RELEASED = Path(__file__).resolve().parent / "released"
"""Our translations of earlier releases' sentences, which stored templates still ask for."""
DROPPED = (RELEASED / "dropped.txt").read_text(encoding="utf-8").splitlines()
REWORDED: dict[str | tuple[str, ...], str | tuple[str | None, ...]] = {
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


class Rewording(NamedTuple):
    """Released sentences, and those that say the same today."""

    sources: tuple[str | None, ...]
    targets: tuple[str | None, ...]
    names: dict[str, str]
    """The targets' name for each of the sources' placeholders that has another."""

    def reversed(self) -> "Rewording":
        """Return the same pairing, leading from today's sentences to the released ones."""
        return Rewording(self.targets, self.sources, {b: a for a, b in self.names.items()})

    def renamed(self, text: str) -> str:
        """Give the placeholders in a source's text the names that the targets use."""
        return PLACEHOLDER.sub(lambda match: f"{{{self.names.get(match[1], match[1])}}}", text)


def rewordings() -> Iterator[Rewording]:
    """Yield each entry of REWORDED."""
    for old, new in REWORDED.items():
        olds, news = (side if isinstance(side, tuple) else (side,) for side in (old, new))
        names = {was: name for text in news for name, was in _RENAMED.findall(text or "")}
        yield Rewording(olds, tuple(t and _RENAMED.sub(r"{\1}", t) for t in news), names)


def retired_sentences() -> set[str]:
    """Return the released sentences that our templates no longer ask for."""
    return {text for one in rewordings() for text in one.sources if text}.union(DROPPED)


def lost_sentences(translated: set[str]) -> set[str]:
    """Return the retired sentences that none of these current, translated sentences came from."""
    related = (one for one in rewordings() if translated.intersection(one.targets))
    return retired_sentences().difference(*(one.sources for one in related))


def carried(sentences: Mapping[str, Translation]) -> dict[str, Translation]:
    """One file's translations, and those that follow from them. Its own always win."""
    found: dict[str, Translation] = {}
    for rewording in rewordings():
        found |= _across(rewording, sentences) | _across(rewording.reversed(), sentences)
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


def _across(rewording: Rewording, sentences: Mapping[str, Translation]) -> dict[str, Translation]:
    sources, targets, _ = rewording
    known = [sentences[text] for text in sources if text and text in sentences]
    if len(known) < len(sources):
        return {}
    if len(sources) == len(targets) == 1:
        forms = tuple(map(rewording.renamed, known[0].forms))
        return {str(targets[0]): known[0]._replace(forms=forms)}
    if any(translation.forms[1:] for translation in known):
        return {}
    parts = _cut(rewording.renamed(" ".join(one.forms[0] for one in known)), targets)
    return {target: known[0]._replace(forms=(part,)) for target, part in parts.items()}


def _cut(text: str, targets: Sequence[str | None]) -> dict[str, str]:
    """Each target's share of a translation; nothing if the translator punctuated it otherwise."""
    pieces = _SENTENCE_END.split(text.strip()) if targets[1:] else [text]
    sizes = [len(_SENTENCE_END.split(target or "")) for target in targets] if targets[1:] else [1]
    if sum(sizes) != len(pieces):
        return {}
    rest = iter(pieces)
    shares = [" ".join(next(rest) for _ in range(size)) for size in sizes]
    parts = {target: share for target, share in zip(targets, shares, strict=True) if target}
    return parts if all(placeholders(a) == placeholders(b) for a, b in parts.items()) else {}

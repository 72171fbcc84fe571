"""Carry translations between released sentences and today's, as reworded.py pairs them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from watertable.outputs.languages.reworded import REWORDED
from watertable.outputs.languages.translation import PLACEHOLDER, Translation, placeholders

_RENAMED = re.compile(r"\{(\w+)=(\w+)\}")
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
    """Yield each entry of reworded.py."""
    for old, new in REWORDED.items():
        olds, news = (side if isinstance(side, tuple) else (side,) for side in (old, new))
        names = {was: name for text in news for name, was in _RENAMED.findall(text or "")}
        yield Rewording(olds, tuple(t and _RENAMED.sub(r"{\1}", t) for t in news), names)


def retired_sentences() -> set[str]:
    """Return the released sentences that our templates no longer ask for."""
    return {text for rewording in rewordings() for text in rewording.sources if text}


def forerunners(sentences: set[str]) -> set[str]:
    """The released sentences that any of these came from."""
    related = (one for one in rewordings() if sentences.intersection(one.targets))
    return {text for rewording in related for text in rewording.sources if text}


def carried(sentences: Mapping[str, Translation]) -> dict[str, Translation]:
    """One file's translations, and those that follow from them. Its own always win."""
    found: dict[str, Translation] = {}
    for rewording in rewordings():
        found |= _across(rewording, sentences) | _across(rewording.reversed(), sentences)
    return found | dict(sentences)


def _across(rewording: Rewording, sentences: Mapping[str, Translation]) -> dict[str, Translation]:
    sources, targets, _ = rewording
    known = [sentences[text] for text in sources if text and text in sentences]
    if len(known) < len(sources):
        return {}
    if len(sources) == len(targets) == 1:
        forms = tuple(map(rewording.renamed, known[0].forms))
        return {targets[0]: known[0]._replace(forms=forms)} if targets[0] else {}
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

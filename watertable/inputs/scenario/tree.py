"""YAML as a tree of text that remembers its lines.

No scalar is given a type here, so `No`, `007` and `6:30` stay as they were typed.
"""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise, takewhile
from typing import Any

import yaml

from watertable.errors import InputError, Place, Problem, quote, refuse
from watertable.inputs.files.text import MEGABYTE, plain_spaces

FILE_LIMIT = MEGABYTE
_DEPTH_LIMIT = 20
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
QUOTES = "\"'\u2018\u2019\u201a\u201c\u201d\u201e\u00ab\u00bb\u2039\u203a"
_IN_QUOTES = re.compile(f"[{QUOTES}]([^{QUOTES}]+)[{QUOTES}]")
_PLAIN_TAG = re.compile(r"!|tag:yaml.org,2002:(str|int|float|bool|null|timestamp|map|seq|merge)")
# A name such as "[north] ward", "{{ 7*7 }}" or "Phone: 100", which YAML takes for structure.
_LOOSE_TEXT = re.compile(
    r"""^( *(?:name|contact|notes) *: +)([\[{%@`].*?|[^\s"'&*#|>](?:(?! \#).)*?: .*?)( +\#.*)?$""",
    re.IGNORECASE,
)


@dataclass(frozen=True, slots=True)
class Node:
    """Text, a list or a mapping. A mapping is its keys and values in turn, repeats included."""

    place: Place
    text: str | None = None
    items: tuple["Node", ...] = ()
    is_mapping: bool = False
    quoted: bool = False

    @property
    def is_empty(self) -> bool:
        """Tell whether the value was left blank or is YAML's null."""
        return self.text == "" or (not self.quoted and self.text in ("~", "null", "Null", "NULL"))

    def unquoted(self) -> "Node":
        """Drop the quotation marks that YAML leaves in: a word processor's, or a cell's."""
        if self.text is None:
            return replace(self, items=tuple(item.unquoted() for item in self.items))
        match = _IN_QUOTES.fullmatch(self.text)
        return replace(self, text=match[1].strip()) if match else self

    def pairs(self) -> Iterator[tuple["Node", "Node"]]:
        """Yield each key of a mapping with its value."""
        return zip(self.items[::2], self.items[1::2], strict=True)


def parse_yaml(text: str, file: str) -> Node:
    """Parse the one document in a file's text. `file` names it in errors."""
    lines = plain_spaces(text).split("\n")
    tabs = [
        Problem(Place(file, n), None, "A tab is used as indentation.", "Indent with spaces.")
        for n, line in enumerate(lines, 1)
        if "\t" in line and re.match(r" *\t[ \t]*[^\s#]", line)
    ]
    if tabs:
        raise InputError(*tabs[:20])
    text = "\n".join(_quote_loose_text(line.replace("\t", " ").rstrip()) for line in lines)
    return _Builder(text, Place(file), inline=False).build()


def parse_value(text: str, place: Place) -> Node:
    """Parse a value from a cell or the command line. It is text, unless it is in brackets."""
    if text.startswith(("[", "{")):
        return _Builder(text, place, inline=True).build()
    return Node(place, text)


def _quote_loose_text(line: str) -> str:
    if len(line) < 2000 and (match := _LOOSE_TEXT.match(line)):
        return match[1] + json.dumps(match[2], ensure_ascii=False)
    return line


class _Builder:
    """Builds the tree from parser events, so that size and depth are checked as it grows."""

    def __init__(self, text: str, place: Place, *, inline: bool) -> None:
        self.text, self.origin, self.inline = text, place, inline
        self.events = yaml.parse(text, Loader=_LOADER)
        self.anchors: dict[str, tuple[Node, int]] = {}
        self.size = 0

    def build(self) -> Node:
        """Read every event, and return the root of the one document."""
        try:
            roots = [self._node(e, 1) for e in self.events if isinstance(e, yaml.NodeEvent)]
        except yaml.YAMLError as error:
            raise self._syntax_error(error) from None
        documents = [node for node in roots if not node.is_empty]
        if not documents:
            raise refuse(self._at(0), "The file is empty.", "Start one with `watertable new`.")
        if len(documents) > 1:
            raise refuse(
                documents[1].place,
                "A second YAML document starts here.",
                "Keep one scenario a file, or use for_each.",
            )
        return documents[0]

    def _at(self, line: int) -> Place:
        return self.origin if self.inline else Place(self.origin.file, line + 1)

    def _node(self, event: Any, depth: int) -> Node:
        """Read the value that starts with this event."""
        place, size_before = self._at(event.start_mark.line), self.size
        if (tag := getattr(event, "tag", None)) and not _PLAIN_TAG.fullmatch(tag):
            raise refuse(
                place,
                f"{quote(tag.replace('tag:yaml.org,2002:', '!!'))} is a YAML tag, which is not "
                "read.",
                "To take keys from another file, write `extends: FILE`. Put text that starts "
                "with ! in quotation marks.",
            )
        if isinstance(event, yaml.ScalarEvent):
            node = Node(place, event.value, quoted=bool(event.style))
            self.size += len(event.value) + 1
        elif isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise refuse(
                    place,
                    f"The alias *{event.anchor} refers to nothing above it.",
                    "Define it first with &, or put the text in quotation marks.",
                )
            node, size = self.anchors[event.anchor]
            self.size += size
        else:
            node = self._collection(event, place, depth)
            self.size += 1
        if self.size > FILE_LIMIT:
            cause = "With its aliases expanded, the file is over the limit of 1 MB."
            raise refuse(place, cause, "Remove the repeated aliases.")
        if event.anchor:
            self.anchors[event.anchor] = node, self.size - size_before
        return node

    def _collection(self, start: Any, place: Place, depth: int) -> Node:
        if depth >= _DEPTH_LIMIT:
            raise refuse(place, "This is nested too deeply.", "Remove the extra brackets.")
        events, items = [], []
        for event in takewhile(lambda e: not isinstance(e, yaml.CollectionEndEvent), self.events):
            events.append(event)
            items.append(self._node(event, depth + 1))
        is_mapping = isinstance(start, yaml.MappingStartEvent)
        if start.flow_style:
            splits = [self._splits_number(*pair) for pair in pairwise(events)]
            items = _rejoined(items, splits) if is_mapping else _checked(items, splits)
        return Node(place, None, tuple(items), is_mapping)

    def _splits_number(self, before: Any, after: Any) -> bool:
        around = self.text[before.end_mark.index - 1 : after.start_mark.index + 1]
        return re.fullmatch(r"\d,\d", around) is not None

    def _syntax_error(self, error: yaml.YAMLError) -> InputError:
        if isinstance(error, yaml.reader.ReaderError):
            control = re.search(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ufffe\uffff]", self.text)
            line = self.text.count("\n", 0, control.start() if control else 0)
            return refuse(self._at(line), "There is a control character here.", "Delete it.")
        context = getattr(error, "context", None) or ""
        # An unclosed bracket or quotation is noticed lines after the mistake.
        unclosed = any(word in context for word in ("flow", "quoted", "simple key"))
        mark = getattr(error, "context_mark" if unclosed else "problem_mark", None)
        return refuse(
            self._at(mark.line if mark else 0),
            f"This is not valid YAML: {getattr(error, 'problem', error)}.",
            'Write "key: value", line up the indentation, close each bracket, '
            "and put odd text in quotation marks.",
        )


def _rejoined(items: list[Node], splits: list[bool]) -> list[Node]:
    """In `{water: 0,25}` YAML sees `water: 0` and a key 25. Put the number back together."""
    joined = items[:2]
    for key, value, split in zip(items[2::2], items[3::2], splits[1::2], strict=True):
        if split and value.text == "":
            joined[-1] = replace(joined[-1], text=f"{joined[-1].text},{key.text}")
        else:
            joined += (key, value)
    return joined


def _checked(items: list[Node], splits: list[bool]) -> list[Node]:
    """Refuse `[0, 0,5]` and `[1,000]`, where a comma may be part of a number."""
    for node, split in zip(items[1:], splits, strict=True):
        if split and (not all(splits) or re.match(r"0\d", node.text or "")):
            raise refuse(
                node.place,
                "A comma in this list is ambiguous: it may be part of a number.",
                "Write numbers as 0.5 or 1000, with a comma and a space between them.",
            )
    return items

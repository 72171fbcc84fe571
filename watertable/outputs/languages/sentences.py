"""Find the English sentences that the templates and the code ask to have translated."""

import io
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from babel.messages.extract import DEFAULT_KEYWORDS, extract

from watertable.inputs.files.text import MEGABYTE, read_text

Message = tuple[str, ...]
"""A sentence, by which it is looked up, and then its plural if it has one."""

_PACKAGE = Path(__file__).parents[2]
_CODE = ("outputs/**/*.py", "programme/plan/**/*.py", "notices.py", "advice/*.py")
_KEYWORDS = DEFAULT_KEYWORDS | {"notice": (1,), "counted_notice": (1, 2)}


def source_sentences(folders: tuple[Path, ...]) -> dict[Message, list[str]]:
    """Each sentence, with its hints for translators."""
    code = [path for pattern in _CODE for path in sorted(_PACKAGE.glob(pattern))]
    found: dict[Message, list[str]] = {}
    for path in (*(path for folder in folders for path in templates_in(folder)), *code):
        method = "python" if path in code else "jinja2.ext:babel_extract"
        for message, hints in _extracted(method, read_text(path, 10 * MEGABYTE)):
            found[message] = list(dict.fromkeys([*found.get(message, ()), *hints]))
    return found


def sentence_keys(folders: tuple[Path, ...]) -> set[str]:
    """Return the texts under which the sentences are looked up."""
    return {message[0] for message in source_sentences(folders)}


def templates_in(folder: Path) -> Iterator[Path]:
    """Yield the templates in a folder and below it, but for hidden ones."""
    for path in sorted(folder.rglob("*.j2")):
        if not any(part.startswith(".") for part in path.relative_to(folder).parts):
            yield path


@cache
def _extracted(method: str, text: str) -> list[tuple[Message, list[str]]]:
    found = extract(method, io.BytesIO(text.encode()), _KEYWORDS, ("Hint:",), None, True)
    return [((text,) if isinstance(text, str) else text, hints) for _, text, hints, _ in found]

"""Jinja templates to one self-contained HTML file."""

import base64
import os
import re
import traceback
from collections.abc import Iterator
from contextlib import suppress
from html import unescape
from pathlib import Path
from pickle import UnpicklingError
from typing import Any

import jinja2
import platformdirs
from jinja2.bccache import Bucket

from watertable.errors import InputError, Place, WatertableError, one_of, quote, refuse
from watertable.inputs.files.text import MEGABYTE, read_text
from watertable.outputs.printing.folders import OURS, find_file
from watertable.version import __version__

_MEDIA = {
    ".svg": "image/svg+xml",
    ".png": "image/png",
    ".jpg": "image/jpeg",
    ".jpeg": "image/jpeg",
    ".gif": "image/gif",
    ".webp": "image/webp",
    ".ttf": "font/ttf",
    ".otf": "font/otf",
    ".woff": "font/woff",
    ".woff2": "font/woff2",
}
_IMAGE = re.compile(r"""(<img\b[^>]*?\ssrc\s*=\s*)(?!["']?data:)("[^"]*"|'[^']*'|[^\s>]+)""", re.I)
# WeasyPrint breaks a line after its first word if only a last space does not fit.
_LAST_SPACE = re.compile(r"(?<![ \n])[ \n]+(?=</(?:p|li|td|th|h2|small)>|<br>)")
_MM_PER_REM = 25.4 / 6  # 12 pt


class Templates:
    """The templates in a list of folders, of which the first that has a file wins."""

    def __init__(self, folders: tuple[Path, ...]) -> None:
        self.folders = folders
        self._assets: dict[str, str] = {}
        self._jinja = jinja2.Environment(
            loader=jinja2.FunctionLoader(self._source),
            autoescape=True,
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            auto_reload=False,
            bytecode_cache=_CompiledTemplates(),
            optimized=False,  # compiles sooner, and there are no constants to fold
        )
        self._jinja.globals["asset"] = self.asset
        # Sizes in rem let the whole sheet scale with the paper.
        self._jinja.filters["mm"] = lambda mm: f"{mm / _MM_PER_REM:.3f}rem"

    def render(self, name: str, values: dict[str, Any]) -> str:
        """Fill in a template, and embed the picture of every <img> in the page."""

        def inline(match: re.Match[str]) -> str:
            source = unescape(match[2].strip("\"'"))
            return f'{match[1]}"{self.asset(source)}"'

        return _IMAGE.sub(inline, _LAST_SPACE.sub("", "".join(self.stream(name, values))))

    def stream(self, name: str, values: dict[str, Any]) -> Iterator[str]:
        """Fill in a template piece by piece, for a page too long to hold in memory."""
        try:
            yield from self._jinja.get_template(name).generate(values)
        except WatertableError:
            raise
        except Exception as error:
            if len(self.folders) == 1:
                raise  # a fault in our own templates is ours
            raise self._explain(error) from None

    def asset(self, name: str) -> str:
        """Return a picture or a font from the template folders as a data URL."""
        if name not in self._assets:
            path = find_file(self.folders, name)
            if path is None or path.suffix.lower() not in _MEDIA:
                fault = "is of a kind that is not embedded" if path else "is not in this folder"
                raise refuse(
                    Place(str(self.folders[0])),
                    f"A template uses {quote(name)}, which {fault}.",
                    f"Put it there as {one_of(_MEDIA)}, and name it relative to the folder. "
                    "Nothing is loaded from elsewhere.",
                )
            self._assets[name] = data_url(path.read_bytes(), _MEDIA[path.suffix.lower()])
        return self._assets[name]

    def _source(self, name: str) -> tuple[str, str, None] | None:
        path = find_file(self.folders, name)
        return (read_text(path, 10 * MEGABYTE), str(path), None) if path else None

    def _explain(self, error: Exception) -> InputError:
        frames = traceback.extract_tb(error.__traceback__)
        places = [Place(f.filename, f.lineno) for f in frames if not f.filename.endswith(".py")]
        theirs = [place for place in places if Path(place.file).is_relative_to(self.folders[0])]
        return refuse(
            (theirs or places or [Place(str(self.folders[0]))])[-1],
            f"The template fails: {type(error).__name__}: {error}.",
            "Correct it; docs/templates.md lists the values that a template gets.",
        )


def data_url(data: bytes, media: str) -> str:
    """Return a URL that holds the data itself, given its media type."""
    return f"data:{media};base64,{base64.b64encode(data).decode()}"


class _CompiledTemplates(jinja2.FileSystemBytecodeCache):
    """Jinja's cache, in the folder that WATERTABLE_CACHE names or else the system's usual one.

    Compiling a sheet's templates takes ten times as long as filling them in. Where the cache
    cannot be read or written, a template is compiled again.
    """

    def __init__(self) -> None:
        folder = os.getenv("WATERTABLE_CACHE") or platformdirs.user_cache_dir("watertable", False)
        # Jinja notices a changed template, but not a change in itself or in our options for it.
        super().__init__(folder, f"%s.{__version__}.jinja-{jinja2.__version__}.cache")

    def load_bytecode(self, bucket: Bucket) -> None:
        """Load a compiled template, unless its file is missing or damaged."""
        with suppress(OSError, EOFError, UnpicklingError):
            super().load_bytecode(bucket)

    def dump_bytecode(self, bucket: Bucket) -> None:
        """Store one of our templates. A user's own templates are not copied anywhere."""
        if bucket.code and Path(bucket.code.co_filename).is_relative_to(OURS):
            with suppress(OSError):
                Path(self.directory).mkdir(0o700, parents=True, exist_ok=True)
                super().dump_bytecode(bucket)

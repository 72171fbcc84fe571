"""Our templates' compiled code, kept between runs beside that of our modules, in __pycache__.

Compiling a sheet's templates takes ten times as long as filling them in. What is kept only saves
that time: where it cannot be read or written, a template is compiled again.
"""

from contextlib import suppress
from importlib.util import cache_from_source
from pathlib import Path
from pickle import UnpicklingError

import jinja2
from jinja2.bccache import Bucket

from watertable.outputs.printing.folders import OURS
from watertable.version import __version__

_FOLDER = Path(cache_from_source(__file__)).parent


class CompiledTemplates(jinja2.FileSystemBytecodeCache):
    def __init__(self) -> None:
        # Jinja notices a changed template, but not a change in itself or in our options for it.
        super().__init__(str(_FOLDER), f"%s.{__version__}.jinja-{jinja2.__version__}.cache")

    def load_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError, EOFError, UnpicklingError):
            super().load_bytecode(bucket)

    def dump_bytecode(self, bucket: Bucket) -> None:
        """A user's own templates are not copied anywhere."""
        if bucket.code and Path(bucket.code.co_filename).is_relative_to(OURS):
            with suppress(OSError):
                super().dump_bytecode(bucket)

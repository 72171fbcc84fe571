"""Keep our compiled templates in the user's cache folder between runs.

Compiling a sheet's templates takes ten times as long as filling them in. The cache only saves
that time: where it cannot be read or written, a template is compiled again.
"""

import os
from contextlib import suppress
from pathlib import Path
from pickle import UnpicklingError

import jinja2
import platformdirs
from jinja2.bccache import Bucket

from watertable.outputs.printing.folders import OURS
from watertable.version import __version__


class CompiledTemplates(jinja2.FileSystemBytecodeCache):
    """Jinja's cache, in the folder that WATERTABLE_CACHE names or else the system's usual one."""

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

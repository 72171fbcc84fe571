"""Write a file whole or not at all."""

import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from watertable.errors import WatertableError

PARTIAL = ".watertable-{}.part"
_PAUSES = (0.05, 0.2) if os.name == "nt" else ()
"""Seconds to wait for a virus scanner or an indexer to let go of a file."""


class UnwritableError(WatertableError):
    """One file could not be written. Others may be."""


@contextmanager
def replacing(path: Path, shown_as: Path | None = None) -> Iterator[BinaryIO]:
    """Open a file that takes the place of `path` once it is complete and on disk.

    An error names it `shown_as`, if that is given.
    """
    partial = path.parent / PARTIAL.format(os.urandom(8).hex())
    try:
        with naming(shown_as or path):
            path.parent.mkdir(parents=True, exist_ok=True)
            with partial.open("xb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            put_in_place(partial, path)
    finally:
        with suppress(OSError):
            partial.unlink()


def put_in_place(source: Path, path: Path) -> None:
    """Move `source` over `path`. Windows refuses while a program has the file open."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            source.replace(path)
            return
        time.sleep(pause)
    source.replace(path)


def write_atomically(path: Path, data: bytes) -> None:
    """Write the data to `path`, so that a reader sees either the old file or the new one."""
    with replacing(path) as file:
        file.write(data)


def create(path: Path, data: bytes) -> bool:
    """Write a new file. False, with nothing changed, if the name is taken."""
    with naming(path):
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.touch(exist_ok=False)
        except FileExistsError:
            return False
    try:
        write_atomically(path, data)
    except BaseException:
        path.unlink()
        raise
    return True


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Turn the system's error into one that names the file and says what to check."""
    try:
        yield
    except OSError as error:
        cause = f"It cannot be written: {error.strerror or error}."
        mend = "Check the folder, its permissions and the free space, then run again."
        if isinstance(error, PermissionError) and os.path.isfile(path):  # noqa: PTH113, as it never raises
            cause = "It cannot be replaced, most likely because another program has it open."
            mend = f"Close {path.name}, then run again. If it is not open, it may be read-only."
        raise UnwritableError(f"{path}: {cause}\n  Fix: {mend}") from None

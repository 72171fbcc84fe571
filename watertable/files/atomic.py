"""Write a file whole or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from watertable.errors import WatertableError

PARTIAL = ".watertable-{}.part"


@contextmanager
def replacing(path: Path, scratch: Path | None = None) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` once it is complete and on disk.

    Until then it lies in `scratch`, which must be on the same file system.
    """
    partial = (scratch or path.parent) / PARTIAL.format(os.urandom(8).hex())
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with partial.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        raise unwritable(path, error) from None
    finally:
        with suppress(OSError):
            partial.unlink()


def write_atomically(path: Path, data: bytes, scratch: Path | None = None) -> None:
    with replacing(path, scratch) as file:
        file.write(data)


def create(path: Path, data: bytes) -> bool:
    """Write a new file. False, with nothing changed, if the name is taken."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch(exist_ok=False)
    except FileExistsError:
        return False
    except OSError as error:
        raise unwritable(path, error) from None
    try:
        write_atomically(path, data)
    except BaseException:
        path.unlink()
        raise
    return True


def unwritable(path: Path, error: OSError) -> WatertableError:
    return WatertableError(
        f"{path}: It cannot be written: {error.strerror or error}.\n"
        "  Fix: Check the folder, its permissions and the free space, then run again."
    )

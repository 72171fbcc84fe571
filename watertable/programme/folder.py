"""An output folder that one batch or plan at a time writes to."""

import hashlib
from collections.abc import Callable, Iterable
from pathlib import Path

from watertable.errors import InputError, Place, Problem, refuse
from watertable.inputs.files.atomic import PARTIAL, unwritable, write_atomically


class OutputFolder:
    """The folder, with a hidden one inside it for the lock and for half-written files."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.state = path / ".watertable"

    def lock(self) -> Callable[[], None]:
        """Make the folder and take its lock. Return the function that releases it.

        The operating system holds the lock, so it ends with the process, even after a crash.
        """
        from filelock import FileLock, Timeout

        make_own_folder(self.state)
        lock = FileLock(self.state / "lock", blocking=False)
        try:
            lock.acquire()
        except Timeout:
            cause = "Another batch or plan is writing to this folder."
            mend = "Wait for it to end, or choose another -o."
            raise refuse(Place(str(self.path)), cause, mend) from None
        except OSError as error:
            raise unwritable(self.path, error) from None
        self.remove_partial_files()
        return lock.release

    def require_free(self, names: Iterable[str], is_ours: Callable[[str], bool], why: str) -> None:
        """Refuse to go on if any of these files exists and is somebody else's."""
        taken = [name for name in names if (self.path / name).exists() and not is_ours(name)]
        if taken:
            mend = "Move it, or choose another -o."
            raise InputError(*(Problem(Place(str(self.path / n)), None, why, mend) for n in taken))

    def write(self, path: Path, data: bytes) -> None:
        """Write a file whole or not at all."""
        write_atomically(path, data, self.state)

    def is_unchanged(self, name: str, digests: Iterable[str]) -> bool:
        """Say whether the file exists, and its contents have one of these digests."""
        return (self.path / name).is_file() and digest((self.path / name).read_bytes()) in digests

    def remove_partial_files(self) -> None:
        """Delete what a killed process was writing."""
        for partial in self.state.glob(PARTIAL.format("*")):
            partial.unlink(missing_ok=True)


def make_own_folder(path: Path) -> None:
    """Make one of our hidden folders. A link in its place would send our files elsewhere."""
    if path.is_symlink():
        raise refuse(Place(str(path)), "This link leads elsewhere.", "Remove it.")
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise unwritable(path.parent, error) from None


def digest(data: bytes) -> str:
    """Return the SHA-256 of a file's contents, in hexadecimal."""
    return hashlib.sha256(data).hexdigest()

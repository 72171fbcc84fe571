"""An output folder that one batch or plan at a time writes to, and changes whole or not at all."""

import hashlib
import json
import shutil
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, suppress
from pathlib import Path
from typing import BinaryIO

from watertable.errors import InputError, Place, Problem, refuse
from watertable.inputs.files.atomic import PARTIAL, UnwritableError, naming, put_in_place, replacing

STATE = ".watertable"


class OutputFolder:
    """The folder, with a hidden one inside it for the lock and for the draft of the next run."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.state = path / STATE
        self.draft = self.state / "draft"
        self._replaced = self.state / "replaced"
        """Holds the files that are being replaced, and a journal of the changes, during a move."""
        self._journal = self._replaced / ".journal"

    def lock(self) -> Callable[[], None]:
        """Make the folder, take its lock, and undo any move that was cut short.

        Return the function that releases the lock. The operating system holds it, so it ends with
        the process, even after a crash.
        """
        from filelock import FileLock, Timeout

        for folder in (self.state, self.draft, self._replaced):
            make_own_folder(folder)
        lock = FileLock(self.state / "lock", blocking=False)
        with naming(self.path):
            try:
                lock.acquire()
            except Timeout:
                cause = "Another batch or plan is writing to this folder."
                mend = "Wait for it to end, or choose another -o."
                raise refuse(Place(str(self.path)), cause, mend) from None
            except NotImplementedError:  # how some versions of filelock report a missing flock
                cause = "This drive cannot lock a file, so two runs could mix their files."
                mend = "Choose an -o on a local disk, and copy the folder afterwards."
                raise refuse(Place(str(self.path)), cause, mend) from None
        try:
            self._undo()
        except UnwritableError:
            lock.release()
            raise
        for partial in self.state.rglob(PARTIAL.format("*")):  # what a killed process was writing
            partial.unlink(missing_ok=True)
        return lock.release

    def require_free(self, names: Iterable[str], is_ours: Callable[[str], bool], why: str) -> None:
        """Refuse to go on if any of these files exists and is somebody else's."""
        taken = [name for name in names if (self.path / name).exists() and not is_ours(name)]
        if taken:
            mend = "Move it, or choose another -o."
            raise InputError(*(Problem(Place(str(self.path / n)), None, why, mend) for n in taken))

    def is_inside(self, name: str) -> bool:
        """Say whether a name from one of our records stays within the folder."""
        return (self.path / name).resolve().is_relative_to(self.path.resolve())

    def creating(self, name: str) -> AbstractContextManager[BinaryIO]:
        """Open a new file of the draft. An error names the file as it would be published.

        It replaces any earlier draft, which may be a second name of a published file.
        """
        return replacing(self.drafted(name), shown_as=self.path / name)

    def add(self, name: str, data: bytes) -> None:
        """Add a file to the draft."""
        with self.creating(name) as file:
            file.write(data)

    def drafted(self, name: str) -> Path:
        """Return where a file lies until it is published."""
        return self.draft / name

    def discard_draft(self) -> None:
        """Delete whatever has been drafted and not published."""
        shutil.rmtree(self.draft, ignore_errors=True)

    def move_in(self, names: Iterable[str], removed: Iterable[str] = ()) -> None:
        """Put these files of the draft in place and delete the `removed`, all of them or none.

        If a step fails, the earlier ones are undone. After a crash, the next lock undoes them.
        """
        fresh = {name: digest_of(self.drafted(name)) for name in names} | dict.fromkeys(removed)
        changes = {name: (digest_of(self.path / name), after) for name, after in fresh.items()}
        try:
            with replacing(self._journal) as file:
                file.write(json.dumps(changes).encode())
            for name, (before, after) in changes.items():
                with naming(target := self.path / name):
                    if before:
                        _duplicate(target, self._replaced / name)
                    if after:
                        put_in_place(self.drafted(name), target)
                    else:
                        target.unlink(missing_ok=True)
            with naming(self._journal):
                self._journal.unlink()
        finally:
            self._undo()
        self.discard_draft()

    def _undo(self) -> None:
        """Put back what the journal's move changed. A file that was edited since is left alone."""
        changes = {}
        with suppress(FileNotFoundError, ValueError, TypeError):
            changes = dict(json.loads(self._journal.read_bytes()))
        for name, (before, after) in changes.items():
            if not self.is_inside(name) or digest_of(target := self.path / name) != after:
                continue
            with suppress(OSError):  # so that a batch need not build it again
                _duplicate(target, self.drafted(name))
            with naming(target):
                if before is None:
                    target.unlink(missing_ok=True)
                elif before != after:
                    put_in_place(self._replaced / name, target)
        shutil.rmtree(self._replaced, ignore_errors=True)


def make_own_folder(path: Path) -> None:
    """Make one of our hidden folders. A link in its place would send our files elsewhere."""
    if path.is_symlink():
        raise refuse(Place(str(path)), "This link leads elsewhere.", "Remove it.")
    with naming(path.parent):
        path.mkdir(parents=True, exist_ok=True)


def digest(data: bytes) -> str:
    """Return the SHA-256 of a file's contents, in hexadecimal."""
    return hashlib.sha256(data).hexdigest()


def digest_of(path: Path) -> str | None:
    """Return the digest of a file on disk, or None if there is no such file."""
    if not path.is_file():
        return None
    with naming(path), path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _duplicate(source: Path, copy: Path) -> None:
    """Give a file a second name, or copy it on a drive that has no hard links."""
    copy.parent.mkdir(parents=True, exist_ok=True)
    copy.unlink(missing_ok=True)
    try:
        copy.hardlink_to(source)
    except (OSError, NotImplementedError):
        shutil.copy2(source, copy)

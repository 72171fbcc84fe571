"""The plan's folder. Letters mean other sheets in another plan, so two plans must never mix."""

import json
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from watertable.errors import InputError, Place, Problem, refuse
from watertable.inputs.files.atomic import unwritable, write_atomically
from watertable.programme.batch.folder import digest


class Folder:
    """A plan is made out of sight, and takes the place of the last one only when it is whole."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._record = path / ".watertable-plan" / "files.json"
        self._draft = self._record.with_name("draft")

    def require_free(self, names: list[str]) -> None:
        """Refuse to overwrite a file that no plan wrote, or that was edited since."""
        known = self._known()
        cause = "The plan would overwrite this file, which it did not write or which was edited."
        taken = [
            Problem(Place(str(self.path / name)), None, cause, "Move it, or choose another -o.")
            for name in names
            if (self.path / name).exists() and not self._is_ours(name, known)
        ]
        if taken:
            raise InputError(*taken)

    @contextmanager
    def drafting(self) -> Iterator[Path]:
        """An empty folder to write the plan in."""
        if self._record.parent.is_symlink():
            raise refuse(
                Place(str(self._record.parent)), "This link leads elsewhere.", "Remove it."
            )
        shutil.rmtree(self._draft, ignore_errors=True)
        try:
            self._draft.mkdir(parents=True)
        except OSError as error:
            raise unwritable(self.path, error) from None
        try:
            yield self._draft
        finally:
            shutil.rmtree(self._draft, ignore_errors=True)

    def publish(self) -> list[Path]:
        """Move the draft into place. Returns the last plan's files that were edited, so kept."""
        files = sorted(path for path in self._draft.rglob("*") if path.is_file())
        fresh = {f.relative_to(self._draft).as_posix(): [digest(f.read_bytes())] for f in files}
        self.require_free(list(fresh))
        known = self._known()
        # Both plans' files count as ours until the move is over, in case it is cut short.
        self._save({name: known.get(name, []) + fresh.get(name, []) for name in known | fresh})
        left = [name for name in known if name not in fresh and (self.path / name).exists()]
        edited = [name for name in left if not self._is_ours(name, known)]
        try:
            for name in set(left) - set(edited):
                (self.path / name).unlink()
            for name in fresh:
                (self.path / name).parent.mkdir(exist_ok=True)
                (self._draft / name).replace(self.path / name)
        except OSError as error:
            raise unwritable(self.path / name, error) from None
        self._save(fresh)
        return [self.path / name for name in edited]

    def _is_ours(self, name: str, known: dict[str, list[str]]) -> bool:
        path = self.path / name
        return path.is_file() and digest(path.read_bytes()) in known.get(name, ())

    def _known(self) -> dict[str, list[str]]:
        try:
            files = json.loads(self._record.read_bytes()).items()
            inside = self.path.resolve()
            return {n: list(d) for n, d in files if (inside / n).resolve().is_relative_to(inside)}
        except (OSError, ValueError, TypeError, AttributeError):
            return {}

    def _save(self, files: dict[str, list[str]]) -> None:
        write_atomically(self._record, json.dumps(files).encode())

"""The plan's folder. A plan is drafted out of sight, and replaces the last one only when whole."""

import json
import shutil
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import BinaryIO

from watertable.inputs.files.atomic import unwritable
from watertable.programme.folder import OutputFolder, digest, make_own_folder

Digests = dict[str, list[str]]
"""For each file's name, the digests that it may have if nobody has edited it."""


class PlanFolder(OutputFolder):
    """Records which files a plan wrote, so that it never overwrites or deletes any other."""

    def __init__(self, path: Path) -> None:
        super().__init__(path)
        self._record = path / ".watertable-plan" / "files.json"
        self._draft = self._record.with_name("draft")

    @contextmanager
    def drafting(self, names: Iterable[str]) -> Iterator[None]:
        """Lock the folder, check that `names` may be written, and start an empty draft."""
        with ExitStack() as stack:
            stack.callback(self.lock())
            self._require_unedited(names, self._known())
            make_own_folder(self._record.parent)
            shutil.rmtree(self._draft, ignore_errors=True)
            make_own_folder(self._draft)
            stack.callback(shutil.rmtree, self._draft, ignore_errors=True)
            yield

    @contextmanager
    def creating(self, name: str) -> Iterator[BinaryIO]:
        """Open a new file of the draft. An error names the file as it would be published."""
        try:
            with self.drafted(name).open("wb") as file:
                yield file
        except OSError as error:
            raise unwritable(self.path / name, error) from None

    def add(self, name: str, data: bytes) -> None:
        """Add a file to the draft."""
        with self.creating(name) as file:
            file.write(data)

    def drafted(self, name: str) -> Path:
        """Return where a file lies until it is published."""
        return self._draft / name

    @property
    def holds_a_plan(self) -> bool:
        """Whether any version has published a plan here."""
        return bool(self._known()) or (self.path / "finder.html").is_file()

    def publish(self) -> list[Path]:
        """Move the draft into place. Return the last plan's files that were edited, so kept."""
        fresh = {file.name: [digest(file.read_bytes())] for file in sorted(self._draft.iterdir())}
        known = self._known()
        self._require_unedited(fresh, known)
        # Both plans' files count as ours until the move is over, in case it is cut short.
        self._save({name: known.get(name, []) + fresh.get(name, []) for name in known | fresh})
        left = [name for name in known if name not in fresh and (self.path / name).exists()]
        edited = [name for name in left if not self.is_unchanged(name, known[name])]
        try:
            for name in set(left) - set(edited):
                (self.path / name).unlink()
            for name in fresh:
                (self._draft / name).replace(self.path / name)
        except OSError as error:
            raise unwritable(self.path / name, error) from None
        self._save(fresh)
        return [self.path / name for name in edited]

    def _require_unedited(self, names: Iterable[str], known: Digests) -> None:
        why = "The plan would overwrite this file, which it did not write or which was edited."
        self.require_free(names, lambda name: self.is_unchanged(name, known.get(name, ())), why)

    def _known(self) -> Digests:
        try:
            files = json.loads(self._record.read_bytes()).items()
            inside = self.path.resolve()
            return {n: list(d) for n, d in files if (inside / n).resolve().is_relative_to(inside)}
        except (OSError, ValueError, TypeError, AttributeError):
            return {}

    def _save(self, files: Digests) -> None:
        self.write(self._record, json.dumps(files).encode())

"""The plan's folder. A plan is drafted out of sight, and replaces the last one only when whole."""

import json
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from watertable.programme.folder import OutputFolder, digest_of, make_own_folder

_RECORD = ".watertable-plan/files.json"
Digests = dict[str, list[str]]


class PlanFolder(OutputFolder):
    """Records which files a plan wrote, so that it never overwrites or deletes any other."""

    @contextmanager
    def drafting(self, names: Iterable[str]) -> Iterator[None]:
        """Lock the folder, check that `names` may be written, and start an empty draft."""
        with ExitStack() as stack:
            stack.callback(self.lock())
            self._require_unedited(names, self.last_files)
            make_own_folder((self.path / _RECORD).parent)
            self.discard_draft()
            stack.callback(self.discard_draft)
            yield

    @property
    def last_files(self) -> Digests:
        """The files of the last plan, each with the digests that it may have if unedited."""
        try:
            files = json.loads((self.path / _RECORD).read_bytes()).items()
            return {name: list(digests) for name, digests in files if self.is_inside(name)}
        except (OSError, ValueError, TypeError, AttributeError):
            return {}

    @property
    def holds_a_plan(self) -> bool:
        """Whether any version has published a plan here."""
        return bool(self.last_files) or (self.path / "finder.html").is_file()

    def publish(self) -> list[Path]:
        """Move the draft into place. Return the last plan's files that were edited, so kept."""
        fresh = {file.name: [digest_of(file)] for file in sorted(self.draft.iterdir())}
        last = self.last_files
        self._require_unedited(fresh, last)
        left = [n for n in last if n not in fresh and (self.path / n).exists()]
        unedited = [name for name in left if self._is_unedited(name, last)]
        self.add(_RECORD, json.dumps(fresh).encode())
        self.move_in([*fresh, _RECORD], unedited)
        return [self.path / name for name in left if name not in unedited]

    def _is_unedited(self, name: str, last: Digests) -> bool:
        return digest_of(self.path / name) in last.get(name, ())

    def _require_unedited(self, names: Iterable[str], last: Digests) -> None:
        why = "The plan would overwrite this file, which it did not write or which was edited."
        self.require_free(names, lambda name: self._is_unedited(name, last), why)

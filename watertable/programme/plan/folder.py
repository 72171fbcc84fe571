"""The plan's folder. A plan is drafted out of sight, and replaces the last one only when whole."""

import json
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cached_property
from pathlib import Path

from watertable.programme.folder import OutputFolder, digest_of, make_own_folder

_RECORD = ".watertable-plan/files.json"
_TAKEN = "The plan would overwrite this file, which it did not write or which was edited."


class PlanFolder(OutputFolder):
    """Records which files a plan wrote, so that it never overwrites or deletes any other."""

    @contextmanager
    def drafting(self, names: Iterable[str]) -> Iterator[None]:
        """Lock the folder, check that `names` may be written, and start an empty draft."""
        with ExitStack() as stack:
            stack.callback(self.lock())
            self.require_free(names, self._is_unedited, _TAKEN)
            make_own_folder((self.path / _RECORD).parent)
            self.discard_draft()
            stack.callback(self.discard_draft)
            yield

    @cached_property
    def last_files(self) -> dict[str, list[str]]:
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
        self.require_free(fresh, self._is_unedited, _TAKEN)
        left = [n for n in self.last_files if n not in fresh and (self.path / n).exists()]
        unedited = list(filter(self._is_unedited, left))
        self.add(_RECORD, json.dumps(fresh).encode())
        self.move_in([*fresh, _RECORD], unedited)
        return [self.path / name for name in left if name not in unedited]

    def _is_unedited(self, name: str) -> bool:
        return digest_of(self.path / name) in self.last_files.get(name, ())

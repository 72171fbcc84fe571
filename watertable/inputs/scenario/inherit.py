"""Read scenario files and follow `extends`."""

import os
from pathlib import Path

from watertable.errors import InputError, Problem, quote, refuse
from watertable.inputs.files.text import read_text
from watertable.inputs.scenario.settings import Settings
from watertable.inputs.scenario.tree import FILE_LIMIT, parse_yaml

_LONGEST_CHAIN = 50


class Bases:
    """A reader that parses each parent file once, however many scenarios extend it."""

    def __init__(self) -> None:
        self._known: dict[str, Settings] = {}

    def read(self, path: Path, children: tuple[Path, ...] = ()) -> Settings:
        """Return a file's settings over its parents'. Problems are recorded, not raised."""
        settings = Settings()
        try:
            root = parse_yaml(read_text(path, FILE_LIMIT), str(path))
            if not root.is_mapping:
                raise refuse(
                    root.place,
                    'A scenario is a list of "key: value" lines, and this is not.',
                    "See the file that `watertable new` writes.",
                )
        except InputError as error:
            return Settings(problems=list(error.problems), incomplete=True)
        settings.put_all(root)
        return self.extend(settings, (*children, path))

    def extend(self, settings: Settings, chain: tuple[Path, ...]) -> Settings:
        """Put settings from the last file of `chain` over those of the file they extend."""
        node = settings.values.pop("extends", None)
        if node is None or node.is_empty:
            return settings
        node = node.unquoted()
        parent = chain[-1].parent / (node.text or "").replace("\\", "/").replace("\0", "")
        real = os.path.realpath(parent)
        if node.text is None:
            cause, mend = "Only one file can be extended.", "Give one path."
        elif real in map(os.path.realpath, chain):
            cause = f"These files form a cycle: {' -> '.join(map(str, (*chain, parent)))}."
            mend = "Remove one of their `extends` keys."
        elif len(chain) > _LONGEST_CHAIN:
            cause, mend = f"Over {_LONGEST_CHAIN} files extend each other.", "Merge some of them."
        elif not os.path.isfile(real):  # noqa: PTH113 (Path.is_file raises on an overlong name)
            cause = f"There is no file {quote(node.text)} in {chain[-1].parent.absolute()}."
            mend = "Give its path relative to this file."
        else:
            if real not in self._known:
                self._known[real] = self.read(parent, chain)
            return settings.over(self._known[real])
        settings.problems.append(Problem(node.place, "extends", cause, mend))
        settings.incomplete = True
        return settings

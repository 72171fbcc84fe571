"""The output folder, and the receipts that say what each pamphlet in it was made from."""

import codecs
import hashlib
import json
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import Any, TypedDict

from watertable.errors import Place, refuse
from watertable.inputs.files.atomic import PARTIAL, unwritable, write_atomically

INDEX, SUMMARY, PACK = "index.html", "summary.csv", "pack.pdf"
SUMMARY_START = "name,language,variant,fingerprint,"
MADE_BY = b"watertable batch"
"""In the first bytes of the index and the pack."""


class Receipt(TypedDict):
    key: str
    files: dict[str, str]
    """The SHA-256 of each format."""
    warnings: list[str]
    row: dict[str, Any]


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.state = path / ".watertable"

    def prepare(self, *, pack: bool) -> None:
        """Make the folder, and refuse to overwrite what somebody else put there."""
        for name in (INDEX, SUMMARY, *([PACK] if pack else [])):
            if (self.path / name).exists() and not is_ours(self.path / name):
                cause = "A batch would overwrite this file, which it did not write."
                raise refuse(Place(str(self.path / name)), cause, "Move it, or choose another -o.")
        if self.state.is_symlink():
            raise refuse(Place(str(self.state)), "This link leads elsewhere.", "Remove it.")
        try:
            self.state.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise unwritable(self.path, error) from None
        self.sweep_up()

    def sweep_up(self) -> None:
        """Delete what a killed process was writing."""
        for partial in self.state.glob(PARTIAL.format("*")):
            partial.unlink(missing_ok=True)

    def store(self, name: str, files: dict[str, bytes], receipt: Receipt) -> None:
        """The receipt comes last, so that it vouches only for complete files."""
        for kind, data in files.items():
            write_atomically(self.path / f"{name}.{kind}", data, self.state)
        write_atomically(self.state / f"{name}.json", json.dumps(receipt).encode(), self.state)

    def receipt(self, name: str) -> Receipt:
        receipt: Receipt = json.loads((self.state / f"{name}.json").read_bytes())
        return receipt

    def current(self, name: str, key: str, formats: tuple[str, ...]) -> Receipt | None:
        """The receipt, if all the files were made from this content and are unchanged."""
        try:
            receipt = self.receipt(name)
            intact = all(
                digest((self.path / f"{name}.{kind}").read_bytes()) == expected
                for kind, expected in receipt["files"].items()
            )
            intact &= receipt["files"].keys() == set(formats)
            return receipt if intact and receipt["key"] == key else None
        except (OSError, ValueError, LookupError, TypeError, AttributeError):
            return None

    def holds(self, path: Path) -> bool:
        """Whether this is one of the pages that a batch writes here."""
        has_receipt = path.suffix == ".html" and (self.state / f"{path.stem}.json").exists()
        return (has_receipt or path.name == INDEX) and path.parent.resolve() == self.path.resolve()

    def stale(self, fresh: Mapping[str, Collection[str]]) -> Iterator[Path]:
        """Files that some batch made here, other than each `fresh` pamphlet's formats."""
        folded = {name.casefold(): name for name in fresh}
        for receipt in sorted(self.state.glob("*.json")):
            name = folded.get(receipt.stem.casefold(), "")
            twin = self.state / f"{name}.json"
            is_fresh = twin.exists() and twin.samefile(receipt)
            for kind in ("pdf", "html"):
                path = self.path / f"{receipt.stem}.{kind}"
                if not (is_fresh and kind in fresh[name]) and path.exists():
                    yield path


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def is_ours(path: Path) -> bool:
    if not path.is_file():
        return False
    try:
        with path.open("rb") as file:
            head = file.read(500).removeprefix(codecs.BOM_UTF8)
    except PermissionError:  # on Windows, another program may hold it
        return Folder(path.parent).state.is_dir()
    return MADE_BY in head or head.startswith(SUMMARY_START.encode())


def is_summary(path: Path) -> bool:
    """A batch's own summary is a CSV file, but holds no scenarios."""
    return path.name == SUMMARY and is_ours(path)

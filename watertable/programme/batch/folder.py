"""The output folder, and the receipts that say what each pamphlet in it was made from."""

import codecs
import json
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import Any, TypedDict

from watertable.outputs.printing.pages import FORMATS
from watertable.programme.folder import OutputFolder

INDEX, SUMMARY, PACK = "index.html", "summary.csv", "pack.pdf"
SUMMARY_START = "name,language,variant,fingerprint,"
MADE_BY = b"watertable batch"
"""In the first bytes of the index and the pack."""


class Receipt(TypedDict):
    """What one pamphlet was made from, and its row of the summary."""

    key: str
    files: dict[str, str]
    """The SHA-256 of each format."""
    warnings: list[str]
    row: dict[str, Any]


class BatchFolder(OutputFolder):
    """Keeps a receipt for each pamphlet, so that a second run rebuilds only what has changed."""

    def require_listings_free(self, *, pack: bool) -> None:
        """Refuse to overwrite an index, a summary or a pack that somebody else put there."""
        why = "A batch would overwrite this file, which it did not write."
        names = INDEX, SUMMARY, *([PACK] if pack else [])
        self.require_free(names, lambda name: is_ours(self.path / name), why)

    def store(self, name: str, files: dict[str, bytes], receipt: Receipt) -> None:
        """Write the files, and then the receipt, so that it vouches only for complete files."""
        for kind, data in files.items():
            self.write(self.path / f"{name}.{kind}", data)
        self.write(self.state / f"{name}.json", json.dumps(receipt).encode())

    def receipt(self, name: str) -> Receipt:
        """Read the receipt of the pamphlet with this name."""
        receipt: Receipt = json.loads((self.state / f"{name}.json").read_bytes())
        return receipt

    def current(self, name: str, key: str, formats: tuple[str, ...]) -> Receipt | None:
        """Return the receipt if all the files were made from this content and are unchanged."""
        try:
            receipt = self.receipt(name)
            files = receipt["files"].items()
            intact = all(self.is_unchanged(f"{name}.{kind}", [made]) for kind, made in files)
            intact &= receipt["files"].keys() == set(formats)
            return receipt if intact and receipt["key"] == key else None
        except (OSError, ValueError, LookupError, TypeError, AttributeError):
            return None

    def holds(self, path: Path) -> bool:
        """Say whether this is one of the files that a batch writes here."""
        has_receipt = path.suffix[1:] in FORMATS and (self.state / f"{path.stem}.json").exists()
        return (has_receipt or path.name == INDEX) and path.parent.resolve() == self.path.resolve()

    def stale(self, fresh: Mapping[str, Collection[str]]) -> Iterator[Path]:
        """Yield the files that a batch made here, other than each `fresh` pamphlet's formats."""
        folded = {name.casefold(): name for name in fresh}
        for receipt in sorted(self.state.glob("*.json")):
            name = folded.get(receipt.stem.casefold(), "")
            twin = self.state / f"{name}.json"
            is_fresh = twin.exists() and twin.samefile(receipt)
            for kind in FORMATS:
                path = self.path / f"{receipt.stem}.{kind}"
                if not (is_fresh and kind in fresh[name]) and path.exists():
                    yield path


def is_ours(path: Path) -> bool:
    """Say whether a batch wrote this index, summary or pack."""
    if not path.is_file():
        return False
    try:
        with path.open("rb") as file:
            head = file.read(500).removeprefix(codecs.BOM_UTF8)
    except PermissionError:  # on Windows, another program may hold it
        return any(BatchFolder(path.parent).state.glob("*.json"))
    return MADE_BY in head or head.startswith(SUMMARY_START.encode())


def is_summary(path: Path) -> bool:
    """Say whether this is a batch's own summary, a CSV file that holds no scenarios."""
    return path.name == SUMMARY and is_ours(path)

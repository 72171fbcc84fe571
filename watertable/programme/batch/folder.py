"""The output folder, and the receipts that say what each pamphlet in it was made from."""

import codecs
import json
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple, TypedDict

from watertable.inputs.files.atomic import UnwritableError
from watertable.outputs.printing.pages import EXTENSIONS
from watertable.programme.folder import STATE, OutputFolder, digest, digest_of

INDEX, SUMMARY, PACK = "index.html", "summary.csv", "pack.pdf"
SUMMARY_START = "name,language,variant,fingerprint,"
MADE_BY = b"watertable batch"
"""In the first bytes of the index and the pack."""


class Receipt(TypedDict):
    """What one pamphlet was made from, and its row of the summary."""

    key: str
    files: dict[str, str]
    """The SHA-256 of each file, by its extension."""
    warnings: list[str]
    row: dict[str, Any]


class Pamphlet(NamedTuple):
    """Where a pamphlet's files lie: in the output folder, or in its draft."""

    folder: Path
    name: str

    def file(self, kind: str) -> Path:
        """Return its file in one of the formats."""
        return self.folder / f"{self.name}.{EXTENSIONS[kind]}"

    def receipt(self) -> Receipt:
        """Read its receipt."""
        receipt: Receipt = json.loads((self.folder / _receipt_file(self.name)).read_bytes())
        return receipt


class BatchFolder(OutputFolder):
    """Keeps a receipt for each pamphlet, so that a second run rebuilds only what has changed."""

    def store(
        self, name: str, key: str, files: dict[str, bytes], warnings: list[str], row: dict[str, Any]
    ) -> None:
        """Draft the files, and then the receipt, so that it vouches only for complete files."""
        for extension, data in files.items():
            self.add(f"{name}.{extension}", data)
        digests = {extension: digest(data) for extension, data in files.items()}
        receipt = Receipt(key=key, files=digests, warnings=warnings, row=row)
        self.add(_receipt_file(name), json.dumps(receipt).encode())

    def current(self, name: str, key: str, formats: tuple[str, ...]) -> Pamphlet | None:
        """Find the pamphlet, published or drafted, if it is intact and made from this content."""
        for folder in (self.path, self.draft):
            pamphlet = Pamphlet(folder, name)
            with suppress(OSError, UnwritableError, ValueError, LookupError, TypeError):
                receipt = pamphlet.receipt()
                found = {EXTENSIONS[kind]: digest_of(pamphlet.file(kind)) for kind in formats}
                if (receipt["key"], receipt["files"]) == (key, found):
                    return pamphlet
        return None

    def publish(self, pamphlets: Iterable[Pamphlet], listings: Iterable[str]) -> None:
        """Move the drafted listings and pamphlets into place, all of them or none."""
        names = list(listings)
        for pamphlet in (one for one in pamphlets if one.folder == self.draft):
            names += (f"{pamphlet.name}.{extension}" for extension in pamphlet.receipt()["files"])
            names.append(_receipt_file(pamphlet.name))
        self.move_in(names)

    def holds(self, path: Path) -> bool:
        """Say whether this is one of the files that a batch writes here."""
        names = (path.name.removesuffix(f".{extension}") for extension in EXTENSIONS.values())
        has_receipt = any((self.path / _receipt_file(name)).exists() for name in names)
        return (has_receipt or path.name == INDEX) and path.parent.resolve() == self.path.resolve()

    def stale(self, fresh: Iterable[Pamphlet]) -> Iterator[Path]:
        """Yield the files that a batch made here, other than those of the `fresh` pamphlets."""
        folded = {one.name.casefold(): Pamphlet(self.path, one.name) for one in fresh}
        for receipt in sorted(self.state.glob("*.json")):
            made = {}
            twin = folded.get(receipt.stem.casefold())
            if twin and receipt.samefile(self.path / _receipt_file(twin.name)):
                made = twin.receipt()["files"]
            for extension in EXTENSIONS.values():
                path = self.path / f"{receipt.stem}.{extension}"
                if extension not in made and path.exists():
                    yield path


def _receipt_file(name: str) -> str:
    return f"{STATE}/{name}.json"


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

"""All of a batch's pamphlets in one PDF."""

from collections.abc import Sequence

from watertable.inputs.files.atomic import replacing
from watertable.outputs.printing.joining import Part, header, join_pdfs
from watertable.programme.batch.folder import MADE_BY, PACK, BatchFolder
from watertable.programme.batch.jobs import Job
from watertable.programme.folder import digest


def is_current(folder: BatchFolder, jobs: Sequence[Job]) -> bool:
    """Say whether the pack is complete, and was made from exactly these jobs."""
    try:
        with (folder.path / PACK).open("rb") as file:
            head = file.read(200)
            file.seek(-6, 2)
            return head.startswith(header(_comment(jobs))) and file.read() == b"%%EOF\n"
    except OSError:
        return False


def write_pack(folder: BatchFolder, jobs: Sequence[Job]) -> None:
    """Join the pamphlets' PDFs, each starting on a new sheet under a bookmark."""
    parts = [
        Part(folder.path / f"{job.name}.pdf", f"{job.scenario.title} ({job.language})")
        for job in jobs
    ]
    with replacing(folder.path / PACK, folder.state) as file:
        join_pdfs(file, parts, "Pamphlets to print on both sides", comment=_comment(jobs))


def _comment(jobs: Sequence[Job]) -> bytes:
    return MADE_BY + f" {digest(''.join(job.key for job in jobs).encode())}".encode()

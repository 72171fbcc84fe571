"""Show how far a long run is, on standard error."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from watertable.cli.streams import console, remark

_LINES = 10


@contextmanager
def progress(title: str, total: int) -> Iterator[Callable[..., None]]:
    """A bar on a terminal. Elsewhere, each line that is passed; or the title, now and then."""
    if not sys.stderr.isatty():
        counts = iter(range(1, total + 1))

        def say(line: str = "") -> None:
            done = next(counts)
            if line or done == total or (total > 5 * _LINES and done % (total // _LINES + 1) == 0):
                remark(f"[{done}/{total}] {line or title}")

        yield say
        return
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    columns = title, BarColumn(), MofNCompleteColumn(), TimeRemainingColumn()
    with Progress(*columns, console=console(stderr=True), redirect_stdout=False) as bar:
        task = bar.add_task("", total=total)
        yield lambda *_: bar.advance(task)

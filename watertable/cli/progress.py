"""Show how far a long run is, on standard error."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from watertable.cli.streams import console, remark

_LINES = 10


@contextmanager
def progress(title: str, total: int) -> Iterator[Callable[..., None]]:
    """Yield a function to call after each of `total` steps.

    A terminal shows a bar. Other streams get the line passed to each call, or else the title at
    about every tenth of the way.
    """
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

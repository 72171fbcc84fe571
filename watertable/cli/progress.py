"""Show how far a long run is, on standard error."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from watertable.cli.streams import console, remark

_LINES = 10
_PATIENCE = 2.0
"""The seconds for which a command may be silent."""


@contextmanager
def working(title: str) -> Iterator[None]:
    """Show that work of unknown length is going on, once it has taken a while.

    A terminal shows a spinner until the work ends. Other streams get one line.
    """
    done = threading.Event()

    def show() -> None:
        if done.wait(_PATIENCE):
            return
        if not sys.stderr.isatty():
            remark(f"{title}...")
            return
        from rich.progress import Progress, SpinnerColumn, TimeElapsedColumn

        columns = SpinnerColumn(), title, TimeElapsedColumn()
        terminal = console(stderr=True)
        with Progress(*columns, console=terminal, transient=True, redirect_stdout=False) as spinner:
            spinner.add_task("", total=None)
            done.wait()

    watcher = threading.Thread(target=show, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        done.set()
        watcher.join()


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

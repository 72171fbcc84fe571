"""Worker processes that may die at any moment without hanging the batch.

Each has a pipe of its own. The standard pools share queues and their locks, so one killed worker
breaks or blocks them all.
"""

import gc
import multiprocessing
import os
import signal
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any, Generic, NamedTuple, TypeVar

from watertable.errors import WatertableError

Label = TypeVar("Label")
_TRIES = 3
_SECONDS_TO_END = 2
_LITTER = 20_000
"""New objects that are worth a collection. A page leaves far more, and a solve far fewer."""


class Call(NamedTuple, Generic[Label]):
    label: Label
    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    tries: int = 1


@dataclass
class _Worker(Generic[Label]):
    process: BaseProcess
    pipe: Connection
    call: Call[Label] | None = None


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Pool(Generic[Label]):
    """Workers start when they are first needed, and end on leaving the `with`."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._workers: list[_Worker[Label]] = []

    def __enter__(self) -> "Pool[Label]":
        return self

    def __exit__(self, *_: object) -> None:
        idle = [worker for worker in self._workers if worker.call is None]
        for worker in idle:  # left to end by itself, a worker removes its temporary files
            worker.pipe.close()
        for worker in sorted(self._workers, key=lambda worker: worker.call is None):
            worker.process.join(_SECONDS_TO_END if worker.call is None else 0)
            self._retire(worker)

    @property
    def busy(self) -> int:
        return sum(worker.call is not None for worker in self._workers)

    def start(self, call: Call[Label]) -> None:
        worker = next((w for w in self._workers if w.call is None), None) or self._hire()
        worker.call = call
        with suppress(OSError):  # a dead worker is noticed in `finish`
            worker.pipe.send((call.function, call.arguments))

    def finish(self) -> tuple[Label, Any]:
        """Wait for a call to end. Its result may be an exception."""
        while True:
            ready = wait([worker.pipe for worker in self._workers if worker.call])
            worker = next(worker for worker in self._workers if worker.pipe is ready[0])
            call, worker.call = worker.call, None
            assert call is not None
            try:
                return call.label, worker.pipe.recv()
            except (EOFError, OSError):
                self._retire(worker)
            if call.tries == _TRIES:
                return call.label, WatertableError(
                    f"Its worker process died {_TRIES} times.\n"
                    "  Fix: If memory ran out, run again with fewer --jobs."
                )
            self.start(call._replace(tries=call.tries + 1))

    def _hire(self) -> _Worker[Label]:
        context = multiprocessing.get_context("spawn")
        ours, theirs = context.Pipe()
        process = context.Process(target=_serve, args=(theirs,), daemon=True)
        # The child inherits this, so Ctrl-C reaches the parent alone, even during start-up.
        handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
        try:
            process.start()
            self._workers.append(_Worker(process, ours))
        finally:
            signal.signal(signal.SIGINT, handler)
        theirs.close()
        return self._workers[-1]

    def _retire(self, worker: _Worker[Label]) -> None:
        self._workers.remove(worker)
        worker.process.kill()
        worker.process.join()
        worker.pipe.close()


def _serve(pipe: Connection) -> None:
    """Answer calls until the parent is gone."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.disable()  # one collection after each call costs less than many during it
    loaded: set[object] = set()
    with suppress(EOFError, OSError):
        while True:
            function, arguments = pipe.recv()
            try:
                result = function(*arguments)
            except WatertableError as error:
                result = error
            except Exception as error:
                result = WatertableError(f"A fault in watertable: {type(error).__name__}: {error}")
            pipe.send(result)
            if gc.get_count()[0] > _LITTER or function not in loaded:
                gc.collect()
            if function not in loaded:  # what its first call imported is here to stay
                loaded.add(function)
                gc.freeze()

"""Worker processes that may die at any moment without hanging a batch or a plan.

Each has a pipe of its own. The standard pools share queues and their locks, so one killed worker
breaks or blocks them all.
"""

import gc
import importlib
import multiprocessing
import os
import signal
from collections import deque
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any, NamedTuple, TypeVar

from watertable.errors import WatertableError

Key = TypeVar("Key", bound=Hashable)
Result = TypeVar("Result")
Progress = Callable[[str, int], AbstractContextManager[Callable[[], None]]]
"""Given a step's title and its number of parts, it gives the function to call after each part."""
_TRIES = 3
_SECONDS_TO_END = 2
_OBJECTS_BEFORE_COLLECTING = 20_000
"""A worker collects garbage after a call that leaves this many new objects, as a page does."""


class Call(NamedTuple):
    """A function to run in a worker. `label` comes back with its result."""

    label: Any
    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    tries: int = 1


class Step(NamedTuple):
    """A function to run once for each key's arguments."""

    function: Callable[..., Any]
    calls: Mapping[Any, tuple[Any, ...]]


@dataclass
class _Worker:
    process: BaseProcess
    pipe: Connection
    call: Call | None = None


def core_count() -> int:
    """Return the number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Pool:
    """Workers start when they are first needed, and end on leaving the `with`.

    A pool of size 0 has none, and does the work in this process.
    """

    def __init__(self, size: int, progress: Progress | None = None) -> None:
        self.size, self._progress = size, progress
        self._workers: list[_Worker] = []

    def __enter__(self) -> "Pool":
        return self

    def __exit__(self, *_: object) -> None:
        idle = [worker for worker in self._workers if worker.call is None]
        for worker in idle:  # left to end by itself, a worker removes its temporary files
            worker.pipe.close()
        for worker in sorted(self._workers, key=lambda worker: worker.call is None):
            worker.process.join(_SECONDS_TO_END if worker.call is None else 0)
            self._stop(worker)

    def start(self, module: str) -> None:
        """Start every worker now, so that each imports a module while this process goes on."""
        while len(self._workers) < self.size:
            self._spawn(module)

    def run(self, queue: deque[Call]) -> Iterator[tuple[Any, Any]]:
        """Yield each call's label and result as it ends. A worker's result may be an exception.

        The caller may add to the queue between results.
        """
        while queue and not self.size:
            call = queue.popleft()
            yield call.label, call.function(*call.arguments)
        while queue or self._busy():
            while queue and self._busy() < self.size:
                self._start(queue.popleft())
            yield self._finish()

    def map(
        self, title: str, function: Callable[..., Result], calls: Mapping[Key, tuple[Any, ...]]
    ) -> dict[Key, Result]:
        """Return the function's result for each key's arguments, and raise the first error."""
        return self.map_together(title, Step(function, calls))[0]

    def map_together(self, title: str, *steps: Step) -> list[dict[Any, Any]]:
        """Map several steps from one queue, so that no worker waits for the end of a step."""
        queue = deque(
            Call((index, key), function, arguments)
            for index, (function, calls) in enumerate(steps)
            for key, arguments in calls.items()
        )
        results = {}
        shown = self._progress(title, len(queue)) if queue and self._progress else None
        with shown or nullcontext(lambda: None) as advance:
            for label, result in self.run(queue):
                if isinstance(result, Exception):
                    raise result
                results[label] = result
                advance()
        return [{key: results[i, key] for key in step.calls} for i, step in enumerate(steps)]

    def _busy(self) -> int:
        return sum(worker.call is not None for worker in self._workers)

    def _start(self, call: Call) -> None:
        worker = next((w for w in self._workers if w.call is None), None) or self._spawn()
        worker.call = call
        with suppress(OSError):  # a dead worker is noticed in `_finish`
            worker.pipe.send((call.function, call.arguments))

    def _finish(self) -> tuple[Any, Any]:
        while True:
            ready = wait([worker.pipe for worker in self._workers if worker.call])
            worker = next(worker for worker in self._workers if worker.pipe is ready[0])
            call, worker.call = worker.call, None
            assert call is not None
            try:
                return call.label, worker.pipe.recv()
            except (EOFError, OSError):
                self._stop(worker)
            if call.tries == _TRIES:
                return call.label, WatertableError(
                    f"Its worker process died {_TRIES} times.\n"
                    "  Fix: If memory ran out, run again with fewer --jobs."
                )
            self._start(call._replace(tries=call.tries + 1))

    def _spawn(self, *modules: str) -> _Worker:
        context = multiprocessing.get_context("spawn")
        ours, theirs = context.Pipe()
        process = context.Process(target=_serve, args=(theirs, *modules), daemon=True)
        # The child inherits this, so Ctrl-C reaches the parent alone, even during start-up.
        handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
        try:
            process.start()
            self._workers.append(_Worker(process, ours))
        finally:
            signal.signal(signal.SIGINT, handler)
        theirs.close()
        return self._workers[-1]

    def _stop(self, worker: _Worker) -> None:
        self._workers.remove(worker)
        worker.process.kill()
        worker.process.join()
        worker.pipe.close()


def _serve(pipe: Connection, *modules: str) -> None:
    """Answer calls until the parent is gone."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.disable()  # one collection after each call costs less than many during it
    loaded: set[object] = set()
    for module in modules:
        importlib.import_module(module)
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
            if gc.get_count()[0] > _OBJECTS_BEFORE_COLLECTING or function not in loaded:
                gc.collect()
            if function not in loaded:  # what its first call imported is here to stay
                loaded.add(function)
                gc.freeze()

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
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any, NamedTuple, TypeVar, cast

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


def core_count() -> int:
    """Return the number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Pool:
    """Workers start when they are first needed, and end on leaving the `with`.

    A pool of size 0 has none, and does the work in this process.
    """

    def __init__(self, size: int, progress: Progress | None = None) -> None:
        self.size, self._progress = size, progress
        self._workers: dict[Connection, BaseProcess] = {}
        self._busy: dict[Connection, Call] = {}

    def __enter__(self) -> "Pool":
        return self

    def __exit__(self, *_: object) -> None:
        idle = [pipe for pipe in self._workers if pipe not in self._busy]
        for pipe in idle:  # left to end by itself, a worker removes its temporary files
            pipe.close()
        for pipe in (*self._busy, *idle):
            self._stop(pipe, _SECONDS_TO_END if pipe in idle else 0)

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
        while queue or self._busy:
            while queue and len(self._busy) < self.size:
                self._send(queue.popleft())
            pipe = cast(Connection, wait(self._busy)[0])
            call = self._busy.pop(pipe)
            try:
                result = pipe.recv()
            except (EOFError, OSError):
                self._stop(pipe)
                if call.tries < _TRIES:
                    queue.appendleft(call._replace(tries=call.tries + 1))
                    continue
                result = WatertableError(
                    f"Its worker process died {_TRIES} times.\n"
                    "  Fix: If memory ran out, run again with fewer --jobs."
                )
            yield call.label, result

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

    def _send(self, call: Call) -> None:
        pipe = next((x for x in self._workers if x not in self._busy), None) or self._spawn()
        self._busy[pipe] = call
        with suppress(OSError):  # a dead worker is noticed when its result is read
            pipe.send((call.function, call.arguments))

    def _spawn(self, *modules: str) -> Connection:
        context = multiprocessing.get_context("spawn")
        ours, theirs = context.Pipe()
        process = context.Process(target=_serve, args=(theirs, *modules), daemon=True)
        # The child inherits this, so Ctrl-C reaches the parent alone, even during start-up.
        handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
        try:
            process.start()
            self._workers[ours] = process
        finally:
            signal.signal(signal.SIGINT, handler)
        theirs.close()
        return ours

    def _stop(self, pipe: Connection, patience: float = 0) -> None:
        process = self._workers.pop(pipe)
        process.join(patience)
        process.kill()
        process.join()
        pipe.close()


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

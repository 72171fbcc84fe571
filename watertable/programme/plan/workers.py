"""Share one step of the plan among worker processes, and show how far it is."""

from collections.abc import Callable, Hashable, Mapping
from contextlib import AbstractContextManager
from typing import Any, TypeVar

from watertable.programme.pool import Call, Pool

Key = TypeVar("Key", bound=Hashable)
Result = TypeVar("Result")
Progress = Callable[[str, int], AbstractContextManager[Callable[[], None]]]
"""Given a step's title and its number of parts, gives the function to call after each part."""


class Workers:
    """With no pool, the work is done in this process."""

    def __init__(self, pool: Pool[Any] | None, progress: Progress) -> None:
        self._pool, self._progress = pool, progress

    def map(
        self, title: str, function: Callable[..., Result], calls: Mapping[Key, tuple[Any, ...]]
    ) -> dict[Key, Result]:
        """The function's result for each key's arguments, in the order of the keys."""
        results: dict[Key, Result] = {}
        if not calls:
            return results
        pool, waiting = self._pool, list(calls.items())[::-1]
        with self._progress(title, len(calls)) as advance:
            while len(results) < len(calls):
                if pool is None:
                    key, arguments = waiting.pop()
                    results[key] = function(*arguments)
                else:
                    while waiting and pool.busy < pool.size:
                        key, arguments = waiting.pop()
                        pool.start(Call(key, function, arguments))
                    key, result = pool.finish()
                    if isinstance(result, Exception):
                        raise result
                    results[key] = result
                advance()
        return {key: results[key] for key in calls}

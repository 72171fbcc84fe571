"""Put off running the modules that our libraries import at once and hardly ever use.

Together they take an eighth of a `pamphlet` command. Only the command line does this, so a
program that imports watertable finds its libraries as they are.
"""

import sys
from collections.abc import Sequence
from functools import partial
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

_RARELY_USED = {
    # SciPy touches every attribute of numpy, which imports these.
    "numpy.f2py": (),
    "numpy.testing": (),
    # WeasyPrint needs these only without HarfBuzz-Subset, or for a variable font.
    "fontTools.subset": (),
    "fontTools.varLib": (),
    "fontTools.varLib.instancer": ("instantiateVariableFont",),
}
"""Each module, with the functions that are imported from it by name."""


def defer_rare_imports() -> None:
    """Make each rarely used module run only when something in it is first used."""
    sys.meta_path.insert(0, _Finder())


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path) if name in _RARELY_USED else None
        if spec and isinstance(spec.loader, SourceFileLoader):
            spec.loader = _LateLoader(name, spec.loader.path)
        return spec


class _LateLoader(SourceFileLoader):
    """importlib's LazyLoader will not do, as the `import` statement itself sets it off."""

    def exec_module(self, module: ModuleType) -> None:
        names, run = vars(module), super().exec_module

        def look_up(name: str) -> Any:
            if names.get("__getattr__") is look_up:
                del names["__getattr__"]
                run(module)
            return getattr(module, name)

        def call(name: str, /, *arguments: Any, **options: Any) -> Any:
            return look_up(name)(*arguments, **options)

        names["__getattr__"] = look_up
        names.update((name, partial(call, name)) for name in _RARELY_USED[self.name])

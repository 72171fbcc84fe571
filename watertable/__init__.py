"""When to top up, leave or empty a household water tank.

The public API is what `__all__` names here and in `watertable.bids`. Each name is imported on
first use, so that the command line starts quickly.
"""

import importlib
from typing import TYPE_CHECKING, Any

from watertable.errors import InputError, WatertableError
from watertable.version import __version__

if TYPE_CHECKING:
    from watertable.advice.types import Advice, Policy
    from watertable.api import render, solve
    from watertable.inputs.scenario import Scenario, load_scenario, load_scenarios
    from watertable.model.demand import Demand
    from watertable.outputs.printing.pages import Pages

__all__ = [
    "Advice",
    "Demand",
    "InputError",
    "Pages",
    "Policy",
    "Scenario",
    "WatertableError",
    "__version__",
    "load_scenario",
    "load_scenarios",
    "render",
    "solve",
]

_HOMES = {
    "api": ("render", "solve"),
    "model.demand": ("Demand",),
    "outputs.printing.pages": ("Pages",),
    "advice.types": ("Advice", "Policy"),
    "inputs.scenario": ("Scenario", "load_scenario", "load_scenarios"),
}

if not TYPE_CHECKING:  # a type checker should still catch a misspelt name

    def __getattr__(name: str) -> Any:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(importlib.import_module(f"watertable.{module}"), name)
        raise AttributeError(f"module 'watertable' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)

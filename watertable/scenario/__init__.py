"""From files to typed values."""

from watertable.scenario.load import load_scenario, load_scenarios
from watertable.scenario.types import WEEKDAYS, Household, Prices, Scenario, Supply, Task

__all__ = [
    "WEEKDAYS",
    "Household",
    "Prices",
    "Scenario",
    "Supply",
    "Task",
    "load_scenario",
    "load_scenarios",
]

"""From files to typed values."""

from watertable.scenario.load import load_scenario, load_scenarios
from watertable.scenario.types import Scenario

__all__ = ["Scenario", "load_scenario", "load_scenarios"]

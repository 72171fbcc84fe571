"""From files to typed values."""

from watertable.inputs.scenario.load import load_scenario, load_scenarios
from watertable.inputs.scenario.types import Scenario

__all__ = ["Scenario", "load_scenario", "load_scenarios"]

"""Read scenario files and spreadsheets into checked `Scenario` objects.

`tree` parses YAML, `settings` merges keys from parents, seasons and `--set`, `given` parses each
value, `checks` finds errors and warnings, and `build` makes the scenario. A new key is
declared in `keys`, used in `build`, and added to the sheet code in `types`.
"""

from watertable.inputs.scenario.load import load_scenario, load_scenarios
from watertable.inputs.scenario.types import Scenario

__all__ = ["Scenario", "load_scenario", "load_scenarios"]

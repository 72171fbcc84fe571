from watertable.inputs.scenario.checks import MOST_CARRIED as MOST_CARRIED  # FORWARDS

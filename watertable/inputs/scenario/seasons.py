from watertable.inputs.scenario.settings import Season as Season  # FORWARDS
from watertable.inputs.scenario.settings import by_season as by_season  # FORWARDS

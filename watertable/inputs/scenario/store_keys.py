from watertable.inputs.scenario.stores import (
    FEWEST_DAYS_FOR_MONTHS as FEWEST_DAYS_FOR_MONTHS,  # FORWARDS
)

from watertable.model.outcomes.cycles import DAYS_PER_MONTH as DAYS_PER_MONTH  # FORWARDS
from watertable.model.outcomes.cycles import DAYS_PER_YEAR as DAYS_PER_YEAR  # FORWARDS
from watertable.model.outcomes.cycles import Outcomes as Outcomes  # FORWARDS

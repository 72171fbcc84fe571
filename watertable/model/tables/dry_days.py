from watertable.model.table import WHEN_EMPTY as WHEN_EMPTY  # FORWARDS
from watertable.model.table import DryDayRule as DryDayRule  # FORWARDS
from watertable.model.table import DryDayRules as DryDayRules  # FORWARDS
from watertable.model.table import dry_day_rule_on as dry_day_rule_on  # FORWARDS

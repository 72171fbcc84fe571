from watertable.model.table import Action as Action  # FORWARDS
from watertable.model.table import Band as Band  # FORWARDS
from watertable.model.table import Rule as Rule  # FORWARDS
from watertable.model.table import marks_of as marks_of  # FORWARDS
from watertable.model.table import rule_on as rule_on  # FORWARDS

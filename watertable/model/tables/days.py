from watertable.model.instructions import Days as Days  # FORWARDS
from watertable.model.instructions import Instruction as Instruction  # FORWARDS
from watertable.model.instructions import instructions_of as instructions_of  # FORWARDS
from watertable.model.instructions import rules_by_weekday as rules_by_weekday  # FORWARDS
from watertable.model.instructions import runs_of as runs_of  # FORWARDS

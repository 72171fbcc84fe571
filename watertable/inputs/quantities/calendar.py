from watertable.inputs.quantities.words import DAY_NAMES as DAY_NAMES  # FORWARDS
from watertable.inputs.scenario.parsers.calendar import plain_words as plain_words  # FORWARDS
from watertable.inputs.scenario.parsers.calendar import refuse_a_date as refuse_a_date  # FORWARDS

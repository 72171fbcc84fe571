from watertable.inputs.scenario.parsers.calendar import LOWER_END as LOWER_END  # FORWARDS
from watertable.inputs.scenario.parsers.calendar import (
    schedule_in_words as schedule_in_words,  # FORWARDS
)

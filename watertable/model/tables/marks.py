from watertable.model.marks import THIN as THIN  # FORWARDS
from watertable.model.marks import Marks as Marks  # FORWARDS
from watertable.model.marks import drawn_height as drawn_height  # FORWARDS
from watertable.model.marks import marks_to_try as marks_to_try  # FORWARDS

from watertable.model.solver.solver import optimal_spells as optimal_spells  # FORWARDS
from watertable.model.solver.solver import optimal_table as optimal_table  # FORWARDS
from watertable.model.table import by_weekday as by_weekday  # FORWARDS

from watertable.model.solver.sweep import states_by_age as states_by_age  # FORWARDS

from watertable.model.grid.grid import homes_of as homes_of  # FORWARDS

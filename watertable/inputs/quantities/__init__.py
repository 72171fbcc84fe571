"""Words, units and vessels as people write them, for scenarios, logs and surveys alike."""

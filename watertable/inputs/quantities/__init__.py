"""Units, vessels and supply as people write them, for scenarios, logs and surveys alike."""

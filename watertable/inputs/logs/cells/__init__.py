"""Read one cell of a log: an amount, a date or a unit."""

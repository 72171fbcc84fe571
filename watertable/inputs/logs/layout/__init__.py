"""Work out which of a log's columns hold the time, the home, the water and its unit."""

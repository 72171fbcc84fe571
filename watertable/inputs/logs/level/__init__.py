"""Find the daily use and the fills in a log of a tank's level."""

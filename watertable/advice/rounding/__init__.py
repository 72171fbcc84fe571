"""From the solver's optimal rule to a table that is short enough to print."""

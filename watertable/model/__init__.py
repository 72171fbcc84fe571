"""A household, its solver, tables and their outcomes. Nothing here reads or writes a file."""

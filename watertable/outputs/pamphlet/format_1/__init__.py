"""The sheet of format 1, kept as it was for the templates that users made from it."""

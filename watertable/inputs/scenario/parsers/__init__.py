"""Parsers for single values of a scenario, such as a price, a weekday or a list of vessels."""

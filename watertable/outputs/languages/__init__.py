"""Catalogues of sentences, and numbers, money and weekdays in each language."""

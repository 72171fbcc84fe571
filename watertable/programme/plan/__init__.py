"""From a survey with one row a home to a few shared sheets, and who gets which."""

"""A later visit to a plan's homes: what they report, beside what they were promised."""

"""What a rule is: bands of levels, by day, and the marks that they need."""

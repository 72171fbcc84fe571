"""What a table is: thresholds by day, the rules that people read, and the marks they need."""

"""Put a printed table to the test: replay it, compare it with habits, and vary its assumptions."""

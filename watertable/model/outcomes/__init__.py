"""What following a table brings, computed exactly."""

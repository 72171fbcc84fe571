"""When to top up, leave or empty a household water tank."""

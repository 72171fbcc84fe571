"""From a task to its advice: solve, round, evaluate, warn."""

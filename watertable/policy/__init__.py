"""From a solution to advice: bands, a table fit to print, and what following it brings."""

"""Build a whole region's pamphlets into one folder, in parallel, losing nothing."""

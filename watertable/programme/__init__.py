"""Many homes at once: batches and plans, with the worker pool and the folder they share."""

"""Many tickets at once: what the columns mean, the run, and its results."""

"""Many tickets: running them, checks across them, totals and export. It guesses nothing. Start with `run.py`."""

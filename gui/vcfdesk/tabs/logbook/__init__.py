"""Logbook: the month's review. Start at `page`."""

"""The logbook as the month's review: its totals, its report, its export and the query letter. Start at `selection`."""

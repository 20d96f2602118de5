"""Fields, entries, lines and their comparison with a ticket. Nothing here knows a liquid."""

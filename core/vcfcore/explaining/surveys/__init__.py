"""Why a survey differs: one method for the report, then each tank's slips, then the totals. Start at examining.py."""

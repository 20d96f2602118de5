"""A ticket's outcome, and why it differs. Start at diagnosis.py."""

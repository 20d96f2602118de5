"""The trainer's page. `page.py` holds its views, and each view says what it can print."""

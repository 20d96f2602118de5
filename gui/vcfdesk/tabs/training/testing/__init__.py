"""Taking a test: its start, its tickets and its result. `page.py` leads from one to the next."""

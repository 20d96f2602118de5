"""Files as pages of words and sheets of cells. Nothing here knows of oil. Start with `opening.py`."""

"""Finds the labelled figures on sheets of cells. Start with `lists.py`."""

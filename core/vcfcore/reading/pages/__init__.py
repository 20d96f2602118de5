"""Finds the labelled figures on printed pages. Start with `forms.py`, and then `lines.py`."""

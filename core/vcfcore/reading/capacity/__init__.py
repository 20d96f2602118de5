"""Capacity tables, by the same steps: their columns, a layout for them, and its rows. Start with `tanks.py`."""

"""The pages of tables that come with a problem, and how a figure is read from them by hand.

Start with `book.py`, which gathers them.
"""

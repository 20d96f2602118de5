"""Reads a file by a saved layout. It goes by the layout's own words, so it guesses nothing and knows no language.

Start with `documents.py` for pages, and `lists.py` for sheets.
"""

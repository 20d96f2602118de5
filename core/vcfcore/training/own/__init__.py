"""Checks from the logbook as problems, with their names hidden.

`hiding.py` makes the copy, `shelf.py` keeps it in the logbook, and `posing.py` turns it into a problem.
"""

"""Other people's files as tickets: labelled figures are found, a layout is proposed for them, and it is applied.

Start with `tickets.py`, which takes one file through those steps. Only the proposing guesses.
"""

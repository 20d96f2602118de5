"""Proposes a layout for a table. This is the only place that guesses, and it says what it is not sure of.

Start with `proposal.py`. Its three steps are `meanings.py`, `trials.py` and `questions.py`.
"""

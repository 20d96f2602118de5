"""Made-up tickets, which are the same for the same seed on any machine.

Start with `topics.py`, which lists their kinds, and then `planting.py`, which makes them right, wrong or doubtful.
"""

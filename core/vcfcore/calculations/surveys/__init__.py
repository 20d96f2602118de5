"""A survey of many tanks, and ship against shore. Start at survey.py; each of its rows is a tank ticket."""

"""The course: lessons, tickets to work or to judge, tests, and each trainee's record.

Start with `course.py` for the whole, and with `problem.py` for one ticket.
"""

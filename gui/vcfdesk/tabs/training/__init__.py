"""Training: the course, its lessons, tickets to work and to judge, tests, and the trainer's page.

Start with `tab.py`. The pages share a `Classroom`.
"""

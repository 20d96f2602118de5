"""Makes a layout from one example whose right values are known.

Start with `learning.py`. For pages, its steps are `locating.py`, `anchoring.py`, `repeating.py` and
`passing_over.py`, which `pages.py` takes in turn.
"""

"""The pages of a survey and of ship against shore. Start at page.py."""

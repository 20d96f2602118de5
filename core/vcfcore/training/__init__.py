"""Lessons, practice problems and planted faults."""

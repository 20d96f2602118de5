"""The Training tab and its pages."""

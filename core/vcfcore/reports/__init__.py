"""A worksheet as plain data, with its curves."""

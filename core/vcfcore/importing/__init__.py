"""A user's file or text, turned into fields."""

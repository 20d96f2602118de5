"""Units, figures, parsing, limits and capacity tables."""

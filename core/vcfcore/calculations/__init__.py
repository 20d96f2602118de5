"""One module per calculation: its fields, and the steps that fill a worksheet."""

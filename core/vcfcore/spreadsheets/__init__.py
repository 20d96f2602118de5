"""Tables as people save them: reading, their numbers and units, and writing."""

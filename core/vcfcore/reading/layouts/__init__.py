"""The layouts that the user has saved: what they hold, their file, and their place in the logbook."""

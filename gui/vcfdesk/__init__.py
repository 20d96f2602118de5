"""The window and the command line. They show what the core works out, and never calculate."""

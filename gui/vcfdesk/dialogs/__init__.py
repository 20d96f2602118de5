"""Windows opened from the menus."""

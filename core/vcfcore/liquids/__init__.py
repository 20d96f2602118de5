"""What tickets, plots and tables know of each method."""

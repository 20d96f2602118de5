"""What is kept between runs: preferences, the logbook and saved checks."""

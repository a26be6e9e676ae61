"""Day-ahead hourly load."""

"""Next month's river inflow."""

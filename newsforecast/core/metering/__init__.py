"""Hourly and finer readings in MW: their monthly grid, their faults, and their repair."""

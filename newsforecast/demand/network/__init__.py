"""Forecasts of many series that add up: sectors, zones, substations, feeders."""

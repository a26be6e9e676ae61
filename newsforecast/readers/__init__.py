"""Bytes to clean tables: encodings, dates, numbers, layouts and feeds."""

"""Sheets to one shape of table, whichever way they are laid out."""

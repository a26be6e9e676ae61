"""The Spanish stop list and the words that are never dropped."""

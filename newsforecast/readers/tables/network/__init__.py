"""A network's files: long or wide, and by the month, the day, the hour or less."""

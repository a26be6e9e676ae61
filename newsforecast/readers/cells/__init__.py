"""What a cell, or a column of them, means: dates, numbers and names."""

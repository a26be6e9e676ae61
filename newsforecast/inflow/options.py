"""The names and defaults that the command line needs before any model is loaded."""

MODEL_NAMES = ("default", "selected", "par", "parx", "network", "plain_par", "median")
# The Andean snowmelt season: October to March.
SNOWMELT = (10, 3)

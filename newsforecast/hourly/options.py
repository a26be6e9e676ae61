"""The names that the command line needs before any model is loaded."""

MODEL_NAMES = ("default", "networks", "arima", "last_week")

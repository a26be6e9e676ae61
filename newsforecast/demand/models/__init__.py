"""The monthly models, all behind the Forecaster protocol."""

"""From Spanish headlines to five years of electricity demand."""

__version__ = "0.1.0"

"""Bytes to clean tables: encodings, dates, numbers, layouts and feeds."""

from newsforecast.readers.clean import (
    Reading,
    Source,
    check_series,
    read_columns,
    read_expectations,
    read_headlines,
    read_hourly,
    read_series,
)
from newsforecast.readers.hints import Hints

__all__ = [
    "Hints",
    "Reading",
    "Source",
    "check_series",
    "read_columns",
    "read_expectations",
    "read_headlines",
    "read_hourly",
    "read_series",
]

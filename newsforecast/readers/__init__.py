"""Bytes to clean tables: encodings, dates, numbers, layouts and feeds."""

from newsforecast.readers.checks import check_series
from newsforecast.readers.expectations import read_expectations
from newsforecast.readers.headlines import read_headlines
from newsforecast.readers.hints import Hints
from newsforecast.readers.hourly import read_hourly
from newsforecast.readers.reading import Account, Reading, blamed_on
from newsforecast.readers.series import read_columns, read_series
from newsforecast.readers.source import Source, files_in

__all__ = [
    "Account",
    "Hints",
    "Reading",
    "Source",
    "blamed_on",
    "check_series",
    "files_in",
    "read_columns",
    "read_expectations",
    "read_headlines",
    "read_hourly",
    "read_series",
]

"""Bytes to clean tables, in the order of the work: formats, cells, layouts, then a reader for each table."""

from newsforecast.readers.formats.source import Source, files_in
from newsforecast.readers.hints import Hints
from newsforecast.readers.reading import Account, Reading, blamed_on
from newsforecast.readers.tables.checks import check_series
from newsforecast.readers.tables.expectations import read_expectations
from newsforecast.readers.tables.headlines import read_headlines
from newsforecast.readers.tables.hourly import read_hourly
from newsforecast.readers.tables.series import read_columns, read_series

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

"""What each stored series is."""

from collections.abc import Mapping

TARGETS = ("energy", "residential", "commercial", "industrial", "peak")
# Months by which a series trails the as-of month. IMACEC for month t comes out early in t+2.
PUBLICATION_LAGS = {"imacec": 1, "imacec_sa": 1}


def publication_lag(name: str, lags: Mapping[str, int]) -> int:
    return lags.get(name, PUBLICATION_LAGS.get(name, 0))

"""What is kept of a run, and its figures in the units that the series have today."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from newsforecast.core.catalogue import IMACEC
from newsforecast.core.loads import MEASURES
from newsforecast.core.network import TOTAL
from newsforecast.core.snapshot import Snapshot

FORECAST_COLUMNS = ["target", "scenario", "month", "value", "lower_95", "upper_95"]
# The names under which a network's totals are kept beside the series, whose own names have no spaces.
NETWORK_TOTALS = {f"network {measure}": measure for measure in MEASURES}
KEPT_LEVELS = 12
# A year's figures that all move by more than this have a new unit, base or scope: it is no revision.
LARGEST_REVISION = 0.04


@dataclass(frozen=True)
class PastRun:
    """replay: whether it was made when later data was already stored, so that it was no live call.

    levels: by series and period, the last values that it saw.
    """

    as_of: pd.Period
    summary: Mapping[str, Any]
    forecasts: pd.DataFrame
    replay: bool = False
    levels: Mapping[str, Mapping[str, float]] = field(default_factory=dict)

    def described(self, name: str) -> Mapping[str, Any] | None:
        """What its summary says of one of the `tracked_series`, if it forecast that."""
        if name in NETWORK_TOTALS:
            return (self.summary.get("network") or {}).get("totals", {}).get(NETWORK_TOTALS[name])
        return self.summary["imacec"] if name == IMACEC else self.summary["demand"].get(name)

    def seen(self, name: str, today: pd.Series) -> pd.Series:
        """The last values that the run saw of a series, which now stands at `today`."""
        levels = self.levels.get(name, {})
        periods = [period for period in levels if len(period) == len(str(today.index[0]))]
        index = pd.PeriodIndex(periods, freq=today.index.freq)
        return pd.Series([levels[period] for period in periods], index, dtype=float)

    def conversion(self, name: str, today: pd.Series) -> float:
        """What turns the run's figures of a series into today's unit or base; 1 if that is the same."""
        seen = self.seen(name, today)
        ratio = (today.reindex(seen.index) / seen[seen != 0]).dropna()
        factor = float(ratio.median()) if len(ratio) else 1.0
        if factor > 0 and abs(factor - 1) > LARGEST_REVISION:
            return factor
        # With nothing to compare, or a run of format 1 whose series was replaced that same day.
        made = self.forecasts.loc[self.forecasts["target"] == name, "value"].abs().median()
        size = today.iloc[-KEPT_LEVELS:].abs().median()
        return 1000.0 ** round(math.log10(size / made) / 3) if made > 0 and size > 0 else 1.0

    def forecasts_of(self, name: str, today: pd.Series) -> pd.DataFrame:
        """Its rows for one series, in today's unit."""
        made, factor = self.forecasts[self.forecasts["target"] == name], self.conversion(name, today)
        return made.assign(**{column: made[column] * factor for column in ("value", "lower_95", "upper_95")})


def tracked_series(known: Snapshot) -> dict[str, pd.Series]:
    """The series and the network's totals."""
    network, totals = known.network, {}
    for name, measure in NETWORK_TOTALS.items():
        if network and measure in network.measured:
            totals[name] = network.history(measure, TOTAL)[TOTAL].dropna()
    return {**known.series, **totals}


def last_levels(known: Snapshot) -> dict[str, dict[str, float]]:
    return {
        name: {str(period): value for period, value in values.iloc[-KEPT_LEVELS:].items()}
        for name, values in tracked_series(known).items()
        if values.index.freqstr != "D"
    }

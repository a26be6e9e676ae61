"""Forecasts with the planned loads: fitted on history without them, which are then added back."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import pandas as pd

from newsforecast.core.months import missing_periods
from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.fitting import ModelSpec
from newsforecast.demand.loads import SeriesLoads
from newsforecast.demand.outlook import TREND, Outlook


@dataclass(eq=False)
class LoadedOutlook:
    """The arguments are those of `Outlook`, with the loads still in `known`."""

    known: Snapshot
    paths: pd.DataFrame | None
    spec: ModelSpec
    horizon: int
    future: Mapping[str, pd.Series] | None = None
    _bases: dict[str, Outlook] = field(default_factory=dict, init=False, repr=False)

    @property
    def scenarios(self) -> list[str]:
        return [TREND] if self.paths is None else list(self.paths.columns)

    @property
    def scenario(self) -> str:
        return self.spec.options.leading(self.scenarios)

    def base(self, scenario: str) -> Outlook:
        """The outlook without loads. Scenarios share one unless a load of their own has already begun."""
        rows = self.known.loads.rows
        latest = max([self.known.month, *(past.index[-1].asfreq("M") for past in self.known.series.values())])
        own = scenario if ((rows["scenario"] == scenario) & (rows["month"] <= latest)).any() else ""
        if own not in self._bases:
            without = self._loads(own).removed()
            self._bases[own] = Outlook(without, self.paths, self.spec, self.horizon, self.future)
        return self._bases[own]

    def forecast_and_loads(self, name: str, scenario: str) -> tuple[pd.Series, pd.Series]:
        """The forecast without the loads, and what they add to it."""
        forecast = self.base(scenario).forecast(name, scenario)
        return forecast, self._loads(scenario).added_to(name, forecast)

    def completed(self, name: str) -> pd.Series:
        """The history with gaps and false zeros as the model filled them, so that each year adds up."""
        history = self.known.series[name]
        if (gaps := missing_periods(history).union(history.index[history <= 0])).empty:
            return history
        filled = self.base(self.scenario).fitted(name).history.reindex(gaps)
        return (filled + self._loads(self.scenario).added(name, gaps)).dropna().combine_first(history)

    def _loads(self, scenario: str) -> SeriesLoads:
        return SeriesLoads(self.known, scenario, self.spec.options.parts)

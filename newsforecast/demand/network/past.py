"""The network's forecasts from past origins, whose errors size its intervals."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeAlias

import numpy as np
import pandas as pd

from newsforecast.core.catalogue import IMACEC
from newsforecast.core.loads import Loads
from newsforecast.core.months import YEAR, months_between
from newsforecast.core.network import Network
from newsforecast.core.runner import Runner
from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.network.fitting import fit_network
from newsforecast.demand.options import DemandOptions
from newsforecast.demand.outlook import TREND
from newsforecast.demand.past import FEWEST_MONTHS, LOOK_BACK_YEARS, PAST_HORIZON, PastPaths
from newsforecast.errors import NotEnoughDataError
from newsforecast.scoring.intervals import PanelErrorModel, fit_panel_error_model
from newsforecast.scoring.rolling import roll
from newsforecast.scoring.variances import Prior

# By origin and measure, every node's forecast along the planning path, without the loads.
PastForecasts: TypeAlias = Mapping[pd.Period, dict[str, pd.DataFrame]]
# A node borrows from its group, so a short history costs it less than it does a series alone. Nodes gain and
# lose clients in lumps, which normal tails would miss.
NODE_PRIOR = Prior(
    weight=3, growth_error=0.01, growth_share=0.4, short_years=2, even_years=3, heavy_tails=True
)
# A node's first months are often its ramp-up, and the errors made from them say nothing of later ones.
START_UP_MONTHS = 18


@dataclass(frozen=True, eq=False)
class Known:
    """What a forecast of the network made in `month` rests on. With no index, `paths` is None."""

    month: pd.Period
    network: Network
    loads: Loads
    index: pd.Series | None
    paths: pd.DataFrame | None

    @classmethod
    def of(cls, snapshot: Snapshot, loads: Loads, paths: pd.DataFrame | None) -> "Known":
        return cls(snapshot.month, require_network(snapshot), loads, snapshot.series.get(IMACEC), paths)

    @classmethod
    def at(cls, snapshot: Snapshot, loads: Loads, paths: PastPaths, origin: pd.Period) -> "Known":
        cut = replace(snapshot.only([IMACEC]), network=snapshot.network).as_of(origin)
        return cls.of(cut, loads.held_at(origin), paths.get(origin))

    @property
    def scenarios(self) -> list[str]:
        return [TREND] if self.paths is None else list(self.paths.columns)

    def activity(self, scenario: str) -> pd.Series | None:
        return None if self.paths is None else pd.concat([self.index, self.paths[scenario]])


def require_network(snapshot: Snapshot) -> Network:
    if snapshot.network is None:
        en, es = (f" as of {snapshot.cut}", f" a {snapshot.cut}") if snapshot.cut is not None else ("", "")
        raise NotEnoughDataError(
            f"There is no network{en}. Add one with `newsforecast import network FILE` or, if it starts "
            "later, name a later month with --as-of.",
            f"No hay una red{es}. Agréguela con `newsforecast import network ARCHIVO` o, si comienza "
            "después, indique un mes posterior con --as-of.",
        )
    return snapshot.network


def first_month(network: Network) -> pd.Period:
    return min(table.index[0] for table in network.measured.values())


def past_origins(network: Network, month: pd.Period) -> list[pd.Period]:
    """The origins whose errors size the intervals of a forecast made in `month`.

    They are Decembers, so the origins of a backtest share them.
    """
    last = min(month, network.last_month)
    span = pd.period_range(
        max(first_month(network) + FEWEST_MONTHS - 1, last - YEAR * LOOK_BACK_YEARS), last - 1
    )
    return list(span[span.month == YEAR])


def past_forecasts(
    snapshot: Snapshot,
    loads: Loads,
    origins: Iterable[pd.Period],
    paths: PastPaths,
    options: DemandOptions,
    runner: Runner,
) -> PastForecasts:
    """The leaves of one fit learn from each other, so the work is shared out by origin."""
    known_at = partial(Known.at, snapshot, loads, paths)
    rolled = roll(
        sorted(origins), known_at, partial(_forecast, options), runner, "Sizing the network's intervals"
    )
    return rolled.get("network", {})


def fit_errors(history: pd.DataFrame, forecasts: Iterable[pd.DataFrame]) -> PanelErrorModel:
    """Each node's error model, from the errors of its own past forecasts.

    A sum's past errors are those of its parts together, so they hold whatever the parts share.
    """
    tables = [table.reindex(columns=history.columns) for table in forecasts]
    starts = [months_between(history.index[0], table.index[0]) for table in tables]
    age = (history.fillna(0).to_numpy() != 0).cumsum(axis=0)
    values = [
        np.where(age[start - 1] > START_UP_MONTHS, table.to_numpy(), np.nan)
        for start, table in zip(starts, tables, strict=True)
    ]
    return fit_panel_error_model(history.to_numpy(), starts, values, YEAR, NODE_PRIOR)


def _forecast(options: DemandOptions, known: Known) -> dict[str, dict[str, pd.DataFrame]]:
    scenario = options.leading(known.scenarios)
    activity = known.activity(scenario)
    fits = fit_network(known.network, activity, known.loads, scenario)
    end = known.month + PAST_HORIZON
    return {"network": {measure: fit.predict(end, activity) for measure, fit in fits.items()}}

"""Chile's sales to distributors and to free clients, with and without declaring the clients who moved.

    python -m benchmarks.moved_clients

The data has no register of those clients, so the move is estimated from the distributors' share of sales.
"""

from dataclasses import replace

import pandas as pd

from benchmarks.imacec import economy, show
from benchmarks.real_data import column, data_folder
from newsforecast.core.loads import LOAD_TYPES, Loads
from newsforecast.core.options import DEFAULT_SEED
from newsforecast.demand.backtest import backtest
from newsforecast.demand.forecasting import forecast_targets
from newsforecast.demand.options import DemandOptions
from newsforecast.imacec.backtest import past_paths

NAMES = ("distributors_gwh", "free_clients_gwh")
YEARS = range(2016, 2021)
ORIGINS = [pd.Period(f"{year}-12") for year in range(2017, 2023)]


def estimated_move(distributors: pd.Series, free: pd.Series) -> pd.Series:
    """GWh a month moved by each December: the share lost since 2015, in its last quarter, times all sales."""
    total = distributors + free
    share = distributors.rolling(3).sum() / total.rolling(3).sum()
    moved = (share["2015-12"] - share) * total.rolling(12).mean()
    return moved[[pd.Period(f"{year}-12") for year in (YEARS[0] - 1, *YEARS)]]


def as_loads(moved: pd.Series) -> Loads:
    rows = [
        ("migration", month, sign * size, 0.0, node, "")
        for node, sign in zip(NAMES, (-1, 1), strict=True)
        for month, size in moved.items()
    ]
    return Loads(pd.DataFrame(rows, columns=list(LOAD_TYPES)).astype(LOAD_TYPES))


def main() -> None:
    data, options = data_folder(), DemandOptions()
    sales = {name: column(data / "energy/chile_sales_monthly.csv", name) for name in NAMES}
    chile = economy(data, "Chile")
    plain = replace(chile, series={**chile.series, **sales})
    moved = estimated_move(*sales.values())
    show("The move declared", moved.to_frame("GWh a month"))
    last = sales[NAMES[0]].index[-1]
    paths = past_paths(plain, pd.period_range("2016-12", last)[::6], 60, scenario="blended")
    rows = {}
    for label, snapshot in {"undeclared": plain, "declared": replace(plain, loads=as_loads(moved))}.items():
        made = forecast_targets(snapshot.as_of(last), NAMES, paths[last], paths, options, DEFAULT_SEED)
        for name in NAMES:
            scores = backtest(snapshot, name, ORIGINS, ["default"], paths, options, DEFAULT_SEED).summary
            fifth = made[name].annual.iloc[-1]
            rows[name, label] = {
                **{key: scores["models"]["default"][key] for key in ("mape", "mpe", "coverage_80")},
                f"{fifth['year']}, GWh": fifth["value"],
                "80% half-width": 100 * (fifth["upper_80"] / fifth["value"] - 1),
            }
    show(f"Backtests from {ORIGINS[0]} to {ORIGINS[-1]}, and the forecast as of {last}", pd.DataFrame(rows).T)


if __name__ == "__main__":
    main()

"""Fifteen years ahead: the US states' total demand, and the planning path under several long-run rates.

python -m benchmarks.long_run
"""

from pathlib import Path

import pandas as pd

from benchmarks.imacec import economy, show
from benchmarks.real_data import data_folder
from newsforecast.core.options import DEFAULT_SEED
from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.backtest import backtest
from newsforecast.demand.options import DemandOptions
from newsforecast.imacec.backtest import backtest_paths
from newsforecast.scoring.measures import LEVELS, coverage, error_measures

HORIZON = 180
# The years of the December origins that have a survey and fifteen years of outcomes.
PATH_ORIGINS = {"Chile": (2008, 2010), "Mexico": (1999, 2009), "Peru": (2005, 2009)}


def us_total(data: Path) -> Snapshot:
    """Residential, commercial and industrial sales, with no activity index or weather."""
    total = pd.read_csv(data / "network/us_states.csv.gz").groupby("month")["mwh"].sum()
    return Snapshot(
        series={"energy": total.set_axis(pd.PeriodIndex(total.index, freq="M")).astype(float)}, country="US"
    )


def demand_scores(snapshot: Snapshot, origin: str) -> pd.DataFrame:
    options = DemandOptions(horizon=HORIZON)
    forecasts = backtest(
        snapshot, "energy", [pd.Period(origin)], ["default"], {}, options, DEFAULT_SEED
    ).forecasts
    rows = {}
    for model, months in forecasts.groupby("model"):
        actual, value = months["actual"], months["value"]
        errors = error_measures(actual, value)
        thirds = (100 * (value / actual - 1).abs()).to_numpy().reshape(3, -1).mean(axis=1)
        rows[model] = {
            "mape": errors["mape"],
            "mpe": errors["mpe"],
            **dict(zip(("years 1-5", "6-10", "11-15"), thirds, strict=True)),
            **{
                f"inside {level}": coverage(actual, months[f"lower_{level}"], months[f"upper_{level}"])
                for level in LEVELS
            },
            "last 80% half-width": 100 * (months["upper_80"] / value - 1).iloc[-12:].mean(),
        }
    return pd.DataFrame(rows).T


def path_scores(snapshot: Snapshot, first: int, last: int) -> dict[str, float]:
    origins = [pd.Period(f"{year}-12") for year in range(first, last + 1)]
    scores = {}
    for rate in (1.0, 2.0, 3.0):
        summary = backtest_paths(snapshot, origins, [], HORIZON, long_run_growth=rate).summary
        scores[f"mape, {rate}%"] = summary["models"]["blended"]["mape"]
        scores[f"coverage, {rate}%"] = summary["coverage_low_high"]
    return {"survey": summary["models"]["survey"]["mape"], **scores}


def growth_by_decade(index: pd.Series) -> pd.Series:
    """Per cent a year over the ten years to every fifth whole year, counting back from the last."""
    totals = index.groupby(index.index.year).sum(min_count=12).dropna()
    return (100 * ((totals / totals.shift(10)) ** 0.1 - 1)).dropna().iloc[::-5]


def main() -> None:
    data = data_folder()
    us = us_total(data)
    show("US total", pd.concat({origin: demand_scores(us, origin) for origin in ("2004-12", "2009-12")}))
    paths = {country: path_scores(economy(data, country), *span) for country, span in PATH_ORIGINS.items()}
    show("The planning path, by long_run_growth", pd.DataFrame(paths).T)
    decades = growth_by_decade(economy(data, "Chile").series["imacec"])
    show("IMACEC's growth over the ten years to", decades.to_frame("per cent a year"))


if __name__ == "__main__":
    main()

"""The IMACEC paths five years ahead, on Chile, Mexico, Peru, Brazil and simulated economies.

python -m benchmarks.imacec
"""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.real_data import column, data_folder
from newsforecast.core.snapshot import Snapshot
from newsforecast.corpora.simulated_economy import simulate
from newsforecast.imacec.backtest import backtest_paths
from newsforecast.imacec.paths import project_paths

# The survey's file, the index's file and column, and the first and last years of the origins.
COUNTRIES = {
    "Chile": ("macro/gdp_expectations.csv", "macro/imacec.csv", "imacec", 2010, 2020),
    "Mexico": ("abroad/mexico_expectations.csv", "abroad/mexico_activity.csv", "index", 1999, 2019),
    "Peru": ("abroad/peru_expectations.csv", "abroad/peru_activity.csv", "index", 2005, 2019),
}


def economy(data: Path, country: str) -> Snapshot:
    survey, index, name, *_ = COUNTRIES[country]
    table = pd.read_csv(data / survey)
    table["survey_month"] = pd.PeriodIndex(table["survey_month"], freq="M")
    return Snapshot(expectations=table, series={"imacec": column(data / index, name)})


def scores(snapshot: Snapshot, first: int, last: int, month: int = 12) -> dict[str, float]:
    origins = [pd.Period(year=year, month=month, freq="M") for year in range(first, last + 1)]
    result = backtest_paths(snapshot, origins, [], 60)
    models, rows = result.summary["models"], result.forecasts.set_index("model")
    name = "blended" if "blended" in models else "trend"
    planning, (low, middle, high) = models[name], (rows.loc[each] for each in ("low", name, "high"))
    return {
        "survey": models.get("survey", {}).get("mape", np.nan),
        "adjusted": models.get("adjusted", {}).get("mape", np.nan),
        "planning": planning["mape"],
        **{f"year {year}": planning["by_year_ahead"][year]["mape"] for year in (1, 3, 5)},
        "mpe": planning["mpe"],
        "months": planning["forecasts"],
        "in order": (np.diff([low["value"], middle["value"], high["value"]], axis=0) > 0).all(axis=0).mean(),
        "below low": (low["actual"] < low["value"]).mean(),
        "above high": (high["actual"] > high["value"]).mean(),
        "coverage": result.summary["coverage_low_high"],
    }


def three_countries(data: Path, month: int = 12, lag: int = 1) -> pd.DataFrame:
    """A row of scores for each country, and their mean over all the months forecast."""
    rows = {
        country: scores(replace(economy(data, country), lags={"imacec": lag}), first, last, month)
        for country, (*_, first, last) in COUNTRIES.items()
    }
    table = pd.DataFrame(rows).T
    table.loc["pooled"] = np.average(table, weights=table["months"], axis=0)
    return table.drop(columns="months")


def steady_economy(growth_pct: float, noise: float, seed: int) -> float:
    """The planning path's fifth year over the truth, in per cent, after 15 years of a right survey."""
    months = pd.period_range("2005-01", "2024-12", freq="M")
    truth = pd.Series(100 * (1 + growth_pct / 100) ** (np.arange(len(months)) / 12), months)
    index = truth * np.exp(np.random.default_rng(seed).normal(0, noise, len(months)))
    surveys = [(month, month.year + ahead, growth_pct) for month in months for ahead in range(3)]
    expectations = pd.DataFrame(surveys, columns=["survey_month", "target_year", "growth_pct"])
    known = Snapshot(expectations=expectations, series={"imacec": index}).as_of("2019-12")
    path = project_paths(known, percentiles=False).frame["blended"]
    return float(100 * (path.iloc[-12:].sum() / truth.iloc[-12:].sum() - 1))


def show(title: str, table: pd.DataFrame) -> None:
    print(f"\n{title}\n{table.round(3).to_string()}")


def main() -> None:
    misses = {
        f"{growth}% a year": {
            f"noise {noise:.1%}": max(abs(steady_economy(growth, noise, seed)) for seed in range(20))
            for noise in (0, 0.003, 0.01)
        }
        for growth in (1.0, 2.8, 6.0)
    }
    show("Simulated steady economies: the fifth year's worst miss in 20, in per cent", pd.DataFrame(misses))
    fifth = [project_paths(simulate(seed)).growth["blended"].iloc[-1] for seed in range(1, 11)]
    print(f"\nThe demo's simulated economy, 2.8% a year: its fifth year in ten seeds is {np.round(fifth, 1)}")

    data = data_folder()
    show("MAPE and coverage from Decembers", three_countries(data))
    show("The same, with the index two months late", three_countries(data, lag=2))
    show("From Junes", three_countries(data, month=6))
    brazil = Snapshot(series={"imacec": column(data / "energy/brazil_sectors_monthly.csv", "ibc_br_index")})
    alone = {"Brazil": scores(brazil, 2010, 2020)}
    for country, (*_, first, last) in COUNTRIES.items():
        alone[country] = scores(Snapshot(series=economy(data, country).series), first, last)
    show(
        "With no survey, from Decembers", pd.DataFrame(alone).T.drop(columns=["survey", "adjusted", "months"])
    )


if __name__ == "__main__":
    main()

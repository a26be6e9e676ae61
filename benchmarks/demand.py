"""The default demand model on real data, beside statsforecast's automatic models.

    python -m venv PEERS && PEERS/bin/pip install -r benchmarks/peers-statsforecast.txt
    python -m benchmarks.demand --peer-python PEERS/bin/python

Without the flag the peers are left out. AutoARIMA takes minutes, so it runs on the main cases only.
"""

import argparse
import json
import subprocess
import time
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks import real_data
from benchmarks.stages import backtest_series, forecast_series
from newsforecast.core.catalogue import TARGETS
from newsforecast.core.options import DEFAULT_SEED
from newsforecast.core.snapshot import Snapshot
from newsforecast.corpora.ine import generation
from newsforecast.corpora.simulated_economy import SECTORS, simulate
from newsforecast.demand.options import DemandOptions
from newsforecast.demand.results import Forecasts
from newsforecast.scoring.measures import LEVELS, coverage, error_measures

PEERS = ("AutoETS", "AutoTheta", "AutoARIMA")


@dataclass(frozen=True)
class Case:
    snapshot: Snapshot
    name: str
    origins: list[pd.Period]
    horizon: int = 60
    measure: str = "mape"


def origins(first: str, last: str, step: int = 12) -> list[pd.Period]:
    return list(pd.period_range(first, last, freq="M")[::step])


def spain(data: Path) -> Case:
    energy = real_data.column(data / "abroad/spain_monthly.csv", "gwh")
    return Case(Snapshot(series={"energy": energy}, country="ES"), "energy", origins("2004-12", "2014-12"))


def main_cases(chile: Snapshot, brazil: Snapshot) -> dict[str, Case]:
    decade = origins("2010-12", "2020-12")
    ine = Snapshot(series={"generation": generation()})
    return {
        "Chile energy": Case(chile, "energy", decade),
        "Chile peak": Case(chile, "peak", origins("2012-12", "2019-12")),
        **{f"Brazil {sector}": Case(brazil, sector, decade) for sector in real_data.BRAZIL_SECTORS},
        "INE 2011, one step, MSE": Case(ine, "generation", origins("2010-12", "2011-11", 1), 1, "mse"),
    }


def other_cases(data: Path, chile: Snapshot, brazil: Snapshot) -> dict[str, Case]:
    """Earlier periods, other series and other months, against a design that only suits the main cases."""

    def in_chile(series: pd.Series, first: str, last: str) -> Case:
        return Case(
            replace(chile, series={**chile.series, "energy": series}), "energy", origins(first, last, 6)
        )

    sales, sectors = data / "energy/chile_sales_monthly.csv", data / "energy/brazil_sectors_monthly.csv"
    cases = {
        "Chile energy, Junes 2010-2020": Case(chile, "energy", origins("2010-06", "2020-06")),
        "INE 2002-2008": in_chile(generation(), "2002-06", "2008-12"),
        "SIC 2005-2009": in_chile(real_data.column(sales, "sic_total_gwh"), "2005-06", "2009-12"),
        "SING 2008-2013": in_chile(real_data.column(sales, "sing_total_gwh"), "2008-06", "2013-12"),
    }
    for sector in real_data.BRAZIL_SECTORS:
        whole = Snapshot(series={sector: real_data.column(sectors, f"{sector}_gwh")}, country="BR")
        cases[f"Brazil {sector} 1986-2000"] = Case(whole, sector, origins("1986-12", "2000-12"))
        cases[f"Brazil {sector} 2007-2009"] = Case(brazil, sector, origins("2007-06", "2009-12", 6))
    return cases


def ours(case: Case) -> dict[str, float]:
    options, start = DemandOptions(horizon=case.horizon), time.process_time()
    result = backtest_series(case.snapshot, case.name, case.origins, ["default"], options, DEFAULT_SEED)
    seconds, models = time.process_time() - start, result.summary["models"]
    return {
        "default": models["default"][case.measure],
        "mpe": models["default"]["mpe"],
        "coverage_80": models["default"]["coverage_80"],
        "coverage_95": models["default"]["coverage_95"],
        "seasonal_naive": models["seasonal_naive"][case.measure],
        "default s": seconds,
    }


def theirs(case: Case, python: str, models: tuple[str, ...]) -> dict[str, float]:
    series = case.snapshot.series[case.name]
    histories = [case.snapshot.as_of(origin).series[case.name].tolist() for origin in case.origins]
    job = json.dumps({"models": models, "horizon": case.horizon, "histories": histories})
    script = Path(__file__).with_name("demand_peer.py")
    reply = subprocess.run([python, "-P", script], input=job, stdout=subprocess.PIPE, text=True, check=True)
    actual = np.concatenate(
        [series.reindex(pd.period_range(origin + 1, periods=case.horizon)) for origin in case.origins]
    )
    known, row = np.isfinite(actual), {}
    for model, result in json.loads(reply.stdout).items():
        row[model] = error_measures(actual[known], np.ravel(result["forecasts"])[known])[case.measure]
        row[f"{model} s"] = result["seconds"]
    return row


def compare(cases: dict[str, Case], python: str | None, peers: tuple[str, ...]) -> pd.DataFrame:
    rows = {
        label: ours(case) | (theirs(case, python, peers) if python else {}) for label, case in cases.items()
    }
    return pd.DataFrame.from_dict(rows, orient="index")


def forecasts(known: Snapshot, names: tuple[str, ...], parts: tuple[str, ...] = ()) -> Forecasts:
    options = DemandOptions(parts=parts)
    return forecast_series(known, names, options, DEFAULT_SEED)


def sensitivities(snapshot: Snapshot, names: tuple[str, ...]) -> dict[str, float]:
    made = forecasts(snapshot.as_of("2023-05"), names)
    return {
        name: next(s.change_pct for s in made[name].sensitivities if s.driver == "imacec") for name in names
    }


def maxima_covered(case: Case) -> dict[str, float]:
    """How often a year's highest month fell within the limits, and above the median, given for it."""
    tables, series = [], case.snapshot.series[case.name]
    for origin in case.origins:
        made = forecasts(case.snapshot.as_of(origin), (case.name,))[case.name]
        tables.append(made.annual[made.annual["scenario"] == made.scenario])
    years = pd.concat(tables)
    actual = series.groupby(series.index.year).max()[years["year"]].to_numpy()
    covered = {
        f"coverage_{level}": coverage(actual, years[f"lower_{level}"], years[f"upper_{level}"])
        for level in LEVELS
    }
    above = {f"above_{column}": float(np.mean(actual > years[column])) for column in ("median", "value")}
    return {"years": len(years), **covered, **above}


def five_targets_seconds() -> float:
    economy = simulate(DEFAULT_SEED)
    start = time.process_time()
    forecasts(economy, TARGETS, parts=SECTORS)
    return time.process_time() - start


def show(title: str, table: pd.DataFrame | pd.Series) -> None:
    print(f"\n{title}\n{table.round(3).to_string()}", flush=True)


def show_accuracy(title: str, cases: dict[str, Case], python: str | None) -> None:
    table = compare(cases, python, PEERS[:2])
    show(title, table.loc[:, ~table.columns.str.endswith(" s")])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--peer-python", help="the Python of an environment that has statsforecast")
    python = parser.parse_args().peer_python
    data = real_data.data_folder()
    chile, brazil = real_data.chile(data).without_headlines(), real_data.brazil(data)

    responses = sensitivities(chile, ("energy", "peak")) | sensitivities(brazil, real_data.BRAZIL_SECTORS)
    show("Per cent of demand for 1% of activity, as of 2023-05", pd.Series(responses))

    print(f"\nFive simulated targets, reconciled, with intervals: {five_targets_seconds():.1f} CPU seconds")

    cases = main_cases(chile, brazil) | {"Spain": spain(data)}
    show("Each year's maximum of Chile's peak", pd.Series(maxima_covered(cases["Chile peak"])))
    table = compare(cases, python, PEERS)
    table.loc["Brazil, mean"] = table[table.index.str.startswith("Brazil")].mean()
    seconds = table.columns.str.endswith(" s")
    show("Five-year MAPE from December origins", table.loc[:, ~seconds])
    show("CPU seconds; ours include intervals and the baseline", table.loc[:, seconds])
    show_accuracy("Five-year MAPE on other periods and series", other_cases(data, chile, brazil), python)


if __name__ == "__main__":
    main()

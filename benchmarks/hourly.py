"""Day-ahead accuracy on the grids of Chile, Spain and New England, and the time that each command takes.

python -m benchmarks.hourly
python -m benchmarks.hourly default last_week
"""

import json
import sys

import pandas as pd

from benchmarks.measure import NEWSFORECAST, measure
from benchmarks.real_data import data_folder
from newsforecast.scoring.measures import error_measures, score_table

PEAK_SCORES = ("peak_mape", "peak_hour_accuracy", "peak_within_one_hour")


def run(title: str, arguments: list[object], extra_scores: tuple[str, ...]) -> None:
    """A command's scores, and its time against that of importing pandas just before it."""
    unit = measure([sys.executable, "-c", "import pandas"])
    result = measure([*NEWSFORECAST, *arguments, "--json"])
    ratio = result.cpu_seconds / unit.cpu_seconds
    print(f"\n{title}: {result}, {result.cpu_seconds:.1f} CPU s, {ratio:.0f} x importing pandas", flush=True)
    if "backtest" in arguments:
        table = score_table(json.loads(result.stdout)["models"], extra_scores)
        print(table.round(3).to_string(index=False), flush=True)


def main(models: list[str]) -> None:
    data = data_folder()
    sic = [data / "energy/chile_sic_hourly.csv", "--column", "sic_generation_mw"]
    sen = [data / "raw/sen.csv", "--column", "SEN"]
    spain = [data / "abroad/spain_hourly.csv.gz", "--column", "load", "--country", "ES"]
    new_england = [data / "abroad/new_england_hourly.csv.gz", "--column", "load", "--country", "US"]
    weather = ["--weather", data / "energy/santiago_temperature_daily.csv"]
    backtests = {
        "SIC": (sic, "2017-10-01", "2018-04-10"),
        "SIC with observed weather": ([*sic, *weather], "2017-10-01", "2018-04-10"),
        "SIC, used in design": (sic, "2016-10-01", "2017-09-30"),
        "SEN": (sen, "2024-10-01", None),
        "New England": (new_england, "2006-01-01", "2006-12-31"),
        "Spain": (spain, "2018-01-01", "2018-12-31"),
        "Spain, the next year": (spain, "2019-01-01", "2019-08-28"),
    }
    chosen = [part for model in models for part in ("--model", model)]
    for title, (grid, start, end) in backtests.items():
        days = ["--from", start, *(["--to", end] if end else [])]
        run(
            f"{title}, {start} to {end or 'the end'}",
            ["hourly", "backtest", *grid, *days, *chosen],
            PEAK_SCORES,
        )
        if grid is spain:
            hours = pd.read_csv(spain[0], index_col=0, parse_dates=True).sort_index()[start:end].dropna()
            mape = error_measures(hours["load"], hours["operator_forecast"])["mape"]
            print(f"The operator's own forecast: MAPE {mape:.3f}")
    for model in models or ("default", "networks"):
        run(f"One forecast by {model}", ["hourly", "forecast", *sic, *weather, "--model", model], ())


if __name__ == "__main__":
    main(sys.argv[1:])

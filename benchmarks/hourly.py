"""Day-ahead accuracy on Chile's central and national grids, and the time that each command takes."""

import json
import sys

from benchmarks.measure import NEWSFORECAST, measure
from benchmarks.real_data import data_folder
from newsforecast.scoring.measures import score_table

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


def main() -> None:
    data = data_folder()
    sic = [data / "energy/chile_sic_hourly.csv", "--column", "sic_generation_mw"]
    sen = [data / "raw/sen.csv", "--column", "SEN"]
    weather = ["--weather", data / "energy/santiago_temperature_daily.csv"]
    commands = {
        "SIC from 2017-10-01": ["backtest", *sic, "--from", "2017-10-01"],
        "The same with observed weather": ["backtest", *sic, "--from", "2017-10-01", *weather],
        "SIC, the year before (development)": [
            "backtest",
            *sic,
            "--from",
            "2016-10-01",
            "--to",
            "2017-09-30",
        ],
        "SEN to 2024-09-30 (development)": ["backtest", *sen, "--from", "2024-03-01", "--to", "2024-09-30"],
        "SEN from 2024-10-01": ["backtest", *sen, "--from", "2024-10-01"],
        "One forecast": ["forecast", *sic, *weather],
        "One forecast by the networks": ["forecast", *sic, *weather, "--model", "networks"],
    }
    for title, arguments in commands.items():
        run(title, ["hourly", *arguments], PEAK_SCORES)


if __name__ == "__main__":
    main()

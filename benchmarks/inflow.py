"""Month-ahead accuracy on the Biobío and the Laja, and the time that each command takes.

python -m benchmarks.inflow
python -m benchmarks.inflow FILE FIRST_MONTH COLUMN...    other rivers, beside the baselines
"""

import sys

from benchmarks.hourly import run
from benchmarks.real_data import data_folder

EXTRA_SCORES = (
    "pinball_loss",
    "share_below",
    "mape_of_mean",
    "bias_of_mean",
    "mape_of_cautious",
    "bias_of_cautious",
)
QUICK = ("--model", "default", "--model", "plain_par", "--model", "median")


def other_rivers(file: str, start: str, *columns: str) -> None:
    for column in columns:
        command = ["inflow", "backtest", file, "--column", column, "--from", start, *QUICK]
        run(f"{column} from {start}", command, EXTRA_SCORES)


def main() -> None:
    data = data_folder()
    flows = data / "water/chile_inflows_monthly.csv"
    biobio, laja = ([flows, "--column", name] for name in ("biobio_ralco_m3s", "laja_eltoro_m3s"))
    climate = ["--climate", data / "water/climate_indices_monthly.csv"]
    commands = {
        "Biobío from 1995-01, with climate": ["backtest", *biobio, "--from", "1995-01", *climate],
        "The same without climate": ["backtest", *biobio, "--from", "1995-01", *QUICK],
        "The same for four months' mean": ["backtest", *biobio, "--from", "1995-01", "--span", 4, *QUICK],
        "Biobío to 1994 (development)": ["backtest", *biobio, "--from", "1972-01", "--to", "1994-12", *QUICK],
        "Laja from 1995-01 (development)": ["backtest", *laja, "--from", "1995-01", *QUICK],
        "One forecast": ["forecast", *biobio, *climate],
        "One forecast by the selected model": ["forecast", *biobio, *climate, "--model", "selected"],
    }
    for title, arguments in commands.items():
        run(title, ["inflow", *arguments], EXTRA_SCORES)


if __name__ == "__main__":
    other_rivers(*sys.argv[1:]) if sys.argv[1:] else main()

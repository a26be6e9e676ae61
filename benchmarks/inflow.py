"""Month-ahead accuracy on the Biobío and the Laja, and the time that each command takes."""

from benchmarks.hourly import run
from benchmarks.real_data import data_folder

EXTRA_SCORES = ("mape_of_mean", "bias_of_mean", "class_accuracy")


def main() -> None:
    data = data_folder()
    flows = data / "water/chile_inflows_monthly.csv"
    biobio, laja = ([flows, "--column", name] for name in ("biobio_ralco_m3s", "laja_eltoro_m3s"))
    climate = ["--climate", data / "water/climate_indices_monthly.csv"]
    quick = ["--model", "default", "--model", "plain_par", "--model", "median"]
    commands = {
        "Biobío from 1995-01, with climate": ["backtest", *biobio, "--from", "1995-01", *climate],
        "The same without climate": ["backtest", *biobio, "--from", "1995-01", *quick],
        "The same for four months' mean": ["backtest", *biobio, "--from", "1995-01", "--span", 4, *quick],
        "Biobío to 1994 (development)": ["backtest", *biobio, "--from", "1972-01", "--to", "1994-12", *quick],
        "Laja from 1995-01 (development)": ["backtest", *laja, "--from", "1995-01", *quick],
        "One forecast": ["forecast", *biobio, *climate],
        "One forecast by the selected model": ["forecast", *biobio, *climate, "--model", "selected"],
    }
    for title, arguments in commands.items():
        run(title, ["inflow", *arguments], EXTRA_SCORES)


if __name__ == "__main__":
    main()

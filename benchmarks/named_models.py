"""The named monthly models: five years ahead on Chile's energy, one month ahead on the INE table.

Also the weekday ratios of Chile's daily peaks. Give model names as arguments to score only those.
"""

import sys
import time
from pathlib import Path

import pandas as pd

from benchmarks.real_data import chile, column, data_folder
from newsforecast.corpora.ine import generation
from newsforecast.demand.backtest import backtest
from newsforecast.demand.drivers.days import Weeks
from newsforecast.demand.drivers.peaks import weekday_ratios
from newsforecast.demand.fitting import Recipe, fit_target
from newsforecast.demand.models.registry import MODELS
from newsforecast.demand.options import DemandOptions
from newsforecast.demand.outlook import Outlook
from newsforecast.errors import ModelError
from newsforecast.imacec.paths import project_frame
from newsforecast.metrics import error_measures
from newsforecast.options import DEFAULT_SEED
from newsforecast.snapshot import Snapshot

DECEMBERS = [pd.Period(f"{year}-12") for year in range(2010, 2021)]
STUDY_RATIOS = (0.996, 1, 0.998, 0.997, 0.982, 0.844, 0.814)


def one_step_mse(model: str, seed: int = DEFAULT_SEED) -> float:
    """Over 2011 on the INE table, refitted each month, with the holiday calendar as the only driver."""
    snapshot, recipe = Snapshot(series={"ine": generation()}), Recipe(model, DemandOptions(), seed)
    months = pd.period_range("2011-01", "2011-12", freq="M")
    forecasts = [
        fit_target(snapshot.as_of(month - 1), "ine", recipe, month, None).predict(None) for month in months
    ]
    return error_measures(generation()[months], pd.concat(forecasts))["mse"]


def five_year_mape(snapshot: Snapshot, model: str, seed: int = DEFAULT_SEED) -> float:
    result = backtest(snapshot, "energy", DECEMBERS, [model], project_frame, DemandOptions(), seed)
    return result.summary["models"][model]["mape"]


def score(snapshot: Snapshot, model: str) -> dict[str, float]:
    row = {"ine_2011_mse": round(one_step_mse(model))}
    known = snapshot.as_of(DECEMBERS[-1])
    outlook = Outlook(known, project_frame(known, 60), Recipe(model, DemandOptions(), DEFAULT_SEED), 60)
    try:
        start = time.process_time()
        outlook.forecast("energy")
        row["cpu_ms_a_forecast"] = round(1000 * (time.process_time() - start))
        row["imacec_sensitivity"] = next((each.change_pct for each in outlook.sensitivities("energy")), 0.0)
        row["energy_mape"] = five_year_mape(snapshot, model)
    except ModelError as error:
        print(error, file=sys.stderr)
    return row


def peak_ratios(data: Path) -> pd.DataFrame:
    rows = {"study": STUDY_RATIOS}
    for grid in ("sic", "sen"):
        daily = column(data / "energy/chile_peak_daily.csv", f"{grid}_max_mw", "D")
        rows[grid] = weekday_ratios(Weeks.of(daily, grid, "CL"))
    return pd.DataFrame(rows, index=["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]).T


def main() -> None:
    data = data_folder()
    snapshot = chile(data).without_headlines()
    models = sys.argv[1:] or [name for name in MODELS if name != "default"]
    print(pd.DataFrame({model: score(snapshot, model) for model in models}).T.round(2).to_string())
    print(peak_ratios(data).round(3).to_string())


if __name__ == "__main__":
    main()

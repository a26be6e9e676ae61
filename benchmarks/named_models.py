"""Every named monthly model on the default's main cases, and the weekday ratios of Chile's daily peaks.

python -m benchmarks.named_models
python -m benchmarks.named_models mlp rnn --seed 1
"""

import argparse
import sys
import time
from pathlib import Path

import pandas as pd

from benchmarks import real_data
from benchmarks.demand import Case, main_cases, show
from benchmarks.stages import backtest_series, paths_of
from newsforecast.core.options import DEFAULT_SEED
from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.drivers.days import Weeks
from newsforecast.demand.drivers.peaks import weekday_ratios
from newsforecast.demand.fitting import ModelSpec
from newsforecast.demand.models.registry import MODELS
from newsforecast.demand.options import DemandOptions
from newsforecast.demand.outlook import Outlook
from newsforecast.errors import ModelError

STUDY_RATIOS = (0.996, 1, 0.998, 0.997, 0.982, 0.844, 0.814)


def score(case: Case, model: str, seed: int = DEFAULT_SEED) -> float:
    options = DemandOptions(horizon=case.horizon)
    result = backtest_series(case.snapshot, case.name, case.origins, [model], options, seed)
    return result.summary["models"][model][case.measure]


def scores(cases: dict[str, Case], model: str, seed: int) -> dict[str, float]:
    row = {}
    for label, case in cases.items():
        try:
            row[label] = score(case, model, seed)
        except ModelError as error:
            print(f"{label}: {error}", file=sys.stderr)
    return row


def response_and_cost(chile: Snapshot, model: str, seed: int) -> dict[str, float]:
    """Energy as of 2023-05: its sensitivity to IMACEC, and the time of one fit."""
    known = chile.as_of("2023-05")
    outlook = Outlook(known, paths_of(known, 60), ModelSpec(model, DemandOptions(), seed), 60)
    start = time.process_time()
    outlook.fitted("energy")
    milliseconds = round(1000 * (time.process_time() - start))
    response = next((each.change_pct for each in outlook.sensitivities("energy")), 0.0)
    return {"IMACEC sensitivity": response, "CPU ms a fit": milliseconds}


def peak_ratios(data: Path) -> pd.DataFrame:
    rows = {"study": STUDY_RATIOS}
    for grid in ("sic", "sen"):
        daily = real_data.column(data / "energy/chile_peak_daily.csv", f"{grid}_max_mw", "D")
        rows[grid] = weekday_ratios(Weeks.of(daily, grid, "CL"))
    return pd.DataFrame(rows, index=["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]).T


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("models", nargs="*", default=list(MODELS))
    parser.add_argument("--seed", type=int, default=DEFAULT_SEED)
    arguments, data = parser.parse_args(), real_data.data_folder()
    chile = real_data.chile(data).without_headlines()
    cases = main_cases(chile, real_data.brazil(data))
    rows = {
        model: scores(cases, model, arguments.seed) | response_and_cost(chile, model, arguments.seed)
        for model in arguments.models
    }
    show("Five-year MAPE from December origins", pd.DataFrame(rows).T)
    show("Each weekday's peak over the highest weekday's", peak_ratios(data))


if __name__ == "__main__":
    main()

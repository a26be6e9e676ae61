"""The classifier on the real data, walking forward: the default, then what each optional setting adds.

python -m benchmarks.direction [--variants]
"""

import argparse
import time
from dataclasses import replace
from pathlib import Path

import pandas as pd

from benchmarks import real_data
from newsforecast.core.snapshot import Snapshot
from newsforecast.direction.evaluation import evaluate
from newsforecast.direction.options import DirectionOptions

TEST_MONTHS = "2015-01", "2026-10"
EARLIER_MONTHS = "2009-03", "2014-12"
MEASURES = ["brier", "auc", "accuracy", "balanced_accuracy"]

# Each with its column in indicators.csv and its publication lag in months.
INDICATORS = {"copper": ("copper_usd_lb", 0), "confidence": ("ipec", 1), "uncertainty": ("epu_chile", 1)}
ABROAD = {"mexico": ("2008-06", "2025-11"), "peru": ("2004-03", "2018-10")}
EXPECTED_MONTHS = "2018-01", "2026-08"
VARIANTS = {
    "default": {},
    "without tone": {"tone": False},
    "without phrases": {"phrases": False},
    "ten topics": {"topics": 10},
    **{name: {"indicators": {name: lag}} for name, (_, lag) in INDICATORS.items()},
}


def show(table: pd.DataFrame) -> None:
    print(table.round(3).to_string(na_rep=""), end="\n\n", flush=True)


def default(chile: Snapshot) -> None:
    for first, last in (TEST_MONTHS, EARLIER_MONTHS):
        start = time.process_time()
        result = evaluate(chile, first, last, DirectionOptions())
        print(f"{first} to {last}, in {time.process_time() - start:.0f} s of CPU. {result.verdict}")
        show(result.table[MEASURES])
        show(result.table.drop(columns=MEASURES).loc["default"])


def economic_model(data: Path, chile: Snapshot) -> None:
    """With the survey's own expectation of IMACEC, and on other countries' surveys."""
    expected = real_data.column(data / "macro/imacec_expected.csv", "imacec_expected")
    cases = {
        "without imacec_expected": (chile, EXPECTED_MONTHS),
        "with it": (replace(chile, series={**chile.series, "imacec_expected": expected}), EXPECTED_MONTHS),
        **{country: (real_data.abroad(data, country), months) for country, months in ABROAD.items()},
    }
    rows = {
        name: evaluate(snapshot, *months, DirectionOptions()).table.loc["default", MEASURES]
        for name, (snapshot, months) in cases.items()
    }
    show(pd.DataFrame(rows).T)


def variants(data: Path, chile: Snapshot) -> None:
    path = data / "macro/indicators.csv"
    indicators = {name: real_data.column(path, column) for name, (column, _) in INDICATORS.items()}
    stocked = replace(chile, series={**chile.series, **indicators})
    rows = {}
    for name, settings in VARIANTS.items():
        table = evaluate(stocked, *TEST_MONTHS, DirectionOptions(**settings)).table
        rows[name] = {**table.loc["default", MEASURES], "text_svm auc": table.loc["text_svm", "auc"]}
    show(pd.DataFrame(rows).T)
    table = evaluate(chile, *TEST_MONTHS, DirectionOptions(), weightings=True, study=True).table
    show(table.filter(regex="^(text_svm|study)_", axis="index")[[*MEASURES, "inner_accuracy"]])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--variants", action="store_true", help="also the optional settings: some minutes")
    wanted = parser.parse_args().variants
    data = real_data.data_folder()
    chile = real_data.chile(data)
    default(chile)
    economic_model(data, chile)
    if wanted:
        variants(data, chile)


if __name__ == "__main__":
    main()

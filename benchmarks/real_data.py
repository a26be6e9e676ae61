"""The real data of NEWSFORECAST_DATA as snapshots, for benchmarks and tests."""

import os
import sys
from pathlib import Path

import pandas as pd

from newsforecast.core.snapshot import HEADLINE_TEXT_COLUMNS, Snapshot

CHILE_SERIES = {
    "imacec": ("macro/imacec.csv", "imacec"),
    "imacec_sa": ("macro/imacec.csv", "imacec_sa"),
    "energy": ("energy/chile_sales_monthly.csv", "total_gwh"),
    "peak": ("energy/chile_peak_monthly.csv", "peak_mw"),
    "temperature": ("energy/santiago_temperature_monthly.csv", "tmid_c"),
}
BRAZIL_SECTORS = ("residential", "commercial", "industrial")


def data_folder() -> Path:
    folder = os.environ.get("NEWSFORECAST_DATA")
    if not folder:
        print("Skipped: this needs the real data. Set NEWSFORECAST_DATA.")
        sys.exit(0)
    return Path(folder).resolve()


def column(path: Path, name: str, freq: str = "M") -> pd.Series:
    table = pd.read_csv(path, index_col=0)
    return table[name].set_axis(pd.PeriodIndex(table.index, freq=freq)).dropna().astype(float)


def chile(data: Path) -> Snapshot:
    headlines = pd.concat(pd.read_csv(path, dtype="str") for path in sorted(data.glob("headlines/*.csv.gz")))
    headlines = headlines.reindex(columns=["date", *HEADLINE_TEXT_COLUMNS]).astype("str").fillna("")
    headlines = headlines.drop_duplicates(["date", "headline"]).sort_values(["date", "headline"])
    expectations = pd.read_csv(data / "macro/gdp_expectations.csv")
    return Snapshot(
        headlines.astype({"date": "datetime64[s]"}).reset_index(drop=True),
        expectations.assign(survey_month=pd.PeriodIndex(expectations["survey_month"], freq="M")),
        {name: column(data / path, source) for name, (path, source) in CHILE_SERIES.items()},
    )


def abroad(data: Path, country: str) -> Snapshot:
    """The growth survey of "mexico" or "peru", and its activity index, which comes out two months late."""
    survey = pd.read_csv(data / f"abroad/{country}_expectations.csv")
    path = data / f"abroad/{country}_activity.csv"
    series = {"imacec": column(path, "index"), "imacec_sa": column(path, "index_sa")}
    survey = survey.assign(survey_month=pd.PeriodIndex(survey["survey_month"], freq="M"))
    return Snapshot(expectations=survey, series=series, lags=dict.fromkeys(series, 2))


def brazil(data: Path) -> Snapshot:
    """The three sectors from 2003, when the activity index starts and rationing is over."""
    path = data / "energy/brazil_sectors_monthly.csv"
    series = {sector: column(path, f"{sector}_gwh")["2003-01":] for sector in BRAZIL_SECTORS}
    return Snapshot(series={**series, "imacec": column(path, "ibc_br_index")}, country="BR")


def chile_commands(data: Path) -> list[list[object]]:
    """The arguments of the commands that make the same data into a workspace."""
    return [
        ["init"],
        ["ingest", *sorted(data.glob("headlines/*.csv.gz"))],
        ["import", "expectations", data / "macro/gdp_expectations.csv"],
        *(
            ["import", "series", name, data / path, "--column", source]
            for name, (path, source) in CHILE_SERIES.items()
        ),
    ]

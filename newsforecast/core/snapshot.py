"""All the data, and the one function that cuts it to what was known in a month."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from newsforecast.core.catalogue import Catalogue, SeriesInfo, infer_info
from newsforecast.core.inventory import Contents, month_reached
from newsforecast.core.loads import Loads
from newsforecast.core.months import to_month
from newsforecast.core.network import Network
from newsforecast.errors import NotEnoughDataError

HEADLINE_TEXT_COLUMNS = ("headline", "source", "section", "url", "body")
DIGEST_BATCH = 20_000


def _no_headlines() -> pd.DataFrame:
    texts = {column: pd.Series(dtype="str") for column in HEADLINE_TEXT_COLUMNS}
    return pd.DataFrame({"date": pd.Series(dtype="datetime64[s]"), **texts})


def _no_expectations() -> pd.DataFrame:
    dtypes = {"survey_month": "period[M]", "target_year": "int64", "growth_pct": "float64"}
    return pd.DataFrame({column: pd.Series(dtype=dtype) for column, dtype in dtypes.items()})


@dataclass(frozen=True, eq=False)
class Snapshot:
    """The data that the stages read.

    headlines: `date` (a Santiago day, without zone) and the text columns, "" where absent.
    expectations: `survey_month`, `target_year`, `growth_pct`, in that order.
    series: floats on a sorted monthly or daily PeriodIndex; a gap is an absent label.
    lags: the settings' publication lags in months, which override the catalogue's.
    cut: the month given to `as_of`, if any.
    catalogue: what each series is. One that was handed over without a description gets the usual one of its
        name.
    loads: the planner's plans, which no as-of month cuts. Backtests hold them at each origin.
    assumptions: by series, what was assumed in reading its files: each has the `periods` that rest on it, and
        its `en` and `es`.
    """

    headlines: pd.DataFrame = field(default_factory=_no_headlines)
    expectations: pd.DataFrame = field(default_factory=_no_expectations)
    series: Mapping[str, pd.Series] = field(default_factory=dict)
    lags: Mapping[str, int] = field(default_factory=dict)
    country: str = "CL"
    simulated: bool = False
    cut: pd.Period | None = None
    catalogue: Catalogue = field(default_factory=dict)
    loads: Loads = field(default_factory=Loads)
    network: Network | None = None
    assumptions: Mapping[str, Sequence[Mapping[str, Any]]] = field(default_factory=dict)

    @property
    def month(self) -> pd.Period:
        """The as-of month: the cut, else the latest survey's, else the latest that the data reaches."""
        if self.cut is not None:
            return self.cut
        last_survey = None if self.expectations.empty else str(self.expectations["survey_month"].max())
        ends = {name: str(values.index[-1]) for name, values in self.series.items()}
        network_end = None if self.network is None else str(self.network.last_month)
        if reached := month_reached(last_survey, ends, {name: self.info(name) for name in ends}, network_end):
            return pd.Period(reached, freq="M")
        if not self.headlines.empty:
            return self.headlines["date"].max().to_period("M")
        raise NotEnoughDataError(
            "The workspace is empty. Add data with `newsforecast import`, `ingest` or `fetch`, "
            "or try `newsforecast demo`."
        )

    def info(self, name: str) -> SeriesInfo:
        info = self.catalogue.get(name) or infer_info(name)
        return replace(info, lag=self.lags[name]) if name in self.lags else info

    def lag(self, name: str) -> int:
        return self.info(name).lag

    def as_of(self, month: str | pd.Period | None = None) -> "Snapshot":
        """What was known in the first days after `month`, before the next survey."""
        cut = self.month if month is None else to_month(month)
        series = {
            name: values[values.index.asfreq("M") <= cut - self.lag(name)]
            for name, values in self.series.items()
        }
        return replace(
            self,
            headlines=_before(self.headlines, (cut + 1).start_time),
            expectations=self.expectations[self.expectations["survey_month"] <= cut],
            series={name: values for name, values in series.items() if not values.empty},
            cut=cut,
            network=self.network and self.network.through(cut),
        )

    def without_headlines(self) -> "Snapshot":
        """A copy that is cheap to cut and to send to other processes."""
        return replace(self, headlines=_no_headlines())

    def only(self, names: Iterable[str]) -> "Snapshot":
        """The survey and those of these series that there are, without headlines, loads or the network."""
        series = {name: self.series[name] for name in names if name in self.series}
        return replace(self, headlines=_no_headlines(), series=series, loads=Loads(), network=None)

    def contents(self) -> Contents:
        def counts(periods: pd.Series | pd.Index) -> dict[str, int]:
            return {str(period): rows for period, rows in periods.value_counts().sort_index().items()}

        network = self.network
        return Contents(
            counts(self.headlines["date"].dt.to_period("D")),
            counts(self.expectations["survey_month"]),
            {name: counts(values.index) for name, values in self.series.items()},
            {name: self.info(name) for name in self.series},
            network.figures_by_month() if network else {},
            network.nodes_by_level() if network else {},
            network.units if network else {},
            counts(self.loads.rows["month"]),
            tuple(sorted(set(self.loads.rows["name"]))),
        )

    def digest(self) -> str:
        """SHA-256 of everything that a result can depend on."""
        digest = hashlib.sha256(f"{self.cut} {self.country}".encode())
        tables = {f"series {name} {self.info(name)}": self.series[name] for name in sorted(self.series)}
        tables["loads"] = self.loads.rows
        if network := self.network:
            described = sorted(network.capacity.items()), sorted(network.units.items()), network.levels
            tables[f"network {described}"] = network.hierarchy
            for measure, table in network.measured.items():
                digest.update(f"{measure} {table.index[0]} {table.columns.tolist()}".encode())
                digest.update(table.fillna(float("inf")).to_numpy("<f8").tobytes())  # NaN has many forms
        for name, table in {"expectations": self.expectations.set_index("survey_month"), **tables}.items():
            digest.update(f"{name}\n{table.to_csv(header=False, lineterminator=';')}".encode())
        for start in range(0, len(self.headlines), DIGEST_BATCH):
            batch = self.headlines.iloc[start : start + DIGEST_BATCH]
            digest.update(batch["date"].to_numpy("datetime64[s]").tobytes())
            for column in ("headline", "section", "body"):
                digest.update("\0".join(batch[column].tolist()).encode())
        return digest.hexdigest()

    def require(self, name: str) -> pd.Series:
        if name not in self.series:
            known = f" as of {self.cut}" if self.cut is not None else ""
            raise NotEnoughDataError(
                f"No series {name!r}{known} (there are: {', '.join(sorted(self.series)) or 'none'}). "
                f"Add it with `newsforecast import series {name} FILE`.",
                f"No hay una serie {name!r}. Agréguela con `newsforecast import series {name} ARCHIVO`.",
            )
        return self.series[name]


def _before(headlines: pd.DataFrame, end: pd.Timestamp) -> pd.DataFrame:
    dates = headlines["date"]
    if dates.is_monotonic_increasing:  # a slice shares memory, where a mask copies the archive
        return headlines.iloc[: dates.searchsorted(end)]
    return headlines[dates < end]

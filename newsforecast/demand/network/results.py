"""A network's forecast and its tables. Light to import, for the report and the command line."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from newsforecast.core.catalogue import PEAK
from newsforecast.core.notes import Note
from newsforecast.demand.network.measure import MeasureForecast
from newsforecast.errors import InputError, NotEnoughDataError
from newsforecast.scoring.measures import LIMITS

NODE = ["level", "node"]
CHOICES_ES = {"level": "nivel", "scenario": "escenario"}


@dataclass(frozen=True, eq=False)
class NetworkForecast:
    """Every node of a network under each scenario.

    Attributes
    ----------
    as_of : Period
        The month in which the forecast is made.
    nodes : DataFrame
        `level`, `node` and `capacity` (NaN if unknown), in the order of every table's columns.
    hierarchy : DataFrame
        A row for each leaf and a column for each level, naming the node that holds the leaf.
    units : mapping of str to str
        By measure; "" if unknown.
    scenario : str
        The planning scenario, or `trend` where there is no survey or no index.
    scenarios : tuple of str
        Those that were forecast.
    measures : mapping of str to MeasureForecast
        For `energy` and `peak`, whichever there are: `history`, `values[scenario]` and `limits(scenario)`,
        as tables of months by (level, node).
    treatments : DataFrame
        What the model did about each leaf's faults: `level`, `node`, `measure`, `kind`, `first`, `last` and
        `size_pct`.
    notes : tuple of Note
        What the reader should know.
    plan_quantile : float
        The quantile that `annual` gives as `plan`.
    seed : int
        Of the draws behind each year's maximum.
    """

    as_of: pd.Period
    nodes: pd.DataFrame
    hierarchy: pd.DataFrame
    units: Mapping[str, str]
    scenario: str
    scenarios: tuple[str, ...]
    measures: Mapping[str, MeasureForecast]
    treatments: pd.DataFrame
    notes: tuple[Note, ...]
    plan_quantile: float
    seed: int
    _years: dict[tuple[str, str], dict[str, pd.DataFrame]] = field(
        default_factory=dict, init=False, repr=False
    )

    def frame(self, level: str | None = None, scenarios: Sequence[str] | None = None) -> pd.DataFrame:
        """The months: level, node, measure, month, scenario, value and the 80% and 95% limits.

        Parameters
        ----------
        level : str, optional
            Keep the nodes of this level. By default all.
        scenarios : sequence of str, optional
            By default all that were forecast.
        """
        blocks = {
            (measure, scenario): {"value": made.values[scenario], **made.limits(scenario)}
            for measure, made in self.measures.items()
            for scenario in choose(scenarios, self.scenarios, "scenario")
        }
        return self._long(blocks, level)

    def annual(self, level: str | None = None, scenarios: Sequence[str] | None = None) -> pd.DataFrame:
        """The years: level, node, measure, year, scenario, value, growth_pct, median, plan and the limits.

        `value` is the total of the year's energy or the highest of its monthly peaks, published months
        included. `median`, `plan` and the limits describe the distribution of that total or maximum.
        `growth_pct` is that of a total's `value` and of a maximum's `median`.

        Parameters
        ----------
        level : str, optional
            Keep the nodes of this level. By default all.
        scenarios : sequence of str, optional
            By default all that were forecast.
        """
        blocks = {
            (measure, scenario): self._annual(measure, scenario)
            for measure in self.measures
            for scenario in choose(scenarios, self.scenarios, "scenario")
        }
        return self._long(blocks, level).drop(columns="probability")

    @cached_property
    def annual_history(self) -> pd.DataFrame:
        """Each node's whole past years: level, node, measure, year and value."""
        blocks = {(measure, ""): {"value": made.past_years()} for measure, made in self.measures.items()}
        return self._long(blocks, None).drop(columns="scenario")

    def overloads(self, scenario: str | None = None, level: str | None = None) -> pd.DataFrame:
        """The chance that a year's highest peak passes capacity: level, node, capacity, year, probability.

        Nodes with no capacity have no rows.

        Parameters
        ----------
        scenario : str, optional
            By default the planning scenario.
        level : str, optional
            Keep the nodes of this level. By default all.
        """
        [scenario] = choose([scenario or self.scenario], self.scenarios, "scenario")
        if PEAK not in self.measures:
            raise NotEnoughDataError(
                "Overloads need the network's peaks. Import hourly figures, or monthly ones with "
                "`newsforecast import network FILE --by COLUMN --peak COLUMN`.",
                "Las sobrecargas requieren las puntas de la red. Importe cifras horarias, o mensuales con "
                "`newsforecast import network ARCHIVO --by COLUMNA --peak COLUMNA`.",
            )
        chances = self._annual(PEAK, scenario)["probability"]
        block = {"probability": chances, "capacity": 0 * chances + self.nodes["capacity"].to_numpy()}
        return self._long({(PEAK, scenario): block}, level)[[*NODE, "capacity", "year", "probability"]]

    def _annual(self, measure: str, scenario: str) -> dict[str, pd.DataFrame]:
        if (measure, scenario) not in self._years:
            made, shares = self.measures[measure], {"median": 0.5, "plan": self.plan_quantile, **LIMITS}
            years, capacity = made.years(scenario), self.nodes["capacity"].to_numpy()
            found, chances = made.distribution(scenario, list(shares.values()), capacity, self.seed)
            tables = {
                name: pd.DataFrame(values, years.index, years.columns)
                for name, values in zip([*shares, "probability"], [*found, chances], strict=True)
            }
            central = tables["median"] if made.is_peak else years
            before = pd.concat([made.past_years(), central]).reindex(years.index - 1).to_numpy()
            growth = 100 * (central / np.where(before > 0, before, np.nan) - 1)
            self._years[measure, scenario] = {"value": years, "growth_pct": growth, **tables}
        return self._years[measure, scenario]

    def _long(
        self, blocks: Mapping[tuple[str, str], Mapping[str, pd.DataFrame]], level: str | None
    ) -> pd.DataFrame:
        """Tables by measure and scenario as one, node by node. A row is kept if its first figure is known."""
        levels = choose(level, list(self.hierarchy), "level")
        wanted = self.nodes["level"].isin(levels).to_numpy()
        measures, scenarios = (
            pd.CategoricalDtype(dict.fromkeys(names)) for names in zip(*blocks, strict=True)
        )
        parts = []
        for (measure, scenario), tables in blocks.items():
            first = next(iter(tables.values()))
            rows, columns = np.nonzero(first.notna().to_numpy() & wanted)
            labels = {
                "measure": pd.Categorical([measure], dtype=measures).repeat(len(rows)),
                first.index.name: first.index[rows],
                "scenario": pd.Categorical([scenario], dtype=scenarios).repeat(len(rows)),
            }
            figures = {name: table.to_numpy()[rows, columns] for name, table in tables.items()}
            parts.append(pd.DataFrame({**labels, **figures}, index=columns))
        table = pd.concat(parts).sort_index(kind="stable")
        names = self.nodes[NODE].astype("category").take(table.index)
        return pd.concat([names.reset_index(drop=True), table.reset_index(drop=True)], axis="columns")


def choose(asked: Sequence[str] | None, known: Sequence[str], what: str) -> list[str]:
    """The names asked for, each once, or else all that are known."""
    names = list(dict.fromkeys([asked] if isinstance(asked, str) else asked or known))
    for name in names:
        if name not in known:
            raise InputError(
                f"There is no {what} {name!r}. Choose from: {', '.join(known)}.",
                f"No existe el {CHOICES_ES[what]} {name!r}. Elija entre: {', '.join(known)}.",
            )
    return names

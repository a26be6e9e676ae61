"""The network as templates/network.js reads it. Figures travel as arrays of float32, a row for each node."""

import base64
from typing import Any

import numpy as np
import pandas as pd

from newsforecast.core.escaping import json_ready
from newsforecast.core.network import TOTAL
from newsforecast.report.network import RANKING_COLUMNS, NetworkTables
from newsforecast.report.wording import Wording, catalogue

YEARS_OF_HISTORY = 12
YEAR_COLUMNS = ["central", "lower_95", "upper_95", "plan"]


def network_data(tables: NetworkTables, words: Wording) -> dict[str, Any]:
    forecast = tables.forecast
    levels = list(forecast.hierarchy)
    years = sorted(set(tables.annual["year"].tolist()))
    past_years = sorted(set(forecast.annual_history["year"].tolist()))[-YEARS_OF_HISTORY:]
    measures = sorted(forecast.measures, key=lambda measure: measure != tables.lead_measure)

    def chances(scenario: str) -> pd.DataFrame:
        found = tables.overloads.get(scenario, tables.annual[:0].assign(probability=0.0))
        return tables.by_year(found, "probability").reindex(columns=years)

    def figures(measure: str, scenario: str) -> dict[str, str]:
        rows = tables.years_of(measure, scenario)
        return {name: _packed(tables.by_year(rows, name).reindex(columns=years)) for name in YEAR_COLUMNS}

    return json_ready(
        {
            "levels": [words.level(level) for level in levels],
            "nodes": [
                {"level": levels.index(level), "name": words.node(level, node), "capacity": size, "in": above}
                for (level, node, size), above in zip(
                    forecast.nodes[["level", "node", "capacity"]].to_numpy(object),
                    _ancestors(tables),
                    strict=True,
                )
            ],
            "years": years,
            "pastYears": past_years,
            "measures": [
                {
                    "name": measure,
                    "title": words(f"outlook.{measure}"),
                    "unit": forecast.units.get(measure, ""),
                    "observed": _packed(tables.observed(measure).reindex(columns=past_years)),
                }
                for measure in measures
            ],
            "scenarios": [
                {
                    "name": scenario,
                    "label": words.name("scenario", scenario),
                    "ranking": _packed(tables.rankings[scenario][RANKING_COLUMNS]),
                    "chances": _packed(chances(scenario)),
                    "measures": [figures(measure, scenario) for measure in measures],
                }
                for scenario in forecast.scenarios
            ],
            "words": catalogue(words.language)["explorer"],
        }
    )


def _ancestors(tables: NetworkTables) -> list[list[int]]:
    """For each node, the positions of the nodes of higher levels that hold all its leaves."""
    hierarchy, nodes = tables.forecast.hierarchy, tables.forecast.nodes
    position = {key: at for at, key in enumerate(zip(nodes["level"], nodes["node"], strict=True))}
    found: list[list[int]] = [[] for _ in position]
    for depth, level in enumerate(hierarchy):
        for above in hierarchy.columns[:depth].drop(TOTAL, errors="ignore"):
            pairs = hierarchy[[level, above]].drop_duplicates().drop_duplicates(level, keep=False)
            for node, holder in pairs.itertuples(index=False):
                found[position[level, node]].append(position[above, holder])
    return found


def _packed(table: pd.DataFrame) -> str:
    return base64.b64encode(np.ascontiguousarray(table.to_numpy(float), dtype="<f4").tobytes()).decode()

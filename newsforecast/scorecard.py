"""The scores that hourly load and river inflow share."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from newsforecast.metrics import coverages, error_measures


def score(forecasts: pd.DataFrame) -> dict[str, float]:
    """Errors and coverage of a table with `actual`, `value` and the LIMITS.

    `bias` is total forecast over total outcome, less one, in per cent: above zero, forecasts ran high.
    """
    actual = forecasts["actual"]
    total = actual.sum()
    return {
        **error_measures(actual, forecasts["value"]),
        "bias": 100 * (forecasts["value"].sum() / total - 1) if total else float("nan"),
        **coverages(forecasts),
    }


def mape_by(forecasts: pd.DataFrame, groups: pd.Series) -> dict[Any, float]:
    return {
        key: error_measures(rows["actual"], rows["value"])["mape"] for key, rows in forecasts.groupby(groups)
    }


def score_table(models: Mapping[str, Mapping[str, Any]], extra: Sequence[str]) -> pd.DataFrame:
    """A row for each model, with the scores that fit in a terminal."""
    table = pd.DataFrame.from_dict(dict(models), orient="index").rename_axis("model")
    return table.reindex(columns=["mape", "bias", "mae", "coverage_80", "coverage_95", *extra]).reset_index()

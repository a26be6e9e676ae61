"""Each named model through the commands."""

import io
import json

import numpy as np
import pandas as pd
import pytest

from newsforecast.demand.models.registry import MODELS
from tests.demand.models.simulated import demand_and_drivers

DEMAND, DRIVERS = demand_and_drivers(40)


@pytest.fixture(autouse=True)
def stored(workspace):
    for name, values in {"energy": DEMAND, "peak": DEMAND / 0.6, "imacec": DRIVERS["activity"]}.items():
        workspace.put_series(name, values)


@pytest.mark.parametrize("model", MODELS)
def test_forecast_takes_the_model(cli, model):
    table = pd.read_csv(io.StringIO(cli("forecast", "peak", "--model", model).stdout))
    ordered = table[["lower_95", "lower_80", "value", "upper_80", "upper_95"]].to_numpy()
    assert table.groupby("scenario").size().to_dict() == {"trend": 60, "low": 60, "high": 60}
    assert np.isfinite(ordered).all()
    assert (np.diff(ordered) >= 0).all()


def test_backtest_scores_them_all_side_by_side(cli):
    flags = [f"--model={model}" for model in MODELS]
    models = json.loads(cli("backtest", "energy", "--origins", "2007-12", *flags, "--json").stdout)["models"]
    assert list(models) == list(MODELS)
    assert models["naive"]["mae"] == pytest.approx((DEMAND[36:] - DEMAND["2007-12"]).abs().mean())


@pytest.mark.parametrize(("model", "tolerance"), [("ols", 1e-6), ("default", 0.04)])
def test_an_annual_series_is_taken(cli, workspace, model, tolerance):
    growing = 100 * 1.03 ** np.arange(20)
    workspace.put_series("sales", pd.Series(growing[:15], pd.period_range("1980", periods=15, freq="Y")))
    output = cli("forecast", "sales", "--model", model, "--as-of", "1994-12").stdout
    table = pd.read_csv(io.StringIO(output))
    assert table["month"].tolist() == list(range(1995, 2000))
    np.testing.assert_allclose(table["value"], growing[15:], rtol=tolerance)

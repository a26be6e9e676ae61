"""The default's accuracy on real data may not slip behind the best automatic forecaster's."""

import numpy as np
import pytest

from benchmarks.real_data import BRAZIL_SECTORS, brazil
from benchmarks.stages import backtest_series
from newsforecast.core.snapshot import Snapshot
from newsforecast.corpora.ine import generation
from newsforecast.demand.options import DemandOptions
from newsforecast.imacec.backtest import backtest_paths
from tests.demand.planning import decembers, outlook_of


def scores(snapshot, name, origins, horizon=60):
    result = backtest_series(snapshot, name, origins, ["default"], DemandOptions(horizon=horizon), 1)
    return result.summary["models"]["default"]


@pytest.mark.parametrize(
    ("name", "years", "most"), [("energy", (2010, 2020), 2.15), ("peak", (2012, 2019), 2.15)]
)
def test_chile_five_years_ahead(chile, name, years, most):
    measured = scores(chile, name, decembers(*years))
    assert measured["mape"] <= most
    assert 0.88 <= measured["coverage_95"] <= 0.99


def test_brazils_sectors_five_years_ahead(data):
    assert (
        np.mean([scores(brazil(data), name, decembers(2010, 2020))["mape"] for name in BRAZIL_SECTORS]) < 6.3
    )


def test_the_ine_table_one_month_ahead():
    origins = list(generation()["2010-12":"2011-11"].index)
    assert scores(Snapshot(series={"ine": generation()}), "ine", origins, horizon=1)["mse"] < 15_188


def test_chiles_paths_five_years_ahead(chile):
    paths = backtest_paths(chile, decembers(2010, 2020), [], 60).summary["models"]
    assert paths["survey"]["mape"] == pytest.approx(4.9, abs=0.05)
    assert paths["adjusted"]["mape"] <= paths["survey"]["mape"] + 0.1
    assert paths["blended"]["mape"] <= 4


def test_chiles_energy_answers_to_imacec(chile):
    assert 0.4 < outlook_of(chile.as_of("2023-05")).sensitivities("energy")[0].change_pct < 1.2

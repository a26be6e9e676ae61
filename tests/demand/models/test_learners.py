"""The perceptron, the recurrent network and the SVR."""

import numpy as np
import pytest
import torch

from benchmarks.demand import Case, origins
from benchmarks.named_models import score
from newsforecast.core.snapshot import Snapshot
from newsforecast.corpora.ine import generation
from newsforecast.demand.models import neural, support_vectors
from newsforecast.errors import ModelError
from tests.demand.models.simulated import demand_and_drivers, fit, mape

DEMAND, DRIVERS = demand_and_drivers()
PAST, FUTURE = DEMAND[:96], DRIVERS[96:]


def test_mlp_does_as_well_on_chiles_energy_as_the_study(chile):
    assert score(Case(chile, "energy", origins("2010-12", "2020-12")), "mlp") <= 2.78


def test_rnn_beats_the_studys_best_network_on_the_ine_table():
    ine = Snapshot(series={"generation": generation()})
    assert score(Case(ine, "generation", origins("2010-12", "2011-11", 1), 1, "mse"), "rnn") < 47_804


@pytest.mark.parametrize("name", ["mlp", "rnn:lags=3"])
def test_another_seed_moves_the_forecast_but_little(name):
    first, second = (fit(name, PAST, DRIVERS, seed).predict(FUTURE) for seed in (1, 2))
    assert 0 < mape(first, second) < 1


@pytest.mark.parametrize(
    "name", ["mlp:units=6,activation=logistic", "rnn:lags=4", "svr:kernel=linear", "svr:kernel=cubic"]
)
def test_each_variant_learns_the_drivers(name):
    assert mape(DEMAND, fit(name, PAST, DRIVERS).predict(FUTURE)) < 2


def test_a_recurrent_network_reads_just_its_own_window():
    stack = neural.ElmanNetworks(features=6, windows=[3, 6])
    weights = stack.initial_weights(torch.Generator().manual_seed(0))
    outputs = stack.forward(weights, torch.cat([torch.zeros(1, 6), torch.eye(6)]))
    moved = (outputs[:, 1:] - outputs[:, :1]).abs() > 1e-7
    assert moved.tolist() == [[False] * 3 + [True] * 3, [True] * 6]


def test_svr_searches_only_what_is_not_given():
    found = fit("svr:c=3", PAST, DRIVERS).parameters_
    assert found["c"] == 3
    assert found["epsilon"] in support_vectors.EPSILON_GRID


def test_an_svr_that_does_not_converge_says_so(monkeypatch):
    monkeypatch.setattr(support_vectors, "MOST_ITERATIONS", 1)
    with pytest.raises(ModelError, match="did not converge"):
        fit("svr", PAST, DRIVERS)


def test_a_network_that_does_not_converge_says_so(monkeypatch):
    monkeypatch.setattr(neural.Perceptrons, "initial_weights", diverged(neural.Perceptrons.initial_weights))
    with pytest.raises(ModelError, match="did not converge"):
        fit("mlp", PAST, DRIVERS)


def diverged(draw):
    return lambda *arguments: draw(*arguments) * np.nan

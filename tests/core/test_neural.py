import numpy as np
import pytest
import torch

from newsforecast.core.neural import Perceptrons, RangeScaler, Training, draw_weights, train, unpack

OPTIMISERS = ("rprop", "lbfgs")
INPUTS = np.random.default_rng(0).uniform(-1, 1, (80, 2))
CURVE = INPUTS[:, 0] ** 2 + 0.5 * INPUTS[:, 1]


@pytest.mark.parametrize("activation", ["tanh", "logistic"])
@pytest.mark.parametrize("optimiser", OPTIMISERS)
def test_every_optimiser_learns_a_curve_that_no_line_fits(optimiser, activation):
    training = Training(optimiser, epochs=400, learning_rate=0.05)
    stack = train(Perceptrons(2, [4, 6], activation), INPUTS, CURVE, training, seed=1)
    assert np.mean((stack.predict(INPUTS) - CURVE) ** 2, axis=1).max() < 0.01  # a line leaves 0.09


@pytest.mark.parametrize("optimiser", OPTIMISERS)
def test_a_network_is_untouched_by_what_its_neighbours_learn(optimiser):
    training = Training(optimiser, epochs=80, validation=0.2, patience=5)
    first, second = (
        train(Perceptrons(2, [3, 3]), INPUTS, [CURVE, other], training, seed=1).predict(INPUTS)
        for other in (CURVE, np.sin(9 * CURVE))
    )
    assert np.array_equal(first[0], second[0])
    assert not np.allclose(first[1], second[1])


def test_masked_samples_and_missing_targets_are_ignored():
    mask = np.arange(len(CURVE)) % 4 > 0
    stack, training = Perceptrons(2, [3]), Training(epochs=30)
    masked = train(stack, INPUTS, np.where(mask, CURVE, 99.0), training, 1, mask)
    missing = train(stack, INPUTS, np.where(mask, CURVE, np.nan), training, 1)
    assert np.array_equal(masked.predict(INPUTS), missing.predict(INPUTS))


def test_early_stopping_judges_by_the_last_samples():
    targets = np.where(np.arange(80) < 64, 3.0, 1.5)
    training = Training("rprop", learning_rate=0.005, validation=0.2)
    stack = train(Perceptrons(1, [3]), np.zeros((80, 1)), targets, training, seed=1)
    assert stack.predict([[0.0]])[0, 0] == pytest.approx(1.5, abs=0.2)


def test_weight_decay_flattens_the_fit():
    stack = train(Perceptrons(2, [4]), INPUTS, CURVE, Training("lbfgs", 60, weight_decay=1.0), seed=1)
    assert np.ptp(stack.predict(INPUTS)) < 0.01


def test_a_narrow_network_does_not_use_the_units_of_a_wide_one():
    stack = train(Perceptrons(2, [1, 6]), INPUTS, CURVE, Training("lbfgs", 150), seed=1)
    narrow, wide = np.mean((stack.predict(INPUTS) - CURVE) ** 2, axis=1)
    assert narrow > 10 * wide


def test_the_seed_decides_the_result_and_global_state_is_left_alone():
    state = torch.get_rng_state()
    first, again, other = (
        train(Perceptrons(2, [3]), INPUTS, CURVE, Training(epochs=5), seed).weights for seed in (1, 1, 2)
    )
    assert torch.equal(first, again)
    assert not torch.equal(first, other)
    assert torch.equal(state, torch.get_rng_state())


def test_lbfgs_reaches_least_squares_on_another_architecture():
    class Lines:
        def initial_weights(self, generator):
            return draw_weights(2, [(2, 1)], generator)

        def forward(self, weights, inputs):
            return (inputs @ unpack(weights, [(2, 1)])[0]).squeeze(2)

    stack = train(Lines(), INPUTS, CURVE, Training("lbfgs", 15), seed=1)
    assert np.allclose(stack.weights, np.linalg.lstsq(INPUTS, CURVE)[0], atol=1e-3)


def test_scaling_is_undone_and_a_constant_column_becomes_zero():
    values = np.array([[1.0, 7.0], [5.0, 7.0], [np.nan, 7.0]])
    scaler = RangeScaler.fit(values)
    assert np.allclose(scaler.scale(values[:2]), [[-0.6, 0], [0.6, 0]])
    assert np.allclose(scaler.unscale(scaler.scale(values)), values, equal_nan=True)

import numpy as np
import pytest
from statsmodels.api import OLS, add_constant

from newsforecast.demand.models.stepwise import select_inputs


def tangled(seed):
    """Ten correlated inputs, of which the first three matter."""
    random = np.random.default_rng(seed)
    inputs = random.normal(size=(60, 10)) + random.normal(size=(60, 3)) @ random.normal(size=(3, 10))
    return inputs, inputs[:, :3].sum(axis=1) + random.normal(0, 2, 60)


def p_values(inputs, target, columns):
    return OLS(target, add_constant(inputs[:, columns])).fit().pvalues[1:]


def backward_only(inputs, target):
    kept = list(range(inputs.shape[1]))
    while (values := p_values(inputs, target, kept)).max() > 0.10:
        kept.pop(values.argmax())
    return kept


@pytest.mark.parametrize("seed", range(12))
def test_what_stays_is_significant_and_what_is_out_would_not_be(seed):
    inputs, target = tangled(seed)
    kept = select_inputs(inputs, target)
    assert p_values(inputs, target, kept).max() <= 0.10
    for column in set(range(10)) - set(kept):
        assert p_values(inputs, target, [*kept, column])[-1] >= 0.10


def test_an_input_that_left_can_return():
    cases = map(tangled, range(60))
    assert any(set(select_inputs(*case)) - set(backward_only(*case)) for case in cases)


def test_a_forced_input_stays_however_useless():
    inputs, target = tangled(0)
    useless = max(set(range(10)) - set(select_inputs(inputs, target)))
    assert useless in select_inputs(inputs, target, forced=[useless])


def test_of_two_equal_inputs_the_forced_one_stays_and_a_constant_never_does():
    inputs, target = tangled(0)
    repeated = np.column_stack([inputs[:, 0], 3 * inputs[:, 0], np.ones(60)])
    assert select_inputs(repeated, inputs[:, 0] + 0.1 * target, forced=[1]) == [1]

import pytest

from newsforecast.demand.models.registry import make_model
from newsforecast.demand.options import DemandOptions
from newsforecast.errors import InputError


def make(name):
    return make_model(name, DemandOptions(), seed=7)


def test_a_name_carries_parameters():
    holt, sarima = make("holt: alpha=0.3, beta=0.1"), make("sarima:order=0,1,1,seasonal_order=(1,0,0)")
    assert (holt.alpha, holt.beta) == (0.3, 0.1)
    assert (sarima.order, sarima.seasonal_order) == ((0, 1, 1), (1, 0, 0))


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("arima", "no model 'arima'. Choose from: default, ols"),
        ("naive:order=3", "takes no parameters"),
        ("ses:beta=0.1", "from: alpha"),
        ("ses:0.1", "ses:NAME=VALUE"),
        ("ses:alpha=0.1,alpha=0.2", "each name once"),
        ("ses:alpha=2", "less than or equal to 1"),
        ("ses:alpha=nan", "alpha='nan'"),
        ("ses:alpha=0,5", "valid number"),
        ("sarima:order=1,1", "three whole numbers"),
        ("decomposition:trend=cubic", "'linear' or 'exponential'"),
    ],
)
def test_a_mistake_in_a_name_says_what_would_do(name, message):
    with pytest.raises(InputError, match=message):
        make(name)

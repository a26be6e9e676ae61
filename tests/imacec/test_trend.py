import numpy as np
import pytest

from newsforecast.imacec.projection import Projector
from newsforecast.imacec.trend import PRIOR_RATE, fit_trend, trend_growth
from tests.imacec.economies import index


def test_noisy_growth_is_shrunk_towards_the_prior_and_damped():
    steady, erratic = fit_trend(np.full(12, 6.0)), fit_trend(np.array([1.0, 11.0] * 6))
    assert steady.damped_rate == pytest.approx(6)
    assert PRIOR_RATE < erratic.damped_rate < erratic.rate < 5


def test_recent_years_weigh_more():
    slowing = np.linspace(5, 3, 12)
    assert fit_trend(slowing).rate < 3.9 < 4.1 < fit_trend(slowing[::-1]).rate


@pytest.mark.parametrize("last", ["2019-11", "2019-12", "2020-01", "2020-07"])
@pytest.mark.parametrize("rate", [-15, 0, 3, 7])
def test_a_steady_economy_goes_on_as_it_was(last, rate):
    growth = trend_growth(Projector(index(last, growth_pct=rate), 2024))
    assert list(growth.values()) == pytest.approx([rate] * len(growth), abs=1e-9)

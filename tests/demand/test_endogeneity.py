import numpy as np
import pandas as pd
import pytest

from benchmarks.diagnose import economy, verdicts
from newsforecast.demand.endogeneity import endogeneity_tests
from newsforecast.errors import NewsforecastError
from tests.demand.test_statistics import noise

MONTHS = pd.period_range("2003-01", periods=240, freq="M")


def index(steps):
    """A level with trend and seasons that moves by `steps` per cent."""
    seasons = 0.05 * np.cos(np.pi * np.arange(len(steps)) / 6)
    return pd.Series(100 * np.exp(np.cumsum(0.002 + steps / 100) + seasons), MONTHS)


@pytest.mark.parametrize("case", [{"momentum": 0.6}, {"noise": 1.5}])
def test_unrelated_series_seldom_raise_an_alarm(case):
    assert (verdicts(economy(**case), 40)["effect"] <= 0.15).all()


def test_granger_tells_which_series_leads():
    shares = verdicts(economy(lead=0.5), 15)["effect"]
    assert shares["granger_activity_to_demand"] > 0.9 and shares["granger_demand_to_activity"] <= 0.2


def test_hausman_tells_shared_shocks_from_a_true_effect():
    shared, causal = (
        verdicts(economy(momentum=0.6, **case), 15).loc["hausman", "effect"]
        for case in ({"shared": 0.9}, {"slope": 0.8})
    )
    assert shared > 0.7 and causal <= 0.2


@pytest.mark.parametrize("noise", [0, 1.5])
def test_hausman_claims_nothing_of_random_walks_which_have_no_instruments(noise):
    assert verdicts(economy(shared=0.9, noise=noise), 15).loc["hausman", "inconclusive"] == 1


@pytest.mark.parametrize(
    ("demand", "cause"),
    [
        (index(noise(1))[:59], "need 60 months"),
        (index(noise(1)).drop(pd.Period("2010-02")), "lacks 2010-02"),
        (index(noise(1)) - 110, "positive"),
        (2 * index(noise(0)), "move apart"),
        (index(np.zeros(240)), "fixed pattern"),
    ],
)
def test_series_that_cannot_bear_the_tests_are_refused(demand, cause):
    with pytest.raises(NewsforecastError, match=cause):
        endogeneity_tests(demand, index(noise(0)))

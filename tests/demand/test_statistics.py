import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter
from statsmodels.stats.diagnostic import acorr_ljungbox

from newsforecast.demand.statistics import autocorrelations, endogeneity_tests, lag_findings, residual_tests
from newsforecast.errors import NewsforecastError

MONTHS = pd.period_range("2003-01", periods=240, freq="M")


def noise(seed, count=240):
    return np.random.default_rng(seed).normal(size=count)


def by_test(findings):
    return {finding.test: finding for finding in findings}


def index(steps):
    """A level with trend and seasons that moves by `steps` per cent."""
    seasons = 0.05 * np.cos(np.pi * np.arange(len(steps)) / 6)
    return pd.Series(100 * np.exp(np.cumsum(0.002 + steps / 100) + seasons), MONTHS)


@pytest.mark.parametrize(("order", "rises", "word"), [(1, 10, "grow over"), (-1, 0, "shrink over")])
def test_cox_stuart_is_a_sign_test_on_the_sizes_of_errors(order, rises, word):
    errors = pd.Series(np.arange(1, 22)[::order] * np.sign(noise(0, 21)))
    finding = by_test(residual_tests(errors))["cox_stuart"]
    assert (finding.statistic, finding.p_value) == (rises, pytest.approx(2 / 2**10))
    assert word in finding.meaning


def test_errors_that_are_noise_raise_about_one_alarm_in_twenty():
    findings = [each for seed in range(100) for each in residual_tests(pd.Series(noise(seed, 60)))]
    assert 0.02 < np.mean([not each.meaning.startswith("No sign") for each in findings]) < 0.09


def test_an_echo_is_found_at_its_lag():
    errors = pd.Series(lfilter([1], [1, 0, 0, -0.7], noise(0)))
    correlations, finding = autocorrelations(errors), by_test(residual_tests(errors))["autocorrelation"]
    assert correlations.index.tolist() == list(range(1, 13))
    assert correlations.loc[6].tolist() == pytest.approx([0.49, 0], abs=0.15)
    assert finding.statistic == pytest.approx(acorr_ljungbox(errors, [12])["lb_stat"].item())
    assert "at lag 3" in finding.meaning
    lags = by_test(lag_findings(correlations, len(errors)))
    assert lags["autocorrelation_lag3"].meaning == "Errors 3 apart tend to go the same way."


@pytest.mark.parametrize("errors", [noise(0, 11), np.ones(40), 1e-13 * noise(0)])
def test_too_few_or_equal_errors_are_refused(errors):
    with pytest.raises(NewsforecastError, match="12 errors that are not all equal"):
        residual_tests(pd.Series(errors))


def test_granger_tells_which_series_leads():
    found = by_test(endogeneity_tests(index(0.8 * np.roll(noise(0), 1) + noise(1)), index(noise(0))))
    assert found["granger_activity_to_demand"].meaning.startswith("Past activity helps to predict demand")
    assert found["granger_demand_to_activity"].meaning.startswith("No sign")


def test_shared_trend_and_seasons_alone_seldom_raise_an_alarm():
    pairs = [(index(noise(seed)), index(noise(seed + 100))) for seed in range(25)]
    alarms = [each.p_value < 0.05 for pair in pairs for each in endogeneity_tests(*pair)]
    assert np.mean(alarms) < 0.15


@pytest.mark.parametrize(("shared", "verdict"), [(0, "No sign"), (1, "Activity and demand share shocks")])
def test_hausman_finds_shocks_that_both_series_share(shared, verdict):
    shocks = np.exp(0.02 * noise(2))
    activity = index(noise(0)) * shocks**shared
    assert by_test(endogeneity_tests(activity**0.8 * shocks, activity))["hausman"].meaning.startswith(verdict)


def test_hausman_is_inconclusive_when_its_instruments_are_weak():
    activity = pd.Series(100 + noise(0), MONTHS)
    assert by_test(endogeneity_tests(index(noise(1)), activity))["hausman"].meaning.startswith("Inconclusive")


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

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter
from statsmodels.stats.diagnostic import acorr_ljungbox

from benchmarks.diagnose import ERRORS, verdicts
from newsforecast.demand.statistics import autocorrelations, lag_findings, residual_tests
from newsforecast.errors import NewsforecastError


def noise(seed, count=240):
    return np.random.default_rng(seed).normal(size=count)


def by_test(findings):
    return {finding.test: finding for finding in findings}


@pytest.mark.parametrize(("order", "rises", "word"), [(1, 10, "grow over"), (-1, 0, "shrink over")])
def test_cox_stuart_is_a_sign_test_on_the_sizes_of_errors(order, rises, word):
    errors = pd.Series(np.arange(1, 22)[::order] * np.sign(noise(0, 21)))
    finding = by_test(residual_tests(errors))["cox_stuart"]
    assert (finding.statistic, finding.p_value) == (rises, pytest.approx(2 / 2**10))
    assert word in finding.meaning


def test_errors_that_are_noise_raise_about_one_alarm_in_twenty():
    assert verdicts(ERRORS["noise"], 120)["effect"].between(0.005, 0.12).all()


@pytest.mark.parametrize(
    ("case", "tests"),
    [
        ("size grows fivefold", ["cox_stuart"]),
        ("correlation 0.5 at lag 1", ["autocorrelation", "partial_autocorrelation", "single_lag"]),
        ("correlation 0.6 at lag 12", ["autocorrelation", "partial_autocorrelation", "single_lag"]),
    ],
)
def test_each_test_usually_finds_what_it_is_for(case, tests):
    assert (verdicts(ERRORS[case], 40).loc[tests, "effect"] > 0.6).all()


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

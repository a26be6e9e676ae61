from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from newsforecast.scoring.intervals import fit_error_model, fit_panel_error_model
from newsforecast.scoring.measures import LIMITS, coverage
from newsforecast.scoring.variances import Prior
from tests.demand.models.simulated import monthly


def naive_error_model(history):
    """From the errors of the last value, carried five years from every sixth month."""
    past = [
        pd.DataFrame({"forecast": history.iloc[start - 1], "actual": history[start : start + 60]})
        for start in range(36, len(history), 6)
    ]
    return fit_error_model(history, past)


def carried(history, months=60):
    return pd.Series(history.iloc[-1], pd.period_range(history.index[-1] + 1, periods=months))


def wander(seed, step=0.01, months=240):
    return monthly(100 * np.exp(np.random.default_rng(seed).normal(0, step, months).cumsum()))


HISTORY = wander(0)
ERROR_MODEL = naive_error_model(HISTORY)


def test_limits_cover_random_walks_about_as_often_as_they_say():
    tables = []
    for seed in range(60):
        walk = wander(seed, months=300)
        tables.append(naive_error_model(walk[:240]).limits(carried(walk[:240])).assign(actual=walk))
    table = pd.concat(tables)
    assert coverage(table["actual"], table["lower_80"], table["upper_80"]) == pytest.approx(0.8, abs=0.08)
    assert coverage(table["actual"], table["lower_95"], table["upper_95"]) == pytest.approx(0.95, abs=0.04)


def test_limits_nest_and_widen_with_every_month():
    limits = ERROR_MODEL.limits(carried(HISTORY, 120))
    assert list(limits) == list(LIMITS)
    assert (np.diff(limits[["lower_95", "lower_80", "upper_80", "upper_95"]], axis=1) > 0).all()
    assert (np.diff(limits["upper_95"] - limits["lower_95"]) > 0).all()


def test_larger_past_errors_give_wider_limits_on_the_same_history():
    def width(error):
        past = [pd.DataFrame({"actual": HISTORY[start : start + 60]}) for start in range(60, 240, 6)]
        error_model = fit_error_model(
            HISTORY, [table.assign(forecast=table["actual"] * (1 + error)) for table in past]
        )
        limits = error_model.limits(carried(HISTORY))
        return limits["upper_95"] - limits["lower_95"]

    assert (width(0.2) > 2 * width(0.02)).all()


def test_drawn_futures_have_the_distribution_of_the_limits():
    forecast = carried(HISTORY)
    drawn = np.quantile(ERROR_MODEL.draws(forecast, seed=1), [0.1, 0.9, 0.025, 0.975], axis=1).T
    values = forecast.to_numpy()[:, None]
    np.testing.assert_allclose(drawn - values, ERROR_MODEL.limits(forecast) - values, rtol=0.1)


def test_with_no_past_errors_a_shorter_history_gets_wider_limits():
    swings = monthly(100 + np.resize(np.random.default_rng(0).normal(0, 2, 24), 240))
    short, long = (fit_error_model(past, []).limits(carried(swings)) for past in (swings[-24:], swings))
    assert (short["upper_95"] > long["upper_95"]).all()


def test_only_a_series_that_has_been_negative_gets_negative_limits():
    wild = wander(1, step=0.2)
    assert naive_error_model(wild).limits(carried(wild))["lower_95"].min() == 0
    once_negative = wild.where(wild.index != "2005-01", -1)
    assert naive_error_model(once_negative).limits(carried(wild))["lower_95"].min() < 0


def test_gaps_in_the_history_hardly_move_the_limits():
    past = [
        pd.DataFrame({"forecast": HISTORY.iloc[start - 1]}, HISTORY.index[start : start + 60])
        for start in range(36, 240, 6)
    ]
    gapped = HISTORY.drop(HISTORY.index[[50, 51, 52, 150, 230]])
    width = fit_error_model(gapped, past).limits(carried(HISTORY))["upper_95"] - HISTORY.iloc[-1]
    np.testing.assert_allclose(
        width, ERROR_MODEL.limits(carried(HISTORY))["upper_95"] - HISTORY.iloc[-1], rtol=0.05
    )


def test_a_recent_tenfold_spike_widens_the_limits_by_less_than_half():
    spiked = HISTORY.where(HISTORY.index != HISTORY.index[-4], 10 * HISTORY)
    widths = [
        (model.limits(carried(HISTORY))["upper_95"] - HISTORY.iloc[-1]).mean()
        for model in (naive_error_model(spiked), ERROR_MODEL)
    ]
    assert widths[0] < 1.5 * widths[1]


@pytest.fixture(scope="module")
def panel():
    """Three walks, the last of which starts late, and the error model of carrying their last values."""
    history = np.column_stack([HISTORY, wander(1, 0.03), wander(2)])
    history[:200, 2] = np.nan
    starts = range(36, 240, 6)
    return fit_panel_error_model(history, starts, [history[[start - 1] * 60] for start in starts], 12)


def test_a_series_has_the_same_error_model_in_a_panel_as_alone(panel):
    np.testing.assert_allclose(panel.terms[:, 0], ERROR_MODEL.terms)
    assert (panel.terms > 0).all()


def test_a_prior_can_tell_changes_that_last_from_those_that_pass():
    random = np.random.default_rng(0)
    walks, noise = random.normal(0, 0.01, (180, 50)).cumsum(axis=0), random.normal(0, 0.0245, (180, 50))
    history = 100 * np.exp(np.hstack([walks, noise]))  # both change by 3.5% on the year

    def ratio(prior):
        limits = fit_panel_error_model(history, [], [], 12, prior).limits(np.full((60, 100), 100.0))
        return np.divide(*(limits["upper_95"][-1] - 100).reshape(2, 50).mean(axis=1))

    assert ratio(Prior()) == pytest.approx(1, abs=0.1)
    assert ratio(Prior(even_years=3)) > 1.2


def test_a_prior_can_doubt_fast_growth_more():
    history = 100 * np.exp(np.outer(np.arange(120) / 12, [0, 0.05]))
    terms = fit_panel_error_model(history, [], [], 12, Prior(growth_error=0.01, growth_share=0.4)).terms
    np.testing.assert_allclose(np.sqrt(terms[2]), [0.01, np.hypot(0.01, 0.02)], rtol=0.05)


@pytest.mark.parametrize("heavy_tails", [False, True])
def test_a_panels_limits_and_totals_are_those_of_its_draws(panel, heavy_tails):
    panel, forecast = replace(panel, heavy_tails=heavy_tails), np.full((36, 3), 100.0)
    errors = panel.loadings(forecast) @ panel.shocks(36, 20_000, seed=1)
    margins = panel.limits(forecast)["upper_95"] - 100
    np.testing.assert_allclose(np.quantile(errors, 0.975, axis=-1), margins, rtol=0.04)
    deviation = panel.total_deviation(forecast, np.arange(36) >= 24)
    drawn = np.quantile(errors[24:].sum(axis=0), 0.975, axis=-1)
    np.testing.assert_allclose(drawn, panel.quantile(0.975) * deviation, rtol=0.04)

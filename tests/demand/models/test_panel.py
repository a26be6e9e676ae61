"""The default model on simulated series with known faults, alone and in a panel."""

import numpy as np
import pandas as pd
import pytest

from newsforecast.demand.models.panel import fit_panel

KNOWN, HORIZON = 144, 60
MONTHS = pd.period_range("2008-01", periods=KNOWN, freq="M")
TIME = np.arange(KNOWN + HORIZON)[:, None]


def simulate(count=1, growth=0.02, noise=0.01):
    errors = np.random.default_rng(0).normal(0, noise, (len(TIME), count))
    return 1000 * np.exp(growth * TIME / 12 + 0.1 * np.cos(np.pi * TIME / 6) + errors)


def fit(values, groups=(), **given):
    return fit_panel(values[:KNOWN], MONTHS, groups, **given)


def mape(values, model, column=0, **future):
    return 100 * np.abs(model.predict(HORIZON, **future)[:, column] / values[KNOWN:, column] - 1).mean()


def yearly_growth(forecast):
    return np.log(forecast[-12:].sum(axis=0) / forecast[:12].sum(axis=0)) / 4


def test_sound_series_are_not_treated():
    assert fit(simulate(50)).treatments == ()


@pytest.mark.parametrize(
    ("rows", "factor", "kind"),
    [
        (slice(60, 72), np.nan, "gap"),
        (slice(141, 144), 0, "zero"),
        (slice(100, 101), -1, "below zero"),
        (slice(100, 101), 3, "outlier"),
        (slice(143, 144), 0.3, "outlier"),
        (slice(72, None), 1.15, "step"),
        (slice(141, None), 0.7, "step"),
    ],
)
def test_a_fault_is_named_where_it_is_and_costs_little(rows, factor, kind):
    truth = simulate()
    values = truth.copy()
    values[rows] *= factor
    model = fit(values)
    assert [(each.kind, each.first) for each in model.treatments] == [(kind, MONTHS[rows.start])]
    assert mape(values if kind == "step" else truth, model) < 2


@pytest.mark.parametrize(("months", "left"), [(6, 0), (12, np.nan)])
def test_a_closed_series_is_zero_and_its_neighbour_goes_on(months, left):
    values = simulate(2)
    values[KNOWN - months :, 1] = left
    model = fit(values)
    assert [(each.series, each.kind) for each in model.treatments] == [(1, "closed")]
    assert not model.predict(HORIZON)[:, 1].any() and mape(values, model) < 2


def test_zeros_that_return_each_year_are_forecast():
    values = simulate() * (TIME % 12 < 8)
    np.testing.assert_array_equal(fit(values).predict(HORIZON) == 0, values[KNOWN:] == 0)


def test_a_net_exporter_is_forecast_below_zero():
    values = simulate(growth=0) - 1000
    np.testing.assert_allclose(fit(values).predict(HORIZON), values[KNOWN:], atol=45)


def test_a_new_series_borrows_the_growth_and_seasons_of_its_own_group():
    values = np.hstack([simulate(10, growth=0.04), 1e6 / simulate(10, growth=0)])
    values[: KNOWN - 6, 0] = np.nan
    assert mape(values, fit(values, [np.repeat([0, 1], 10)])) < 4
    assert mape(values, fit(values[:, :1])) > 10


def test_a_spike_in_a_young_network_stays_out_of_the_others_seasons():
    values = simulate(6)[:14]
    calm = fit_panel(values, MONTHS[:14]).predict(12)
    values[5, 0] *= 1000
    np.testing.assert_allclose(fit_panel(values, MONTHS[:14]).predict(12), calm, rtol=0.1)


@pytest.mark.parametrize("with_index", [False, True])
def test_growth_that_stopped_four_years_ago_is_not_resumed(with_index):
    growing = simulate(growth=0.04)
    stopped = growing * np.exp(-0.04 * np.maximum(TIME - (KNOWN - 48), 0) / 12)
    index = 100 * np.exp(0.03 * TIME[:, 0] / 12)
    past, path = (index[:KNOWN], index[KNOWN:]) if with_index else (None, None)
    assert yearly_growth(fit(growing, activity=past).predict(HORIZON, path)) > 0.03
    assert abs(yearly_growth(fit(stopped, activity=past).predict(HORIZON, path))) < 0.01


def test_a_recession_is_no_step():
    index = 100 * np.exp(0.02 * TIME / 12 - 0.1 * (TIME >= 100))
    values = simulate(growth=0) * index
    assert [each.kind for each in fit(values).treatments] == ["step"]
    assert fit(values, activity=index[:KNOWN, 0]).treatments == ()


def test_neither_the_order_nor_the_units_of_the_columns_matter():
    values, groups = simulate(6, noise=0.03), np.arange(6) % 2
    units = 10.0 ** np.arange(6)
    other = fit((values * units)[:, ::-1], [groups[::-1]]).predict(HORIZON)[:, ::-1]
    np.testing.assert_allclose(other / units, fit(values, [groups]).predict(HORIZON), rtol=1e-6)

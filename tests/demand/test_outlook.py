import numpy as np
import pandas as pd
import pytest

from newsforecast.errors import ModelError
from tests.demand.planning import outlook_of, said, with_series


def assert_ordered(outlook, name):
    down, adjusted, up = (outlook.forecast(name, scenario) for scenario in ("down", "adjusted", "up"))
    assert ((down < adjusted) & (adjusted < up)).all(), outlook.known.month


def test_energy_and_peak_keep_the_order_of_the_paths(economy):
    for month in pd.period_range("2014-01", "2019-12", freq="M")[::7]:
        outlook = outlook_of(economy.as_of(month))
        assert_ordered(outlook, "energy")
        assert_ordered(outlook, "peak")


def test_chiles_energy_keeps_that_order_in_all_years_and_seasons(chile):
    figures = chile.without_headlines()
    for month in pd.period_range("2010-01", "2025-12", freq="M")[::7]:
        assert_ordered(outlook_of(figures.as_of(month)), "energy")


def test_peak_moves_month_by_month_as_forecast_energy_does(economy):
    outlook = outlook_of(economy)
    energy, peak = (
        outlook.forecast(name, "up") / outlook.forecast(name, "down") for name in ("energy", "peak")
    )
    np.testing.assert_allclose(peak, energy)


def test_peak_fails_with_energy_and_names_it(economy):
    outlook = outlook_of(with_series(economy, energy=economy.series["energy"][-2:]))
    with pytest.raises(ModelError, match=r"peak follows energy, which failed.*needs 3 values"):
        outlook.forecast("peak")


def test_peak_may_be_newer_than_energy(economy):
    late = outlook_of(with_series(economy, energy=economy.series["energy"][:-4])).forecast("peak")
    np.testing.assert_allclose(late, outlook_of(economy).forecast("peak"), rtol=0.04)


def test_the_sensitivity_to_imacec_is_near_the_simulated_elasticity(economy):
    imacec, temperature = outlook_of(economy).sensitivities("energy")
    assert (imacec.driver, imacec.unit, temperature.unit) == ("imacec", "%", "degree")
    assert imacec.change_pct == pytest.approx(0.83, abs=0.15)


def test_history_from_before_the_index_is_left_out_with_a_note(economy):
    outlook = outlook_of(with_series(economy, imacec=economy.series["imacec"]["2014-01":]))
    assert outlook.fitted("energy").history.index[0] == pd.Period("2014-01")
    assert "learns energy from 2014-01" in said(outlook.notes("energy"))


def test_an_annual_series_is_forecast_in_whole_years(economy):
    energy = economy.series["energy"]
    years = energy.groupby(energy.index.asfreq("Y")).sum()
    forecast = outlook_of(with_series(economy, energy=years), model="ols").forecast("energy")
    assert list(forecast.index.year) == [2020, 2021, 2022, 2023, 2024]
    assert forecast.iloc[0] == pytest.approx(years.iloc[-1], rel=0.06)

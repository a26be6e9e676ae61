"""The intervals and annual figures of a series that starts late, closes or holds a false zero."""

import pytest

from newsforecast.core.snapshot import Snapshot
from tests.demand.planning import forecasts_of


@pytest.fixture
def energy(economy):
    return economy.series["energy"][-60:].copy()


def made(energy):
    return forecasts_of(Snapshot(series={"energy": energy}), "energy", horizon=12)["energy"]


def test_zeros_before_a_start_change_neither_forecast_nor_limits(energy):
    energy.iloc[:42] = 0
    padded, bare = (made(each).frame[["value", "upper_95"]].to_numpy() for each in (energy, energy[42:]))
    assert padded == pytest.approx(bare, rel=0.01)


def test_nothing_is_planned_for_a_closed_series(energy):
    energy.iloc[-8:] = 0
    assert not made(energy).annual[["value", "upper_95", "plan"]].any(axis=None)


def test_a_false_zero_does_not_pass_for_growth_in_the_year_after(energy):
    sound = made(energy).annual["growth_pct"][0]
    energy.iloc[-5] = 0
    assert made(energy).annual["growth_pct"][0] == pytest.approx(sound, abs=0.5)

import numpy as np
import pandas as pd
import pytest

from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.drivers import prepare_drivers
from newsforecast.demand.options import DemandOptions
from newsforecast.errors import InputError

MONTHS = pd.period_range("2000-01", "2021-12", freq="M")
PAST, AHEAD = MONTHS[:-24], MONTHS[-24:]
SEASONS = pd.Series(15 + 6 * np.cos(np.pi * (MONTHS.month - 1) / 6), MONTHS)
PRICE = pd.Series(np.linspace(50, 80, len(PAST)), PAST)
PLAN = pd.Series(np.arange(81.0, 105.0), AHEAD)


def prepare(future=None, listed=(), **series):
    known = Snapshot(series={"energy": pd.Series(1.0, MONTHS), **series}).as_of(PAST[-1])
    return prepare_drivers(known, "energy", MONTHS, DemandOptions(drivers=listed), future)


def said(drivers):
    return " ".join(note.en for note in drivers.notes)


def test_temperature_is_its_distance_from_the_long_run_mean():
    # The half year at the start must not tilt the mean.
    frame = prepare(temperature=SEASONS[3:]).frame
    np.testing.assert_allclose(frame["temperature"], (SEASONS - 15).abs(), atol=1e-9)


def test_a_warmer_future_adds_distance_in_summer_and_takes_it_away_in_winter():
    drivers = prepare(temperature=SEASONS)
    change = (drivers.shifted("temperature", 1) - drivers.frame)["temperature"]
    assert (change["2020-01"], change["2020-07"]) == pytest.approx((1, -1))
    assert not change[PAST].any()


def test_the_middle_of_maximum_and_minimum_stands_in_for_temperature():
    levels = prepare(temperature_max=SEASONS + 7, temperature_min=SEASONS - 5).levels
    np.testing.assert_allclose(levels["temperature"], SEASONS + 1)


def test_daily_weather_is_averaged_by_month():
    days = pd.period_range("2000-01-01", "2019-12-31", freq="D")
    levels = prepare(humidity=pd.Series(days.day.astype(float), days)).levels
    assert levels["humidity"]["2019-02":"2019-04"].tolist() == [14.5, 16, 15.5]


def test_later_values_of_a_driver_are_never_read():
    stored = {"temperature": SEASONS, "price": PRICE.reindex(MONTHS).ffill()}
    changed = {name: values.mask(MONTHS.isin(AHEAD), 99) for name, values in stored.items()}
    assert prepare(**changed).frame.equals(prepare(**stored).frame)


def test_a_warming_climate_is_projected_from_its_last_three_years():
    warming = SEASONS + 0.1 * (MONTHS.year - 2000)
    np.testing.assert_allclose(
        prepare(temperature=warming).levels["temperature"][AHEAD], SEASONS[AHEAD] + 1.8
    )


def test_a_steady_climate_is_projected_from_its_last_ten_years():
    noisy = SEASONS + np.where(MONTHS.year % 2, 1, -1) * (1 + 0.01 * (MONTHS.year - 2000))
    usual = noisy[PAST][-120:].to_numpy().reshape(10, 12).mean(axis=0)
    np.testing.assert_allclose(prepare(temperature=noisy).levels["temperature"][AHEAD], np.tile(usual, 2))


def test_the_last_price_is_held_and_the_rule_is_stated():
    drivers = prepare(price=PRICE)
    assert (drivers.levels["price"][AHEAD] == 80).all()
    assert "last price is held" in said(drivers)


def test_another_driver_keeps_its_seasons_and_a_steady_trend():
    clients = SEASONS * 1.002 ** np.arange(len(MONTHS))
    np.testing.assert_allclose(prepare(listed=("clients",), clients=clients).levels["clients"], clients)


def test_a_driver_that_wanders_gets_no_trend():
    copper = pd.Series(np.where(MONTHS.year % 2, 3.0, 2.0) * 1.001 ** np.arange(len(MONTHS)), MONTHS)
    assert prepare(listed=("copper",), copper=copper).levels["copper"].iloc[-1] == pytest.approx(
        copper[PAST[-1]]
    )


def test_an_annual_driver_is_spread_over_the_months():
    population = pd.Series(100 + 12.0 * np.arange(20), pd.period_range("2000", periods=20, freq="Y"))
    levels = prepare(listed=("population",), population=population).levels["population"]
    np.testing.assert_allclose(levels[PAST], 94.5 + np.arange(len(PAST)))


@pytest.mark.parametrize(
    ("series", "note", "kept"),
    [
        ({"price": PRICE.drop(pd.Period("2010-05"))}, "price lacks 2010-05", True),
        ({"temperature": SEASONS[:"2018-06"]}, "temperature ends in 2018-06", True),
        ({"price": PRICE[-12:]}, "price covers too little", False),
    ],
)
def test_a_driver_with_holes_is_filled_or_left_out_with_a_note(series, note, kept):
    drivers = prepare(**series)
    assert note in said(drivers)
    assert (set(series) <= set(drivers.frame)) == kept
    assert drivers.frame.notna().all(axis=None)


def test_a_listed_driver_that_is_not_stored_gets_a_note():
    assert "copper has no values" in said(prepare(listed=("copper",)))


def test_a_driver_cannot_take_the_name_of_a_models_own_input():
    with pytest.raises(InputError, match=r"'trend'.*another name"):
        prepare(listed=("trend",), trend=PRICE)


@pytest.mark.parametrize(
    "plan",
    [
        PLAN[::-1],
        PLAN.to_timestamp(),
        PLAN.reindex(pd.period_range("2015-01", "2030-12", freq="M"), fill_value=1),
    ],
    ids=["newest first", "timestamps", "longer at both ends"],
)
def test_the_planners_values_are_matched_by_date_and_never_override_the_past(plan):
    drivers = prepare({"price": plan}, price=PRICE)
    assert drivers.levels["price"].tolist() == [*PRICE, *PLAN]
    assert not drivers.notes


def test_a_plan_may_also_cover_the_months_since_a_driver_ended():
    drivers = prepare({"price": pd.concat([PRICE[-6:], PLAN])}, price=PRICE[:-6])
    assert drivers.levels["price"].tolist() == [*PRICE, *PLAN]
    assert not drivers.notes


def test_planned_temperatures_are_given_in_degrees():
    frame = prepare({"temperature": pd.Series(11.0, AHEAD)}, temperature=SEASONS).frame
    np.testing.assert_allclose(frame["temperature"][AHEAD], 4)


def test_a_plan_in_another_unit_gets_a_warning():
    assert "start at 0.081 and its past ends at 80" in said(prepare({"price": PLAN / 1000}, price=PRICE))


@pytest.mark.parametrize(
    ("future", "message"),
    [
        ({"price": PLAN.drop(pd.Period("2021-03"))}, "price lack 2021-03"),
        ({"price": PLAN.mask(AHEAD == "2020-07")}, "price lack 2020-07"),
        ({"price": PLAN[:-1]}, "price lack 2021-12"),
        ({"price": PLAN.reset_index(drop=True)}, "need dates"),
        ({"price": pd.concat([PLAN, PLAN])}, "each once"),
        ({"precio": PLAN}, r"'precio', which is not a driver \(there are: price\)"),
        ({"imacec": PLAN}, "--growth"),
    ],
)
def test_a_plan_that_cannot_be_used_is_refused_with_the_cause(future, message):
    with pytest.raises(InputError, match=message):
        prepare(future, price=PRICE)

import numpy as np
import pandas as pd
import pytest

from newsforecast.errors import InputError, NotEnoughDataError
from newsforecast.hourly.forecast import day_after_gap, forecast_day
from newsforecast.hourly.options import MODEL_NAMES
from newsforecast.hourly.walk import MODELS
from tests.hourly.grid import PEAK_HOUR, simulate

LOAD, WEATHER = simulate(60)  # to 2021-04-01
ORDERED = ["lower_95", "lower_80", "value", "upper_80", "upper_95"]


def said(result):
    return " ".join(map(str, result.notes))


def test_the_command_line_offers_every_model():
    assert tuple(MODELS) == MODEL_NAMES


def test_tomorrow_has_hours_1_to_24_nested_intervals_and_its_peak():
    result = forecast_day(LOAD[:"2021-03-29"])
    assert result.date == pd.Timestamp("2021-03-30")
    assert result.hours["hour"].tolist() == list(range(1, 25))
    assert (np.diff(result.hours[ORDERED], axis=1) > 0).all()
    assert result.peak["hour"] == PEAK_HOUR
    assert result.peak["value"] == pytest.approx(LOAD["2021-03-30"].max(), rel=0.02)
    assert not result.notes


@pytest.mark.parametrize("model", MODEL_NAMES)
def test_load_from_the_day_itself_on_and_later_weather_change_nothing(model):
    day = pd.Timestamp("2021-03-05")
    spoiled = LOAD.where(LOAD.index < day, 3 * LOAD)
    cut = forecast_day(LOAD[LOAD.index < day], weather=WEATHER[:day], model=model)
    whole = forecast_day(spoiled, day, weather=WEATHER, model=model)
    pd.testing.assert_frame_equal(cut.hours, whole.hours, check_exact=True)


def test_a_holiday_follows_the_country():
    load, _ = simulate(109)  # the next day is Friday 21 May, a holiday in Chile alone
    chile, brazil = (forecast_day(load, country=country) for country in ("CL", "br"))
    assert (chile.day_type, brazil.day_type) == ("sunday_or_holiday", "weekday")
    assert chile.peak["value"] / brazil.peak["value"] == pytest.approx(np.exp(-0.2), abs=0.04)


def test_the_unit_of_load_does_not_matter():
    megawatts, gigawatts = (forecast_day(load).hours[ORDERED] for load in (LOAD, LOAD / 1000))
    assert np.allclose(megawatts, 1000 * gigawatts, rtol=1e-6)


def test_a_hotter_day_raises_the_forecast():
    load, weather = simulate(90, per_degree=0.01)
    day = weather.index[-3]
    hotter = weather.copy()
    hotter.loc[day] += 5
    usual, hot = (forecast_day(load, day, weather=table) for table in (weather, hotter))
    assert hot.peak["value"] / usual.peak["value"] == pytest.approx(1.05, abs=0.015)
    assert "taken as exact" in said(hot)


def test_without_the_days_weather_none_is_used_and_it_says_so():
    result = forecast_day(LOAD, weather=WEATHER)
    pd.testing.assert_frame_equal(result.hours, forecast_day(LOAD).hours)
    assert "no row for 2021-04-02" in said(result)
    assert result.summary["weather"] == "none"


def test_an_unfinished_last_day_is_the_one_forecast():
    result = forecast_day(LOAD[:"2021-03-30 10:00"])
    pd.testing.assert_frame_equal(result.hours, forecast_day(LOAD[:"2021-03-29"]).hours)
    assert "stops at hour 11 of 2021-03-30" in said(result)


def test_a_last_day_short_of_one_hour_counts_as_over():
    assert forecast_day(LOAD[:-1]).date == pd.Timestamp("2021-04-02")


def test_a_gap_that_ends_the_load_can_be_forecast_over_for_up_to_a_week():
    short, long = (LOAD.mask(LOAD.index >= first) for first in ("2021-03-31", "2021-03-20"))
    assert [day_after_gap(load) for load in (LOAD, short, long)] == [None, pd.Timestamp("2021-04-02"), None]
    assert forecast_day(short).date == pd.Timestamp("2021-03-31")
    over = forecast_day(short, "2021-04-02")
    assert np.allclose(over.hours["value"], forecast_day(LOAD).hours["value"], rtol=0.03)


def test_a_missing_evening_is_named():
    assert "previous evening" in said(forecast_day(LOAD[:"2021-03-30 10:00"], "2021-03-31"))


@pytest.mark.parametrize(
    ("start", "words"),
    [("2021-03-04", "25 hours, and hour 24 comes twice"), ("2021-08-06", "23 hours, and hour 1 is skipped")],
)
def test_a_day_on_which_the_clock_changes_is_named(start, words):
    assert words in said(forecast_day(simulate(30, start)[0]))


def test_a_slipped_decimal_point_does_not_spoil_the_next_days():
    slipped = LOAD.copy()
    slipped["2021-03-23 12:00"] *= 10
    clean, spoiled = (forecast_day(load, "2021-03-25").hours["value"] for load in (LOAD, slipped))
    assert np.allclose(clean, spoiled, rtol=0.03)


@pytest.mark.parametrize("model", MODEL_NAMES)
def test_a_constant_load_is_forecast_as_it_is(model):
    flat = pd.Series(7.0, LOAD.index[: 24 * 21])
    assert np.allclose(forecast_day(flat, model=model).hours[ORDERED], 7.0, rtol=0.01)


@pytest.mark.parametrize("model", MODEL_NAMES)
def test_one_stray_day_long_before_the_rest_does_no_harm(model):
    load = pd.concat([LOAD[:24].shift(-300, freq="D"), LOAD[24 : 24 * 24]])
    assert np.allclose(forecast_day(load, model=model).hours["value"], LOAD["2021-02-25"], rtol=0.2)


@pytest.mark.parametrize(
    ("load", "options", "error", "words"),
    [
        (LOAD[: 24 * 20], {}, NotEnoughDataError, "20 days of load"),
        (LOAD, {"date": "2021-04-03"}, NotEnoughDataError, "more than a day ahead"),
        (LOAD[::24], {}, InputError, "all 24 hours"),
        (LOAD - LOAD.median(), {}, InputError, "zero or negative"),
        (LOAD.reset_index(drop=True), {}, InputError, "DatetimeIndex"),
        (LOAD, {"country": "XX"}, InputError, "No holiday calendar"),
        (LOAD, {"special_days": ["03/04/2021"]}, InputError, "YYYY-MM-DD"),
        (LOAD, {"model": "oracle"}, InputError, "Choose from default"),
    ],
)
def test_what_cannot_be_forecast_is_refused_with_the_reason(load, options, error, words):
    with pytest.raises(error, match=words):
        forecast_day(load, **options)

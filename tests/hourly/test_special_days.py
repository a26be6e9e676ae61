from datetime import date

import numpy as np
import pandas as pd
import pytest

from newsforecast.hourly.backtest import backtest_days
from newsforecast.hourly.calendar import Calendar
from newsforecast.hourly.forecast import forecast_day
from newsforecast.hourly.history import History
from newsforecast.hourly.holiday_effects import EVE_SHIFT, expected_shifts
from tests.hourly.grid import simulate

LOAD, _ = simulate(900, "2021-01-01")  # to 2023-06-19
SUNDAY = -0.2  # in logs, from a working day


def quietened(days, share=1.0, load=LOAD):
    return load * np.exp(share * SUNDAY * load.index.normalize().isin(pd.DatetimeIndex(days)))


def shifts(load, country="CL", special_days=()):
    history = History.through(load.index[-1].normalize(), load, None, Calendar.of(country, special_days))
    return pd.Series(expected_shifts(history), history.days)


def error(result, load):
    return np.abs(result.hours["value"] / load[f"{result.date:%F}"].to_numpy() - 1).mean()


@pytest.mark.parametrize(
    ("days", "share"),
    [
        (["2021-03-09", "2022-03-09", "2023-03-09"], 1.0),  # a date
        (["2021-03-08", "2022-03-14", "2023-03-13"], 0.5),  # the second Monday of a month
        (["2021-03-30", "2022-03-29", "2023-03-28"], 0.5),  # the last Tuesday
        (["2021-02-16", "2022-03-01", "2023-02-21"], 1.0),  # Carnival, 47 days before Easter
        (["2021-04-01", "2022-04-14", "2023-04-06"], 0.5),  # Maundy Thursday
        (["2021-04-02", "2022-04-15", "2023-04-07"], -0.5),  # Good Friday, a holiday half kept
    ],
)
def test_a_day_that_comes_back_is_learned_and_no_other(days, share):
    found = shifts(quietened(days, share))["2023"]
    assert found[days[-1]] == pytest.approx(share, abs=0.12)
    assert found.drop(days[-1]).abs().max() < 0.2


def test_a_strike_is_not_expected_again():
    assert shifts(quietened(["2022-03-09"]))["2022":].abs().max() < 0.2


def test_a_days_own_load_and_later_load_have_no_say_in_its_shift():
    days = ["2021-03-09", "2022-03-09", "2023-03-09"]
    whole, cut = shifts(quietened(days)), shifts(quietened(days[:2])[:"2023-03-09"])
    assert whole[:"2023-03-09"].equals(cut)
    assert whole["2022-03-09"] < 0.2


def test_a_regional_holiday_is_expected_until_the_load_shows_that_it_is_not_kept():
    found = shifts(simulate(500, "2021-01-01", "ES")[0], "ES")
    assert found["2021-04-01"] > 0.5  # Maundy Thursday, kept by nearly all of Spain's regions
    assert abs(found["2022-04-14"]) < 0.1


def test_christmas_eve_starts_as_part_of_a_holiday_and_then_follows_the_load():
    found = shifts(quietened(["2020-12-24", "2021-12-24"], 0.8, simulate(460, "2020-10-01")[0]))
    assert found["2020-12-24"] == EVE_SHIFT
    assert found["2021-12-24"] == pytest.approx(0.8, abs=0.12)


def test_a_fixed_holiday_that_the_calendar_omits_on_a_sunday_keeps_its_name():
    names = Calendar.of("ES").names(pd.DatetimeIndex(["2015-12-25", "2016-12-25", "2016-12-18"]))
    assert names[0] == names[1] != names[2] == ""


def test_a_learned_day_reaches_the_forecast_its_notes_and_the_backtest():
    load = quietened(["2021-03-09", "2022-03-09", "2023-03-09"])
    result = forecast_day(load, "2023-03-09")
    assert error(result, load) < 0.03
    assert "2023-03-09 is forecast quieter" in str(result.notes[0])
    tested = backtest_days(load, "2023-03-08", "2023-03-10", models=["default"])
    assert tested.summary["holiday_shifts"] == {"2023-03-09": result.summary["holiday_shift"]}
    assert tested.scores["default"]["mape"] < 2


@pytest.mark.parametrize("model", ["default", "networks"])
def test_a_special_day_never_seen_before_is_forecast_as_a_holiday(model):
    load = quietened(["2021-06-09"])["2021-04-01":]
    told, untold = (
        forecast_day(load, "2021-06-09", special_days=days, model=model) for days in ("2021-06-09", ())
    )
    assert error(told, load) < 0.25 * error(untold, load)


def test_past_special_days_teach_how_far_the_load_falls():
    days = [date(2021, 3, 10), pd.Timestamp("2021-04-20"), "2021-06-09"]
    load = quietened(days, 0.4)
    assert error(forecast_day(load, "2021-06-09", special_days=days), load) < 0.02

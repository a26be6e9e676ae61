import numpy as np
import pandas as pd
import pytest

from newsforecast.core.holidays import is_bridge, is_holiday
from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.drivers.working_days import working_days
from newsforecast.errors import InputError

DAYS = pd.period_range("2016-01-01", "2021-12-31", freq="D")
SHAPE = np.array([0.97, 0.99, 1, 1, 0.98, 0.8, 0.7])


def daily_energy():
    return pd.Series(200 * SHAPE[DAYS.day_of_week], DAYS)


def equivalents(month, daily=None, country="CL", notes=None):
    known = Snapshot(series={} if daily is None else {"daily_energy": daily}, country=country)
    return working_days(known, pd.period_range(month, month, freq="M"), [] if notes is None else notes)[0]


def by_weekday(month):
    return SHAPE[DAYS[DAYS.asfreq("M") == month].day_of_week].sum()


def test_the_calendar_weighs_weekends_holidays_and_bridge_days():
    assert equivalents("2021-02") == pytest.approx(20 + 4 * 0.92 + 4 * 0.85)
    # Thursday 15 August 2019 was a holiday, which made the Friday a bridge day.
    assert equivalents("2019-08") == pytest.approx(20 + 5 * 0.92 + 4 * 0.85 + 0.85 + 0.95)


def test_the_country_picks_the_holidays():
    assert equivalents("2019-08", country="BR") == pytest.approx(22 + 5 * 0.92 + 4 * 0.85)


def test_a_measured_day_weighs_its_energy_over_its_weeks_wednesday():
    daily = daily_energy()
    daily["2021-03-08":"2021-03-14"] *= 1.03  # the whole week, Wednesday too
    daily["2021-03-20"] = 140
    assert equivalents("2021-03", daily) == pytest.approx(by_weekday("2021-03") - 0.1)


def test_an_atypical_wednesday_does_not_inflate_its_week():
    daily = daily_energy()
    daily["2021-03-17"] = 180
    assert equivalents("2021-03", daily) == pytest.approx(by_weekday("2021-03") - 0.1)


def test_an_atypical_day_is_left_out_of_its_neighbours_mean_the_second_time():
    daily = daily_energy()
    daily[pd.PeriodIndex(["2021-03-10", "2021-03-17"], freq="D")] = 180
    assert equivalents("2021-03", daily) == pytest.approx(by_weekday("2021-03") - 0.2, abs=0.01)


def test_false_and_missing_days_count_as_usual_ones():
    daily = daily_energy().drop(pd.Period("2021-03-04"))
    daily["2021-03-30"], daily["2021-03-12"] = 20, 2000
    assert equivalents("2021-03", daily) == pytest.approx(by_weekday("2021-03"))


def test_future_days_take_the_last_three_years_of_their_weekday_and_month():
    daily = daily_energy()
    sundays = DAYS.day_of_week == 6
    daily[sundays & (DAYS.year < 2019)] = 100
    daily[sundays & (DAYS.year >= 2019) & (DAYS.month == 2)] = 144
    assert equivalents("2023-02", daily) == pytest.approx(4 * (SHAPE.sum() + 0.02))


def test_future_holidays_and_bridge_days_take_their_own_weights():
    daily, stamps = daily_energy(), DAYS.to_timestamp()
    daily[is_holiday(stamps, "CL")], daily[is_bridge(stamps, "CL")] = 120, 170
    # Tuesday 15 August 2023 is a holiday. The month has four weeks and a Tuesday, Wednesday and Thursday.
    ordinary = 4 * SHAPE.sum() + SHAPE[1:4].sum() - SHAPE[:2].sum()
    assert equivalents("2023-08", daily) == pytest.approx(ordinary + 0.6 + 0.85, abs=0.005)


def test_too_few_days_fall_back_on_the_calendar_with_a_note():
    notes = []
    assert equivalents("2021-12", daily_energy()[-30:], notes=notes) == equivalents("2021-12")
    assert "holiday calendar" in notes[0].en


def test_a_monthly_series_stored_as_daily_energy_is_refused():
    monthly = pd.Series(1.0, pd.period_range("2020-01", periods=24, freq="M"))
    with pytest.raises(InputError, match="daily_energy must be daily"):
        equivalents("2021-12", monthly)


def test_the_stated_weights_agree_with_chiles_measured_days(data):
    hours = pd.read_csv(data / "energy/chile_sic_hourly.csv")
    days = pd.PeriodIndex(hours["hour_start_local"].str[:10], freq="D")
    daily = 24 * hours["sic_generation_mw"].groupby(days).mean()
    months = pd.period_range("2016-01", "2018-03", freq="M")
    measured = working_days(Snapshot(series={"daily_energy": daily}), months, [])
    np.testing.assert_allclose(working_days(Snapshot(), months, []), measured, rtol=0.025)

import numpy as np
import pandas as pd
import pytest

from benchmarks.real_data import column
from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.drivers import correct_peaks
from newsforecast.demand.drivers.days import Weeks
from newsforecast.demand.drivers.peaks import FALSE_DAY, weekday_ratios

DAYS = pd.period_range("2018-01-01", "2021-12-31", freq="D")
RATIOS = np.array([0.996, 1, 0.998, 0.997, 0.982, 0.844, 0.814])


def daily_peaks():
    return pd.Series(1000 * RATIOS[DAYS.day_of_week], DAYS)


def ratios(daily):
    return weekday_ratios(Weeks.of(daily, "daily_peak", "CL"))


def corrected(daily):
    peaks, notes = correct_peaks(
        Snapshot(series={"daily_peak": daily}), daily.groupby(DAYS.asfreq("M")).max()
    )
    return peaks, " ".join(note.en for note in notes)


def test_ratios_come_from_weeks_without_holidays_or_false_days():
    daily = daily_peaks()
    daily["2019-09-18":"2019-09-20"] = 830
    daily[DAYS.day == 30] *= 0.4
    np.testing.assert_allclose(ratios(daily.drop(DAYS[::50])), RATIOS)


def test_a_peak_is_divided_by_the_ratio_of_the_day_it_fell_on():
    daily = daily_peaks()
    daily["2021-03-08":"2021-03-12"] *= 0.99
    daily["2021-03-12"] = 1010  # a Friday
    peaks, notes = corrected(daily)
    assert peaks["2021-03"] == pytest.approx(1010 / 0.982, rel=1e-3)
    assert peaks["2021-04"] == 1000
    assert not notes


def test_a_peak_on_a_weekend_is_corrected_and_named():
    daily = daily_peaks()
    daily["2021-03-13"] = 1005
    peaks, notes = corrected(daily)
    assert peaks["2021-03"] == pytest.approx(1005 / 0.844, rel=2e-3)
    assert "peak of 2021-03 fell on a day of low demand" in notes


def test_a_false_spike_is_named_and_not_made_higher():
    daily = daily_peaks()
    daily["2021-03-14"] = 1600
    peaks, notes = corrected(daily)
    assert peaks["2021-03"] == 1600
    assert "implausible days in daily_peak: 2021-03-14" in notes
    assert "highest day of 2021-03" in notes


@pytest.mark.parametrize("series", [{}, {"daily_peak": daily_peaks()[-30:]}], ids=["none", "too few"])
def test_without_enough_daily_figures_peaks_stay_as_they_are(series):
    peaks = pd.Series([990.0, 995.0], pd.period_range("2021-11", periods=2, freq="M"))
    same, notes = correct_peaks(Snapshot(series=series), peaks)
    assert same.equals(peaks)
    assert len(notes) == len(series)


def test_chiles_false_month_ends_are_found_and_do_not_move_the_ratios(data):
    daily = column(data / "energy/chile_peak_daily.csv", "sic_max_mw", "D")
    weeks = Weeks.of(daily, "daily_peak", "CL")
    false = pd.DatetimeIndex(weeks.days[weeks.false_days(FALSE_DAY)])
    assert (false.day >= 28).sum() >= 32
    # The others are the days after the earthquake.
    assert set(false[false.day < 28].strftime("%Y-%m")) == {"2010-03"}
    np.testing.assert_allclose(ratios(daily), ratios(daily[daily.index.day < 28]), atol=0.002)

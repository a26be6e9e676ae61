from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from newsforecast.core.snapshot import Snapshot
from newsforecast.errors import InputError, NotEnoughDataError
from newsforecast.imacec.paths import project_paths
from tests.imacec.economies import index, said, surveyed, surveys, yearly_growth

RATES = {2020: 2.5, 2021: 4.0, 2022: 3.5}
MAY = surveyed("2020-05", RATES)


def assert_ordered(frame):
    assert ((frame["down"] < frame["adjusted"]) & (frame["adjusted"] < frame["up"])).all()
    assert ((frame["low"] < frame["blended"]) & (frame["blended"] < frame["high"])).all()


def test_paths_run_from_the_first_unpublished_month_to_the_horizon():
    frame = project_paths(MAY).frame
    assert list(frame) == ["survey", "adjusted", "up", "down", "blended", "low", "high"]
    assert frame.index.equals(pd.period_range("2020-05", "2025-05", freq="M"))
    pd.testing.assert_frame_equal(project_paths(MAY, horizon=3).frame, frame[:4])


@pytest.mark.parametrize("month", range(2, 11))
def test_each_year_grows_as_the_survey_expects_and_the_last_rate_repeats(month):
    known = surveyed(f"2020-{month:02}", RATES)
    growth = yearly_growth(known, project_paths(known).frame["survey"])
    assert growth.loc[2020:2024].tolist() == pytest.approx([2.5, 4, 3.5, 3.5, 3.5], abs=1e-9)


def test_the_table_of_growth_is_that_of_the_paths():
    paths = project_paths(MAY, growth={2021: 1.0})
    for scenario, path in paths.frame.items():
        expected = yearly_growth(MAY, path).loc[2020:]
        np.testing.assert_allclose(paths.growth[scenario].loc[:2024], expected, atol=1e-9)


def test_one_month_does_not_absorb_a_year_that_the_survey_got_wrong():
    known = surveyed("2020-12", {2020: 6.0, 2021: 4.0})
    paths = project_paths(known)
    assert paths.frame.loc["2020-12", "survey"] == pytest.approx(index("2020-12").iloc[-1], rel=0.035)
    assert yearly_growth(known, paths.frame["survey"])[2021] == pytest.approx(4.0, abs=1e-9)
    assert "cannot plausibly bring it to 6.00%" in said(paths)


def test_half_a_year_may_hold_a_slump_that_the_survey_foresees():
    known = surveyed("2020-06", {2020: -6.0, 2021: 4.0})
    paths = project_paths(known)
    assert yearly_growth(known, paths.frame["survey"])[2020] == pytest.approx(-6.0, abs=1e-9)
    assert "plausibly" not in said(paths)


def test_in_january_the_unpublished_december_follows_decembers_survey():
    both = surveys({"2019-12": {2019: 3.1, 2020: 2.0}, "2020-01": RATES})
    known = Snapshot(expectations=both, series={"imacec": index("2019-11")}, lags={"imacec": 2})
    path = project_paths(known).frame["survey"]
    assert path.index[0] == pd.Period("2019-12")
    assert yearly_growth(known, path).loc[2019:2021].tolist() == pytest.approx([3.1, 2.5, 4], abs=1e-9)


def test_a_december_that_no_survey_covers_follows_the_trend():
    known = replace(surveyed("2020-01", RATES), series={"imacec": index("2019-11")})
    path = project_paths(known).frame["survey"]
    assert path.iloc[0] == pytest.approx(index("2019-12").iloc[-1], rel=0.005)
    assert yearly_growth(known, path)[2020] == pytest.approx(2.5, abs=1e-9)


@pytest.mark.parametrize("probability", [0, 0.4, 1])
def test_adjusted_lies_between_down_and_up_whatever_the_call(economy, probability):
    for month in pd.period_range("2013-01", "2019-12", freq="M")[::5]:
        assert_ordered(project_paths(economy.as_of(month), probability_up=probability).frame)


def test_a_likelier_rise_lifts_adjusted_and_leaves_the_survey_alone(economy):
    low, high = (project_paths(economy, probability_up=chance).frame for chance in (0.2, 0.8))
    assert (high[["adjusted", "blended"]] > low[["adjusted", "blended"]]).all(axis=None)
    pd.testing.assert_frame_equal(high[["survey", "up", "down"]], low[["survey", "up", "down"]])


def test_custom_takes_the_planners_rates_after_the_surveys():
    path = project_paths(MAY, growth={2022: -1.0, 2023: 6.0}).frame["custom"]
    assert yearly_growth(MAY, path).loc[2020:].tolist() == pytest.approx([2.5, 4, -1, 6, 6], abs=1e-9)


def test_with_no_survey_trend_leads():
    paths = project_paths(Snapshot(series=MAY.series))
    assert list(paths.frame) == ["trend", "low", "high"]
    assert paths.probability_up is None and "no survey" in said(paths)


def test_later_data_changes_no_path(economy):
    known = economy.as_of("2017-05")
    alone = Snapshot(expectations=known.expectations, series=known.series)
    pd.testing.assert_frame_equal(
        project_paths(replace(economy, cut=known.cut)).frame, project_paths(alone).frame
    )


def test_stale_inputs_are_named(economy):
    assert not project_paths(economy).notes
    stale = said(project_paths(economy.as_of("2020-06")))
    assert "IMACEC ends in 2019-11" in stale and "latest survey is that of 2019-12" in stale


@pytest.mark.parametrize(
    ("arguments", "remedy"),
    [
        ({"growth": {2019: 2.0}}, "years from 2020 to 2025"),
        ({"growth": {2021: 250.0}}, "in per cent"),
        ({"growth": {2021: float("nan")}}, "in per cent"),
        ({"horizon": 0}, "1 or more"),
        ({"probability_up": 60}, "from 0 to 1"),
    ],
)
def test_a_bad_argument_gets_its_remedy(arguments, remedy):
    with pytest.raises(InputError, match=remedy):
        project_paths(MAY, **arguments)


@pytest.mark.parametrize(
    ("stored", "cause"),
    [
        (index("2020-04").drop(pd.Period("2018-03")), "lacks 2018-03"),
        (index("2020-04", first="2018-06"), "2 whole calendar years"),
        (index("2020-04") - 90, "above zero"),
    ],
    ids=["gapped", "short", "negative"],
)
def test_an_unusable_index_is_refused_with_the_cause(stored, cause):
    with pytest.raises((InputError, NotEnoughDataError), match=cause):
        project_paths(replace(MAY, series={"imacec": stored}))


def test_chiles_paths_match_the_survey_and_keep_their_order_in_every_calendar_month(chile):
    figures = chile.without_headlines()
    for month in pd.period_range("2010-01", "2026-11", freq="M")[::5]:
        known = figures.as_of(month)
        frame = project_paths(known).frame
        assert_ordered(frame)
        expected = known.expectations.groupby("target_year")["growth_pct"].last()
        # From November on, the guard may hold the year that is ending.
        growth = yearly_growth(known, frame["survey"]).loc[month.year + (month.month >= 11) :]
        np.testing.assert_allclose(growth, expected.reindex(growth.index, method="ffill"), atol=1e-9)

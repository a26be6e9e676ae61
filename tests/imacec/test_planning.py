import numpy as np
import pandas as pd
import pytest

from benchmarks.imacec import steady_economy, three_countries
from newsforecast.core.snapshot import Snapshot
from newsforecast.imacec.paths import project_paths
from tests.imacec.economies import cyclical, index, said, surveyed, surveys


def fifth_year(series, expected, since=2006, step=3):
    """The planning path's growth in 2024, after a survey that has always expected the same."""
    months = pd.period_range(f"{since}-12", "2019-12", freq="M")[::step]
    table = surveys({month: dict.fromkeys(range(month.year, month.year + 3), expected) for month in months})
    paths = project_paths(Snapshot(expectations=table, series={"imacec": series}), percentiles=False)
    return paths.growth.loc[2024, "blended"]


@pytest.mark.parametrize("growth", [1.0, 2.8, 6.0])
def test_steady_growth_with_a_right_survey_ends_at_the_truth(growth):
    assert abs(steady_economy(growth, noise=0.003, seed=1)) < 0.5


@pytest.mark.parametrize("expected", [1.0, 4.0, 7.0])
@pytest.mark.parametrize("since", [2006, 2019])
def test_a_steady_economy_outweighs_a_wrong_survey(expected, since):
    assert fifth_year(index("2019-11"), expected, since) == pytest.approx(3, abs=0.1)


def test_in_a_volatile_economy_the_survey_earns_its_weight_by_its_record():
    untried, right = (fifth_year(cyclical("2019-11", 4), 4.0, since) for since in (2019, 2006))
    optimistic = fifth_year(cyclical("2019-11", 2), 4.0)
    assert untried == pytest.approx(2, abs=0.1)
    assert untried + 0.7 < right <= 4
    assert optimistic < right - 0.7


def test_a_slump_in_the_surveys_farthest_year_does_not_repeat():
    growth = project_paths(surveyed("2020-04", {2020: -5.0})).growth
    assert growth.loc[2020, "blended"] < -4 and (growth.loc[2021:, "blended"] > 2).all()


def test_a_rebound_that_the_survey_expects_is_kept():
    growth = project_paths(surveyed("2020-04", {2020: -5.0, 2021: 7.0, 2022: 3.0})).growth["blended"]
    assert growth.loc[2021:2023].tolist() == pytest.approx([7, 3, 3], abs=0.1)


@pytest.mark.parametrize("name", ["blended", "trend"])
def test_after_the_fifth_year_growth_moves_to_the_long_runs(name):
    known = surveyed("2020-05", {2020: 3.0})
    known = known if name == "blended" else Snapshot(series=known.series)
    near, far = project_paths(known), project_paths(known, 240, long_run_growth=0.5)
    pd.testing.assert_frame_equal(far.frame.iloc[: len(near.frame)], near.frame)
    assert far.growth.loc[2025:2029, name].tolist() == pytest.approx([3, 2.5, 2, 1.5, 1], abs=0.01)
    np.testing.assert_allclose(far.growth.loc[2030:, name], 0.5)
    assert "untested after 2025-05" in said(far) and "untested" not in said(near)


def test_five_years_ahead_in_three_countries(data):
    table = three_countries(data)
    assert (table["planning"].iloc[:3] <= [3.5, 3.9, 5.5]).all()
    assert 0.72 <= table.loc["pooled", "coverage"] <= 0.88
    assert (table["in order"] == 1).all()

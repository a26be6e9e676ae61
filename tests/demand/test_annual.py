import numpy as np
import pytest

from newsforecast.demand.annual import annual_table
from tests.demand.models.simulated import monthly

HISTORY = monthly([100] * 29, start="2018-01")
FORECAST = monthly([110] * 34, start="2020-06")
# The median of the highest of twelve standard normal values.
HIGHEST_OF_TWELVE = 1.588


def years(history, forecast, measure, plan_quantile=0.5):
    """Each month errs on its own, by 2%."""
    errors = np.random.default_rng(1).normal(1, 0.02, (len(forecast), 40_000))
    return annual_table(history, forecast, forecast.to_numpy()[:, None] * errors, measure, plan_quantile)


def test_totals_join_published_months_and_leave_out_an_unfinished_year():
    table = years(HISTORY, FORECAST, "total").set_index("year")
    assert table["value"].to_dict() == {2020: 1270, 2021: 1320, 2022: 1320}
    assert table["growth_pct"].tolist() == pytest.approx([100 * 70 / 1200, 100 * 50 / 1270, 0])
    assert table.loc[2021, "upper_95"] - 1320 == pytest.approx(1.96 * 2.2 * 12**0.5, rel=0.05)


def test_a_years_maximum_lies_above_its_highest_forecast_month():
    table = years(HISTORY, FORECAST, "maximum").set_index("year")
    assert table.loc[2021, "value"] == 110
    assert table.loc[2021, "median"] - 110 == pytest.approx(HIGHEST_OF_TWELVE * 2.2, rel=0.03)


def test_a_maximums_growth_leads_from_the_observed_one_to_each_median():
    table = years(HISTORY, FORECAST, "maximum")
    np.testing.assert_allclose(100 * (1 + table["growth_pct"] / 100).cumprod(), table["median"])


def test_a_maximum_is_never_below_one_already_published():
    record = HISTORY.where(HISTORY.index != "2020-01", 113)
    assert years(record, FORECAST, "maximum").loc[0, "lower_95"] == 113


def test_a_horizon_that_completes_no_year_gives_no_rows():
    assert years(HISTORY, FORECAST[:3], "total").empty


def test_the_plan_is_the_quantile_asked_for():
    table = years(HISTORY, FORECAST, "total", plan_quantile=0.75).set_index("year")
    assert table.loc[2021, "plan"] - 1320 == pytest.approx(0.6745 * 2.2 * 12**0.5, rel=0.08)

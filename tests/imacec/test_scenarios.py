import json
from dataclasses import replace

import pandas as pd
import pytest

from newsforecast.imacec.backtest import past_paths
from newsforecast.imacec.paths import project_paths
from newsforecast.planner import Planner
from tests.imacec.economies import said, surveyed, yearly_growth

MAY = surveyed("2020-05", {2020: 2.5, 2021: 4.0, 2022: 3.5})
SETTINGS = """
[demand]
scenario = "recesión"
long_run_growth = 1.25
[scenarios."recesión"]
growth = { 2018 = -4, 2021 = -1.5 }
"""


@pytest.fixture(scope="module")
def named(stocked, economy):
    return stocked(economy.only(["imacec"]), SETTINGS)


def test_a_named_scenario_takes_its_years_and_grows_as_blended_in_the_others():
    paths = project_paths(MAY, growth={2021: 1.0}, scenarios={"bust": {2022: -1.5, 2050: 9.0}})
    assert list(paths.frame)[-4:] == ["custom", "low", "high", "bust"] == list(paths.growth)[-4:]
    bust, blended = (yearly_growth(MAY, paths.frame[name]) for name in ("bust", "blended"))
    assert bust[2022] == pytest.approx(-1.5)
    pd.testing.assert_series_equal(bust.drop(2022), blended.drop(2022))


def test_what_is_published_is_not_rewritten():
    paths = project_paths(surveyed("2020-12", {2020: 3.0}), scenarios={"bust": {2019: -3.0, 2020: -9.0}})
    assert paths.growth.loc[2020, "bust"] > 2.5
    assert "growth of 2019, which is already published" in said(paths)
    assert "-9.00% growth: the bust path" in said(paths)


@pytest.mark.parametrize(("scenario", "kept"), [("survey", "survey"), ("low", "low"), ("bust", "blended")])
def test_past_paths_hold_the_planning_scenario(economy, scenario, kept):
    before_the_survey, origin = pd.Period("2013-12"), pd.Period("2017-12")
    late = replace(economy, expectations=economy.expectations.query("target_year > 2016"))
    past = past_paths(late, [before_the_survey, origin], 24, scenario=scenario)
    pd.testing.assert_frame_equal(past[origin], project_paths(late.as_of(origin), 24).frame[[kept]])
    assert list(past[before_the_survey]) == ["low" if scenario == "low" else "trend"]


def test_the_settings_reach_the_command(cli, named):
    shown = json.loads(cli("-w", named.folder, "imacec", "--horizon", 240, "--json").stdout)
    assert shown["growth_pct"]["recesión"]["2021"] == -1.5
    assert shown["growth_pct"]["blended"]["2039"] == shown["growth_pct"]["recesión"]["2039"] == 1.25
    assert all(row["low"] < row["blended"] < row["high"] for row in shown["paths"])


def test_a_backtest_scores_the_range_and_owns_up_to_a_named_scenarios_hindsight(named):
    planner, origins = Planner(named), ["2015-12", "2016-12"]
    result = planner.backtest("imacec", origins, horizon=24)
    rows = result.forecasts.set_index("model")
    low, high = rows.loc["low"], rows.loc["high"]
    inside = (low["value"] <= low["actual"]).to_numpy() & (high["actual"] <= high["value"]).to_numpy()
    assert result.summary["coverage_low_high"] == inside.mean()
    assert result.summary["models"]["recesión"]["mape"] > result.summary["models"]["blended"]["mape"]
    assert "not known at these origins" in said(result)
    alone = planner.backtest("imacec", origins, models=["survey"], horizon=24)
    assert alone.summary["coverage_low_high"] == inside.mean() and not alone.notes

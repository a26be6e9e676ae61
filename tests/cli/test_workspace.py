import json
from datetime import date

import pandas as pd
import pytest

from newsforecast import Workspace
from newsforecast.core.inventory import overdue_surveys, take_inventory


def test_init_keeps_a_workspace_that_is_there(cli, workspace, economy):
    workspace.put_series("energy", economy.series["energy"])
    assert "already a workspace" in cli("init", ok=False).stderr
    assert list(workspace.snapshot().series) == ["energy"]


def test_init_takes_a_country_and_refuses_an_unknown_one(cli, tmp_path):
    cli("init", tmp_path / "brasil", "--country", "br")
    assert Workspace(tmp_path / "brasil").settings.country == "BR"
    assert "XX" in cli("init", tmp_path / "nowhere", "--country", "XX", ok=False).stderr
    assert not (tmp_path / "nowhere").exists()


def test_status_of_an_empty_workspace_says_what_to_add(cli, workspace):
    status = json.loads(cli("status", "--json").stdout)
    assert [status["headlines"][key] for key in ("count", "first", "last")] == [0, None, None]
    assert status["missing"] == ["headlines", "expectations", "imacec", "demand"]
    assert all("`newsforecast " in step for step in status["next"]) and len(status["next"]) == 4


def test_status_counts_what_is_stored_and_names_what_is_stale(cli, workspace, economy):
    workspace.put_expectations(economy.expectations)
    workspace.put_series("imacec", economy.series["imacec"])
    workspace.put_series("energy", economy.series["energy"].iloc[:-3].drop(pd.Period("2015-05")))
    status = json.loads(cli("status", "--json").stdout)
    assert status["series"]["energy"] == {
        "count": 104,
        "first": "2011-01",
        "last": "2019-09",
        "months_behind": 3,
        "gaps": 1,
        "kind": "energy",
        "unit": "",
        "follows": None,
        "lag": 0,
    }
    assert (status["stale"], status["expectations"]["last"]) == (["energy"], "2019-12")


def test_an_exported_series_is_headed_by_its_frequency(cli, workspace):
    for name, frequency in {"month": "M", "date": "D", "year": "Y"}.items():
        periods = pd.period_range("2024-01-01", periods=1, freq=frequency)
        workspace.put_series(name, pd.Series(1.5, periods))
        assert cli("export", "series", name).stdout == f"{name},value\n{periods[0]},1.5\n"


def test_status_and_a_run_take_the_same_inventory(workspace, economy):
    workspace.add_headlines([economy.headlines])
    workspace.put_expectations(economy.expectations)
    for name, frequency in {"month": "M", "date": "D", "year": "Y"}.items():
        periods = pd.period_range(end="2019-12-31", periods=5, freq=frequency).delete([1, 2])
        workspace.put_series(name, pd.Series(1.5, periods))
    assert workspace.contents() == workspace.snapshot().contents()
    held = take_inventory(workspace.contents(), ()).series.values()
    assert [(holding.count, holding.gaps, holding.months_behind) for holding in held] == [(3, 2, 0)] * 3


def test_a_survey_is_overdue_only_after_its_last_usual_day(economy):
    inventory = take_inventory(economy.contents(), ())
    assert overdue_surveys(inventory, date(2020, 1, 13)) == ()
    assert "2020-01 should be out" in str(*overdue_surveys(inventory, date(2020, 1, 14)))


def test_with_no_survey_demand_sets_the_month_and_no_driver_does(cli, workspace, economy):
    workspace.put_series("energy", economy.series["energy"][:"2018-03"])
    workspace.put_series("price", economy.series["imacec"])
    assert json.loads(cli("status", "--json").stdout)["as_of"] == str(workspace.snapshot().month) == "2018-03"


@pytest.mark.parametrize(("name", "remedy"), [("Energy", "lower case: energy"), ("peak", "daily_peak")])
def test_a_series_that_a_run_could_not_use_is_refused(cli, workspace, name, remedy):
    daily = "date,value\n2024-01-01,10\n2024-01-02,11\n2024-01-03,12"
    assert remedy in cli("import", "series", name, "-", input=daily, ok=False).stderr
    assert workspace.contents().is_empty

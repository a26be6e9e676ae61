import shutil

import pytest

from newsforecast import Planner, Workspace
from newsforecast.demand import past
from newsforecast.planner import kept_forecasts


@pytest.fixture(scope="module")
def ran(stocked, economy):
    workspace = stocked(economy.only(["imacec", "energy"]).as_of("2016-09"))
    Planner(workspace, "2016-08").run()
    return workspace.folder


@pytest.fixture
def workspace(ran, tmp_path):
    return Workspace(shutil.copytree(ran, tmp_path / "copy"))


@pytest.fixture
def origins(monkeypatch):
    """The past origins from which demand is forecast."""
    seen, outlook = [], past.Outlook
    monkeypatch.setattr(
        past, "Outlook", lambda known, *rest: seen.append(str(known.month)) or outlook(known, *rest)
    )
    return seen


def test_next_months_run_makes_no_past_forecast_again_and_gives_the_same_numbers(workspace, origins):
    kept = Planner(workspace).run().forecasts["energy"].frame
    assert origins == []
    (workspace.folder / "models" / kept_forecasts.FILE).write_bytes(b"cut short")
    assert Planner(workspace).run().forecasts["energy"].frame.equals(kept)
    assert len(origins) > 2


def test_a_revised_figure_redoes_the_origins_that_knew_it(workspace, origins):
    workspace.put_series("energy", 1.01 * workspace.snapshot().series["energy"]["2015-08":"2015-08"])
    Planner(workspace).run()
    assert sorted(set(origins)) == ["2015-12", "2016-06"]


def test_other_code_redoes_them_all(workspace, origins, monkeypatch):
    monkeypatch.setattr(kept_forecasts, "code_fingerprint", lambda _: "edited")
    Planner(workspace).run()
    assert "2014-12" in origins

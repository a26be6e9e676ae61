import shutil
from dataclasses import replace

import pandas as pd
import pytest

from newsforecast import Planner, Workspace
from newsforecast.direction import walk
from newsforecast.direction.training import train
from newsforecast.planner import direction


@pytest.fixture
def searches(monkeypatch):
    """The number of training months in each search that is run."""
    sizes, search = [], walk.search
    monkeypatch.setattr(walk, "search", lambda *given: sizes.append(len(given[1])) or search(*given))
    return sizes


@pytest.fixture(scope="module")
def earlier(planted, quick):
    return train(planted.as_of("2013-05"), quick)


@pytest.fixture(scope="module")
def trained(stocked, planted):
    workspace = stocked(planted.as_of("2012-09"))
    Planner(workspace, "2012-08").train()
    return workspace.folder


@pytest.fixture
def workspace(trained, tmp_path):
    return Workspace(shutil.copytree(trained, tmp_path / "copy"))


def reworded(snapshot):
    old = snapshot.headlines["date"].dt.to_period("M") == "2012-09"
    return replace(
        snapshot,
        headlines=snapshot.headlines.assign(headline=snapshot.headlines["headline"].mask(old, "Cóndor")),
    )


def revised(snapshot):
    surveys = snapshot.expectations
    growth = surveys["growth_pct"] + (surveys["survey_month"] == "2012-09")
    return replace(snapshot, expectations=surveys.assign(growth_pct=growth))


@pytest.mark.parametrize(
    ("month", "change", "redone"),
    [
        ("2013-06", replace, []),
        ("2013-08", replace, [42]),
        ("2013-06", reworded, [30, 36]),
        ("2013-06", revised, [30, 36]),
    ],
)
def test_only_searches_on_new_data_are_run_and_no_number_changes(
    planted, quick, earlier, searches, month, change, redone
):
    known = change(planted).as_of(month)
    reusing = train(known, quick, earlier=earlier)
    assert searches == redone
    afresh = train(known, quick)
    pd.testing.assert_frame_equal(reusing.calls, afresh.calls, check_exact=True)
    assert reusing.predict(known) == afresh.predict(known)


def test_next_months_call_reuses_the_saved_searches(workspace, searches):
    call = Planner(workspace).predict()
    assert searches == []
    shutil.rmtree(workspace.folder / "models")
    assert Planner(workspace).predict() == call
    assert searches == [24, 30]


@pytest.mark.parametrize("month", ["2012-08", "2012-09"])
def test_nothing_saved_is_reused_once_the_code_or_a_word_list_has_changed(
    workspace, searches, monkeypatch, month
):
    monkeypatch.setattr(direction, "code_fingerprint", lambda _: "edited")
    Planner(workspace, month).predict()
    assert searches == [24, 30]


def test_another_months_damaged_model_does_not_stop_the_call(workspace, searches):
    workspace.model_path(pd.Period("2012-08")).write_bytes(b"cut short")
    assert Planner(workspace).predict().probability_text is not None
    assert searches == [24, 30]

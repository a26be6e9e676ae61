"""What release 0.1.0 stored must open, whole, in every later one. format-1/ never changes."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

from newsforecast import Workspace
from newsforecast.direction.model import DirectionModel
from newsforecast.store.models import load_model

RUN_MONTH = pd.Period("2016-05")


@pytest.fixture
def old(tmp_path):
    return Workspace(shutil.copytree(Path(__file__).with_name("format-1"), tmp_path / "old"))


def test_its_settings_and_figures_are_all_there(old):
    stored, settings = old.snapshot(), old.settings
    assert (settings.demand.horizon, settings.direction.topics, settings.report.language) == (24, 2, "en")
    assert stored.simulated and len(stored.expectations) == 162
    assert {
        name: (str(values.index[-1]), round(values.sum(), 3)) for name, values in stored.series.items()
    } == {
        "energy": ("2016-06", 309844.99),
        "imacec": ("2016-05", 5603.883),
        "imacec_sa": ("2016-05", 5605.888),
        "population": ("2015", 35.6),
        "rain": ("2016-06-30", 2.5),
    }
    assert old.revisions().to_numpy().tolist() == [["energy", "2016-06", 4914.402, 4910, "2026-12-21"]]


def test_its_headlines_are_all_there_and_still_known_as_repeats(old):
    headlines = old.snapshot().headlines
    story = headlines[headlines["url"] != ""]
    assert len(headlines) == 793
    assert story[["headline", "section", "body"]].to_numpy().tolist() == [
        ["Crece la economía este año", "Economía", "Texto simulado."]
    ]
    assert old.add_headlines([headlines, story.assign(date=pd.Timestamp("2016-07-01"))]).added == 0


def test_its_model_makes_the_same_call(old):
    saved = load_model(old.model_path(RUN_MONTH))
    call = DirectionModel.from_saved(saved.header, saved.arrays).predict(old.snapshot().as_of(RUN_MONTH))
    assert (call.probability_up, call.probability_text) == pytest.approx((0.399638, 0.356094), abs=1e-6)


def test_a_new_run_scores_its_old_one(cli, old):
    summary = json.loads(cli("-w", old.folder, "run", "--json").stdout)
    record, (change,) = summary["track_record"], summary["changes"]
    assert (record["previous_run"], len(record["calls"]), len(record["errors"])) == ("2016-05", 1, 2)
    assert record["calls"][0]["replay"], "it was made ten years after its month"
    assert record["evaluation"]["months"] == 12
    assert not record["evaluation"]["current"] and not record["backtests"]["energy"]["current"]
    assert sum(change["causes"].values()) == pytest.approx(change["now"] - change["before"])

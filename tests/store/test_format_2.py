"""What release 0.2.0 stored, all of it simulated, must open whole in later ones. format-2/ never changes."""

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
    return Workspace(shutil.copytree(Path(__file__).with_name("format-2"), tmp_path / "old"))


def test_its_settings_catalogue_network_and_loads_are_all_there(old):
    stored, settings = old.snapshot(), old.settings
    assert (settings.demand.shortfall_cost, settings.scenarios["recession"].growth) == (3, {2017: -1.5})
    assert (stored.info("energy").kind, stored.info("energy").unit) == ("energy", "GWh")
    sums = {measure: table.sum().sum() for measure, table in stored.network.measured.items()}
    assert sums == pytest.approx({"energy": 126520.4, "peak": 682.24})
    assert stored.network.capacity == {("feeder", "F0"): 9}
    assert stored.loads.rows.to_numpy().tolist() == [["buses", pd.Period("2017-01"), 50, 0.5, "F0", ""]]


def test_its_model_makes_the_same_call(old):
    saved = load_model(old.model_path(RUN_MONTH))
    call = DirectionModel.from_saved(saved.header, saved.arrays).predict(old.snapshot().as_of(RUN_MONTH))
    assert (call.probability_up, call.probability_text) == pytest.approx((0.369155, 0.358788), abs=1e-6)


def test_a_new_run_compares_itself_with_its_old_one(cli, old):
    summary = json.loads(cli("-w", old.folder, "run", "--json").stdout)
    split = {change["series"] for change in summary["changes"] if change["causes"]}
    assert split == {"energy", "network energy", "network peak"}

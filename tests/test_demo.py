import io
import json

import openpyxl
import pandas as pd
import pytest

from newsforecast import make_demo
from newsforecast.corpora.simulated_economy import SECTORS, simulate


@pytest.fixture(scope="module")
def demo(cli, tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    return folder, cli("demo", folder)


def test_every_output_says_that_it_is_simulated(cli, demo):
    folder, result = demo
    reports = folder / "reports/2025-12"
    assert "simulated" in result.stdout and "Simulated" in result.stderr
    assert json.loads((reports / "summary.json").read_text())["simulated"] is True
    assert all(pd.read_csv(reports / name)["simulated"].all() for name in ("imacec.csv", "demand.csv"))
    assert "Datos simulados" in (reports / "report.html").read_text(encoding="utf-8")
    assert all(
        "simulados" in sheet["A1"].value for sheet in openpyxl.load_workbook(reports / "forecast.xlsx")
    )
    for command in (["status"], ["export", "labels"], ["imacec"], ["predict"]):
        assert cli("-w", folder, *command).stdout.splitlines()[0].endswith(",simulated")


def test_it_forecasts_five_targets_whose_sectors_add_up(demo):
    demand = pd.read_csv(demo[0] / "reports/2025-12/demand.csv")
    values = demand.pivot(index=["scenario", "month"], columns="target", values="value")
    assert set(values) == {"energy", "peak", *SECTORS}
    assert values[list(SECTORS)].sum(axis="columns").to_numpy() == pytest.approx(values["energy"], rel=1e-5)


def test_one_seed_gives_one_economy():
    assert simulate(1).digest() == simulate(1).digest() != simulate(2).digest()


def test_the_demo_can_be_opened_again(demo):
    assert make_demo(demo[0]).revisions().empty


def test_it_never_mixes_with_other_data(cli, demo, workspace, economy):
    workspace.put_series("energy", economy.series["energy"])
    assert "already holds other data" in cli("demo", workspace.folder, ok=False).stderr
    assert "already holds other data" in cli("demo", demo[0], "--seed", 1, ok=False).stderr
    assert list(workspace.snapshot().series) == ["energy"] and not workspace.simulated


def test_its_network_has_nodes_that_run_out_of_room_and_a_planned_load(cli, tmp_path):
    known = make_demo(tmp_path).snapshot(with_headlines=False)
    assert len(known.network.capacity) == known.network.nodes_by_level()["substation"]
    table = pd.read_csv(io.StringIO(cli("-w", tmp_path, "network", "overloads").stdout))
    chances = table.groupby("node")["probability"].max()
    assert table["simulated"].all() and 2 <= (chances > 0.5).sum() <= len(chances) / 3
    assert chances[known.loads.rows["node"]].min() > 0.9

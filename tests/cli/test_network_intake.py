"""Importing, exporting and retiring a network and its nodes."""

import io
import json

import numpy as np
import pandas as pd
import pytest

LONG = "month,zone,substation,mwh,mw\n" + "".join(
    f"2024-{month:02},{zone},{name},{size * 1000 + month},{size * 2}\n"
    for month in (1, 2, 3)
    for zone, name, size in (("Norte", "Alfa", 1), ("Norte", "=Beta", 2), ("Sur", "Gama", 4))
)
BY = ("--by", "zone", "--by", "substation")


@pytest.fixture
def put(cli, workspace):
    def run(what, text, *flags, ok=True):
        result = cli("import", what, "-", *flags, "--json", input=text, ok=ok)
        return json.loads(result.stdout) if ok else result.stderr

    return run


@pytest.fixture
def exported(cli):
    def run(what="network"):
        table = pd.read_csv(io.StringIO(cli("export", what).stdout))
        return (
            table.set_index(["level", "node", "measure", "month"])["value"].sort_index()
            if what == "network"
            else table
        )

    return run


def hours(start="2023-01-01", end="2023-02-28 23:00"):
    times = pd.date_range(start, end, freq="h", name="time")
    angle = np.asarray(times.hour) * np.pi / 12
    return pd.DataFrame(
        {"a": 100 + 20 * np.sin(angle), "b": 50 - 9 * np.sin(angle), "c": 70 + 9 * np.cos(angle)}, times
    ).round(1)


def test_every_level_is_exported_and_status_shows_the_network(put, exported, cli):
    result = put("network", LONG, *BY)
    assert (result["read"], result["added"], result["first"], result["last"]) == (9, 18, "2024-01", "2024-03")
    values = exported()
    assert values["total", "total", "energy", "2024-02"] == 7006
    assert values["zone", "Norte", "energy", "2024-02"] == 3004
    assert values["substation", "'=Beta", "peak", "2024-02"] == 4
    status = json.loads(cli("status", "--json").stdout)["network"]
    assert status["levels"] == {"total": 1, "zone": 2, "substation": 3}
    assert status["units"] == {"energy": "MWh", "peak": "MW"}


def test_crossed_levels_read_back_from_their_export(put, exported, cli):
    rows = [
        f"2024-01,{state},{use},{len(state + use)}" for state in ("TX", "CAL") for use in ("home", "factory")
    ]
    put("network", "\n".join(["month,state,sector,gwh", *rows]), "--by", "state", "--by", "sector")
    before = exported()
    assert before["state/sector", "TX/home", "energy", "2024-01"] == 6
    assert before["sector", "home", "energy", "2024-01"] == 13
    text = cli("export", "network").stdout
    cli("remove", "network", "--all")
    put("network", text)
    assert exported().equals(before)


def test_a_revision_is_counted_and_kept_and_a_dry_run_stores_nothing(put, exported):
    put("network", LONG, *BY)
    before, later = exported(), "mes;substation;GWh\n03/2024;ALFA;1,5\n04/2024;ALFA;1,25\n"
    tried = put("network", later, "--by", "substation", "--dry-run")
    assert exported().equals(before) and exported("revisions").empty
    done = put("network", later, "--by", "substation")
    assert (done["added"], done["revised"]) == (tried["added"], tried["revised"]) == (1, 1)
    assert exported()["zone", "Norte", "energy", "2024-03"] == 3503
    assert exported("revisions")[["old_value", "new_value"]].to_numpy().tolist() == [[1003, 1500]]
    assert put("network", later, "--by", "substation")["unchanged"] == 2


def test_a_refusal_stores_nothing(put, cli, workspace, tmp_path):
    (tmp_path / "a.csv").write_text(LONG)
    (tmp_path / "b.csv").write_text(LONG.replace("2024", "2025") + "2025-01,Sur,Gama,1,1\n")
    refused = cli("import", "network", tmp_path / "a.csv", tmp_path / "b.csv", *BY, ok=False)
    assert "b.csv: it has two values" in refused.stderr and workspace.contents().is_empty
    put("network", LONG, *BY)
    before = (workspace.folder / "newsforecast.db").read_bytes()
    assert "its unit is another" in put(
        "network", "month,substation,mwh,peak\n2024-04,Alfa,900,2000\n", *BY[2:], ok=False
    )
    assert "has no 'Zeta'" in put("network", "month,substation,mwh\n2024-04,Zeta,900\n", *BY[2:], ok=False)
    assert (workspace.folder / "newsforecast.db").read_bytes() == before


def test_the_total_of_some_nodes_is_not_taken_for_the_networks(put, exported):
    put("network", "month,a,b,c,Total\n2024-01,10,20,40,66\n", "--unit", "MW")
    assert exported()["total", "total", "peak", "2024-01"] == 66
    put("network", "month,a,b,Total\n2024-01,10,20,29\n", "--unit", "MW")
    assert exported()["total", "total", "peak", "2024-01"] == 66


def test_sums_peak_together_even_in_levels_named_later(put, exported):
    table = hours()
    put("network", table.to_csv())
    put("nodes", "nodo;zona;Capacidad (kVA)\na;N;150000\nb;N;80000\nc;S;\n")
    values, january = exported(), table.loc["2023-01"]
    assert values["total", "total", "peak", "2023-01"] == pytest.approx(january.sum(axis=1).max())
    assert values["zona", "N", "peak", "2023-01"] == pytest.approx((january["a"] + january["b"]).max())
    assert values["node", "a", "energy", "2023-01"] == pytest.approx(january["a"].sum())
    assert exported("nodes").set_index("node")["capacity"].dropna().to_dict() == {"a": 150, "b": 80}


def test_repairs_are_counted_and_listed_and_go_with_a_corrected_file(put, exported):
    faulty = hours()
    faulty.loc["2023-02-10 03:00", "a"] = 480
    result = put("network", faulty.drop(faulty.index[100:105]).to_csv())
    assert (result["repairs"], result["repaired_hours"]) == (4, {"missing": 15, "spike": 1})
    assert exported("repairs").iloc[-1].tolist() == [
        "a",
        "2023-02",
        "2023-02-10 03:00",
        1,
        "spike",
        480,
        114.1,
    ]
    repaired = exported()
    assert put("network", hours().to_csv())["repairs"] == 0
    np.testing.assert_allclose(repaired, exported())


def test_a_part_month_waits_for_the_rest(put, exported):
    first = put("network", hours(end="2023-01-14 23:00").to_csv())
    assert (first["added"], first["months_left_out"]) == (0, 3)
    put("network", hours(start="2023-01-15").to_csv())
    assert exported()["node", "b", "energy", "2023-01"] == pytest.approx(hours().loc["2023-01", "b"].sum())


def test_nodes_and_months_can_be_retired(put, exported, cli, workspace):
    put("network", LONG, *BY)
    put("nodes", "node,capacity\nGama,10\nAlfa,3\n")
    assert "--all" in cli("remove", "network", ok=False).stderr
    assert "Did you mean 'Sur'" in cli("remove", "network", "Surr", ok=False).stderr
    assert json.loads(cli("remove", "network", "Sur", "--json").stdout)["removed"] == 6
    cli("remove", "network", "--from", "2024-03")
    assert exported()["total", "total", "energy"].to_dict() == {"2024-01": 3002, "2024-02": 3004}
    assert workspace.snapshot().network.capacity == {("substation", "Alfa"): 3}
    assert len(exported("revisions")) == 10
    cli("remove", "network", "--all")
    assert workspace.contents().is_empty


def test_nodes_may_come_first_and_read_back_from_their_export(put, cli, workspace):
    assert "no network yet" in put("nodes", "Subestación,Capacidad,Región\nAlfa,3.5,I\n")["notes"][0]
    put("network", LONG, *BY)
    put("nodes", "node,Región\n=Beta,I\nGama,II\n")
    before = workspace.snapshot().network
    assert before.capacity == {("substation", "Alfa"): 3.5} and "Región" in before.levels
    put("nodes", cli("export", "nodes").stdout)
    after = workspace.snapshot().network
    assert after.capacity == before.capacity and after.hierarchy.equals(before.hierarchy)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("node,capacity\nAlfaa,3\n", "no node 'Alfaa'. Did you mean 'Alfa'"),
        ("node,capacity\nAlfa,-3\n", "capacity of 'Alfa' is -3"),
        ("node,capacity\nAlfa,3\nAlfa,4\n", "two rows that differ"),
        ("node,zone\nAlfa,Sur\n", "has 'Alfa' in the zone 'Norte'"),
        ("place,size\nAlfa,3\n", "a column node"),
    ],
)
def test_wrong_nodes_are_refused_by_name(put, text, message):
    put("network", LONG, *BY)
    assert message in put("nodes", text, ok=False)


def test_ontarios_false_spike_and_zeros_are_repaired(cli, workspace, exported, data):
    cli(
        "import",
        "network",
        *(data / f"network/ontario_hourly/PUB_DemandZonal_{year}.csv.gz" for year in (2016, 2018)),
    )
    values = exported()["node"]
    raw = pd.read_csv(data / "network/ontario_zones_monthly.csv").set_index(["zone", "month"])
    assert len(values.index.unique("node")) == 10
    assert values["Southwest", "peak", "2018-09"] < 5200 < raw.loc[("Southwest", "2018-09"), "peak_mw"]
    assert values["Toronto", "peak", "2018-09"] == raw.loc[("Toronto", "2018-09"), "peak_mw"]
    assert values["Toronto", "energy", "2016-05"] > 1000 * raw.loc[("Toronto", "2016-05"), "gwh"] + 3000
    assert values["Toronto", "energy", "2018-01"] == pytest.approx(
        1000 * raw.loc[("Toronto", "2018-01"), "gwh"]
    )


def test_a_monthly_figure_overrules_a_repair(put, exported):
    table = hours()
    table.loc["2023-01-10 06:00", "a"] = 200
    put("network", table.to_csv())
    put("network", "month,node,peak\n2023-01,a,200\n")
    put("network", table.loc["2023-02"].to_csv())
    values = exported()
    assert values["node", "a", "peak", "2023-01"] == 200 and exported("repairs").empty
    assert values["total", "total", "peak", "2023-01"] >= table.sum(axis=1).max()

"""Importing, exporting and retiring planned loads."""

import io
import json

import pandas as pd
import pytest

HEADER = "name,month,energy,peak,node,scenario\n"
CLEAN = HEADER + "Centro de datos,2027-01,7.5,10.5,,\nCentro de datos,2028-12,15.0,21.0,,\n"


@pytest.fixture
def put(cli, workspace):
    months = pd.period_range("2023-01", periods=24, freq="M")
    workspace.put_series("energy", pd.Series(100.0, months), unit="GWh")
    workspace.put_series("peak", pd.Series(200.0, months), unit="MW")
    network = pd.DataFrame({"month": months, "node": "Alfa", "energy": 5000.0, "peak": 10.0})
    workspace.put_network(network, units={"energy": "MWh", "peak": "MW"})

    def run(text, *flags, ok=True):
        result = cli("import", "loads", "-", *flags, "--json", input=text, ok=ok)
        return json.loads(result.stdout) if ok else result.stderr

    return run


def workbook():
    table, file = pd.read_csv(io.StringIO(CLEAN), parse_dates=["month"]), io.BytesIO()
    table.to_excel(file, index=False, startrow=2, engine="xlsxwriter")
    return file.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        workbook(),
        "Cargas\n\nNOMBRE;Mes;Energía;Punta\nCentro de datos;ene-2027;7,5;10,5\nCentro de datos;dic/28;15;21"
        "\nFuente: contratos\n".encode("cp1252"),
        "proyecto,año,mes,MWh,kW\nCentro de datos,2028,12,15000,21000\nCentro de datos,2027,1,7500,10500\n",
        "carga\tdesde\tenergía\tpotencia\n\t\tMWh\tMW\nCentro de datos\t01/01/2027\t7500\t10.5\n"
        "Centro de datos\t31/12/2028\t15000\t21\n",
        "name,month,energy,peak\nCentro de datos,2027-01,7500 MWh,10.5 MW\n"
        "Centro de datos,2028-12,15000 MWh,21 MW\n",
        pd.read_csv(io.StringIO(CLEAN)).to_json(orient="records"),
    ],
    ids=["clean", "workbook", "Spanish", "year and month", "a row of units", "units in cells", "JSON"],
)
def test_every_form_gives_the_same_loads(put, cli, text):
    assert put(text)["added"] == 2
    assert cli("export", "loads").stdout == CLEAN


def test_an_import_replaces_only_the_names_that_it_holds(put, cli, workspace):
    put(CLEAN + "Buses,2026-01,1,2,Alfa,high\n")
    assert put(HEADER + "Centro de datos,2029-01,1,1,,\n", "--dry-run")["removed"] == 2
    assert len(workspace.snapshot().loads.rows) == 3
    put(HEADER + "Centro de datos,2029-01,1,1,,\n")
    assert (
        cli("export", "loads").stdout
        == HEADER + "Buses,2026-01,1.0,2.0,Alfa,high\nCentro de datos,2029-01,1.0,1.0,,\n"
    )
    assert len(workspace.revisions()) == 4
    assert "Did you mean 'Buses'" in cli("remove", "loads", "Bus", ok=False).stderr
    cli("remove", "loads", "Buses")
    assert workspace.contents().load_names == ("Centro de datos",)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("Mina,2027-01,1,1,,boom", "no scenario 'boom'"),
        ("Mina,2027-01,1,1,Alfaa,", "Did you mean 'Alfa'"),
        ("Mina,2027-01,-150,0,,", "below zero"),
        ("Mina,2027-01,0,-11,Alfa,low", "below zero"),
        ("Mina,2023-06,150,0,,", "below zero"),
        ("Mina,2027-01,1,1,,\nMina,2027-01,2,1,,", "two rows for 2027-01"),
        ("Mina,2027-01,1,1,,\nMina,2028-01,2,,,", "line 5"),
        ("Mina,2027-01,,,,", "no energy or peak"),
    ],
)
def test_a_wrong_load_is_refused_by_name_and_nothing_is_stored(put, workspace, rows, cause):
    message = put(CLEAN + rows, ok=False)
    assert "'Mina'" in message and cause in message
    assert not workspace.snapshot().loads


def test_a_load_with_an_unreadable_row_is_left_out_whole(put, workspace):
    broken = "Traspaso,2027-01,-1,-1,Alfa,\nTraspaso,2027-13,1,1,,\n"
    result = put(CLEAN + broken)
    assert (result["rejected"], result["names"]) == (1, ["Centro de datos"])
    assert "line 5" in put(HEADER + "\n\n" + broken, ok=False)


def test_scenarios_and_nodes_are_found_in_any_case(put, workspace):
    with (workspace.folder / "newsforecast.toml").open("a") as file:
        file.write("\n[scenarios.recession]\ngrowth = { 2027 = -1.5 }\n")
    put(HEADER + "Mina,2027-01,-1,0,ALFA,Recession\n")
    assert workspace.snapshot().loads.rows[["node", "scenario"]].to_numpy().tolist() == [
        ["Alfa", "recession"]
    ]


def test_a_load_that_only_the_lowest_months_cannot_bear_is_doubted(put, workspace):
    assert not put(HEADER + "Mina,2027-01,-90,0,,\n")["notes"]
    workspace.put_series("energy", pd.Series(80.0, pd.period_range("2024-06", periods=1, freq="M")))
    assert "'Mina' subtracts more energy" in put(HEADER + "Mina,2027-01,-90,0,,\n")["notes"][0]

import json
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest

from benchmarks.real_data import chile_commands
from newsforecast.store.workspace import Workspace

NEWS = "fecha;titular;medio\n2024-03-15;Sube;Emol\n2024-03-16;=1+1 & <más>;@df\n2024-03-16;-3% cae;\n"
ENERGY = "mes;GWh\n" + "".join(f"2024-{month:02};6.5{month:02},25\n" for month in range(1, 13))
SURVEY = "survey_month,target_year,growth_pct\n2024-01,2024,1.7\n2024-01,2025,-0.5\n"
KINDS = {
    "headlines": (NEWS, ["ingest"], ["export", "headlines"]),
    "series": (ENERGY, ["import", "series", "energy"], ["export", "series", "energy"]),
    "expectations": (SURVEY, ["import", "expectations"], ["export", "expectations"]),
}


@pytest.fixture
def write(tmp_path):
    def write_file(text, name="file.csv"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write_file


def stored_bytes(workspace):
    return (workspace.folder / "newsforecast.db").read_bytes()


def counts(result):
    summary = json.loads(result.stdout)
    return [summary[key] for key in ("read", "added", "repeated", "rejected")]


def test_ingesting_twice_adds_nothing_and_rejected_rows_are_shown(cli, workspace, write):
    file = write(f"{NEWS}ayer;Sin fecha;\n")
    first = cli("ingest", file)
    assert "4 read, 3 added, 0 repeated, 1 rejected" in first.stdout and "line 5" in first.stderr
    again = cli("ingest", file, "--json")
    assert counts(again) == [4, 0, 3, 1]
    assert json.loads(again.stdout)["files"][0]["rejections"][0]["line"] == 5


def test_a_folder_is_read_at_any_depth_and_other_files_are_named(cli, workspace, write, tmp_path):
    write(NEWS, "news/a.CSV"), write("titular\nOtro\n", "news/old/2020-01-02.txt")
    write("Léame", "news/README.md"), write("x", "news/~$a.xlsx")
    result = cli("ingest", tmp_path / "news", "--json")
    assert counts(result) == [4, 4, 0, 0] and "README.md" in result.stderr


def test_a_pattern_that_the_shell_left_is_expanded(cli, workspace, write, tmp_path):
    write(NEWS, "a.csv"), write(NEWS, "b.csv")
    assert counts(cli("ingest", tmp_path / "*.csv", "--json")) == [6, 3, 3, 0]


def test_an_address_is_downloaded_and_its_query_is_not_shown(cli, workspace, write, tmp_path):
    write(NEWS)
    with HTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path)) as server:
        threading.Thread(target=server.handle_request, daemon=True).start()
        result = cli("ingest", f"http://127.0.0.1:{server.server_port}/file.csv?key=hush-hush", "--json")
    assert counts(result) == [3, 3, 0, 0] and "hush" not in result.stdout


@pytest.mark.parametrize(
    "bad", [None, "a,b\n1,2\n", NEWS + "ayer;Uno;\n" * 6000], ids=["absent", "columns", "rows"]
)
def test_one_refused_file_leaves_the_store_as_it_was(cli, workspace, write, tmp_path, bad):
    before = stored_bytes(workspace)
    result = cli("ingest", write(NEWS), write(bad, "bad.csv") if bad else tmp_path / "bad.csv", ok=False)
    assert "bad.csv" in result.stderr and len(result.stderr.splitlines()) == 1
    assert stored_bytes(workspace) == before


@pytest.mark.parametrize("kind", KINDS)
def test_a_dry_run_shows_the_understanding_and_stores_nothing(cli, workspace, write, tmp_path, kind):
    text, command, _ = KINDS[kind]
    before = stored_bytes(workspace)
    shown = cli(*command, write(text), "--dry-run").stdout
    assert "delimiter: " in shown and "first: 2024-0" in shown and "nothing was stored" in shown
    assert stored_bytes(workspace) == before
    assert cli("-w", tmp_path / "none", *command, write(text), "--dry-run").stdout == shown


@pytest.mark.parametrize("kind", KINDS)
def test_an_export_reads_back_identically_from_standard_input(cli, workspace, write, tmp_path, kind):
    text, command, export = KINDS[kind]
    cli(*command, write(text))
    exported = cli(*export).stdout
    other = Workspace.create(tmp_path / "other").folder
    assert cli("-w", other, *command, "-", input=exported.encode()).stderr == ""
    assert cli("-w", other, *export).stdout == exported


def test_text_like_a_formula_is_stored_as_it_was_written(cli, workspace, write):
    cli("ingest", write(NEWS))
    assert "=1+1 & <más>" in workspace.snapshot().headlines["headline"].tolist()


def test_a_changed_value_is_announced_and_the_old_one_kept(cli, workspace, write):
    cli("import", "series", "energy", write(ENERGY))
    result = cli("import", "series", "energy", write(ENERGY.replace("6.512,25", "6.600,0")), "--json")
    assert "2024-12: 6512.25 -> 6600" in result.stderr and json.loads(result.stdout)["revised"] == 1
    assert workspace.revisions()["old_value"].tolist() == [6512.25]


def test_another_unit_is_refused_until_the_series_is_replaced(cli, workspace, write):
    cli("import", "series", "energy", write(ENERGY))
    in_mwh = write("mes,MWh\n2024-12,6512250\n2025-01,6600000\n")
    assert "--replace" in cli("import", "series", "energy", in_mwh, ok=False).stderr
    assert len(workspace.series("energy")) == 12
    cli("import", "series", "energy", in_mwh, "--replace")
    assert workspace.series("energy").tolist() == [6512250, 6600000]


def test_one_date_takes_the_frequency_of_its_series(cli, workspace, write):
    cli("import", "series", "daily_peak", write("date,mw\n2024-03-01,9000\n"))
    cli("import", "series", "daily_peak", write("date,mw\n2024-04-01,9100\n"))
    assert list(map(str, workspace.series("daily_peak").index)) == ["2024-03-01", "2024-04-01"]


def test_the_flags_reach_the_reader(cli, workspace, write):
    file = write("día;sistema;mín;máx\n01/02/2024;SIC;1;4.221\n01/02/2024;SING;1;1.547\n")
    flags = "--where", "sistema=SIC", "--column", "max", "--decimal", ",", "--date-order", "mdy"
    cli("import", "series", "daily_peak", file, *flags)
    assert cli("export", "series", "daily_peak").stdout == "date,value\n2024-01-02,4221.0\n"
    assert "COLUMN=VALUE" in cli("import", "series", "x", file, "--where", "SIC", ok=False).stderr


@pytest.mark.parametrize("kind", KINDS)
def test_simulated_data_marks_an_empty_workspace_and_is_kept_out_of_a_real_one(
    cli, workspace, write, tmp_path, kind
):
    text, command, export = KINDS[kind]
    cli(*command, write(text))
    header, *rows = cli(*export).stdout.splitlines()
    marked = write("\n".join([f"{header},simulated", *(f"{row},True" for row in rows)]), "marked.csv")
    assert "holds real data" in cli(*command, marked, ok=False).stderr and not workspace.simulated
    other = Workspace.create(tmp_path / "other")
    cli("-w", other.folder, *command, marked)
    assert other.simulated and "holds simulated data" in cli("-w", other.folder, *command, write(text)).stderr


def test_the_real_data_goes_in_whole_and_without_warnings(cli, data, chile, tmp_path):
    results = [cli("-w", tmp_path, *command) for command in chile_commands(data)]
    assert "9486 read, 9484 added, 2 repeated, 0 rejected" in results[1].stdout
    stored = Workspace(tmp_path).snapshot(with_headlines=False)
    assert stored.expectations.equals(chile.expectations)
    for name, values in chile.series.items():
        assert stored.series[name].to_dict() == pytest.approx(values.to_dict(), rel=1e-14)
    assert [
        result.stderr for result in results if result.stderr and "temperature has a gap" not in result.stderr
    ] == []

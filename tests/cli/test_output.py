import io
import sys

import pandas as pd
import pytest

from newsforecast.cli.output import print_table

MARKUP = "[bold red]rojo[/] \x1b]0;title\x07\x1b[31m"


@pytest.fixture
def in_a_terminal(capsys, monkeypatch):
    def show(columns):
        monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
        monkeypatch.setenv("TERM", "dumb")
        print_table(pd.DataFrame(columns))
        return capsys.readouterr().out

    return show


def test_a_wide_table_is_turned_on_its_side(in_a_terminal):
    shown = in_a_terminal({"model": ["a", "b"], **{f"score_{n}": [n, n / 8] for n in range(12)}})
    lines = [line.split() for line in shown.splitlines()]
    assert ["model", "a", "b"] in lines and ["score_11", "11.000", "1.375"] in lines


def test_a_terminal_shows_markup_and_obeys_none(in_a_terminal):
    shown = in_a_terminal({"[link=x]name": [MARKUP], "value": [12345.678]})
    assert "[bold red]rojo[/]" in shown and "[link=x]name" in shown and "12,345.7" in shown
    assert "\x1b" not in shown and "\x07" not in shown


def test_an_exported_headline_is_no_formula(cli, workspace):
    texts = {"headline": "=cmd|' /C calc'!A0", "source": "@SUM(1)", "section": MARKUP}
    workspace.add_headlines([pd.DataFrame({"date": [pd.Timestamp("2024-01-02")], **texts})])
    output = cli("export", "headlines", color=True).stdout
    row = pd.read_csv(io.StringIO(output)).iloc[0]
    assert (row["headline"], row["source"]) == ("'=cmd|' /C calc'!A0", "'@SUM(1)")
    assert "\x1b" not in output


def test_an_error_passes_on_no_escape_from_a_name(cli, workspace):
    assert "\x1b" not in cli("ingest", f"{MARKUP}.csv", ok=False, color=True).stderr

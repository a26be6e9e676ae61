import io
import sys

import pandas as pd

from newsforecast.cli.output import print_table

MARKUP = "[bold red]rojo[/] \x1b]0;title\x07\x1b[31m"


def test_a_terminal_shows_markup_and_obeys_none(capsys, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "dumb")
    print_table(pd.DataFrame({"[link=x]name": [MARKUP], "value": [12345.678]}))
    shown = capsys.readouterr().out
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

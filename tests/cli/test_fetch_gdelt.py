import itertools
import json

import pandas as pd
import pytest

from newsforecast.errors import StoreError
from newsforecast.store.workspace import Workspace
from tests.sources.conftest import calendar, server, waits  # noqa: F401
from tests.sources.loopback import reply, stall, status
from tests.sources.services import (
    STORY,
    Gdelt,
    article,
    rss,
)
from tests.sources.workspaces import configure

# ruff: noqa: F811


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("seen", "title", "url"),
    [
        ("2019-04-01 02:45", "Imacec : economía crece 2 , 5 %", "https://espejo.example/1"),
        (
            "2019-04-01 12:00",
            "Imacec : economía crece 2 , 5 % - El Diario",
            "http://www.diario.example/imacec/",
        ),
    ],
    ids=["same day", "next day"],
)
def test_a_story_from_a_feed_and_from_gdelt_is_stored_once(cli, workspace, server, order, seen, title, url):
    configure(workspace, feeds=[server.serve("/rss", reply(rss(STORY)))])
    server.serve("/gdelt", Gdelt([article(seen, title, url)]))
    commands = [["feeds"], ["gdelt", "--from", "2019-03", "--to", "2019-04"]][::order]
    counts = [json.loads(cli("fetch", *command, "--json").stdout) for command in commands]
    assert [(count["added"], count["repeated"]) for count in counts] == [(1, 0), (0, 1)]
    assert workspace.snapshot().headlines["date"].tolist() == [pd.Timestamp("2019-03-31")]


def test_an_interrupted_backfill_keeps_its_windows_and_resumes(cli, workspace, server):
    gdelt = Gdelt(article(f"2019-{month}-15", f"Titular {month}") for month in (9, 10, 11, 12))
    gdelt.lasts, gdelt.fault = 2, status(429)
    server.serve("/gdelt", gdelt)
    assert "the same command resumes" in cli("fetch", "gdelt", "--from", "2019-09", ok=False).stderr
    assert len(workspace.snapshot().headlines) == 2
    stopped = cli("fetch", "gdelt", "--json", ok=False)
    assert json.loads(stopped.stdout)["missing"] == [["2019-11-02", "2019-12-20"]]
    gdelt.lasts = 99
    assert "2 read, 2 added, 0 repeated" in cli("fetch", "gdelt", "--from", "2019-09").stdout


def test_a_backfill_completes_though_five_requests_of_eight_fail(cli, workspace, server):
    times = pd.date_range("2019-01-01 12:00", "2019-06-30 12:00", freq="12h")
    gdelt = Gdelt(article(time, f"Titular {time:%m%d%H}") for time in times)
    gdelt.articles[100]["title"], gdelt.articles[200]["title"] = 'Un "alza" de tasas', "Cae el dólar \\"

    def unescaped(request):
        answer = request.answer
        request.answer = lambda body: answer(body.replace(b'\\"', b'"').replace(b"\\\\", b"\\"))
        gdelt(request)

    recent = reply(json.dumps({"articles": [article("2019-12-19", "Reciente")]}).encode())
    plea = reply(b"Please limit requests to one every 5 seconds.")
    turns = itertools.cycle([status(429), reply(b""), unescaped, stall, recent, plea, unescaped, unescaped])
    server.serve("/gdelt", lambda request: next(turns)(request))
    configure(workspace, timeout_seconds=0.5)

    result = json.loads(cli("fetch", "gdelt", "--from", "2019-01", "--to", "2019-06", "--json").stdout)

    assert (result["added"], result["rejected"], result["missing"]) == (len(times), 0, [])
    expected = {item["title"].rstrip(" \\") for item in gdelt.articles}
    assert set(workspace.snapshot().headlines["headline"]) == expected


def test_a_long_backfill_tells_a_log_its_length_and_its_progress(cli, workspace, server):
    server.serve("/gdelt", Gdelt([article("2017-01-05", "Sube el cobre")]))
    lines = cli("fetch", "gdelt", "--from", "2017-01").stderr.splitlines()
    assert "2 min or more" in lines[0]
    assert lines[1] == "Stored up to 2017-01-31: 1 added."


def test_a_window_is_kept_with_its_mark_or_not_at_all(cli, workspace, server, monkeypatch):
    def full_disk(*_):
        raise StoreError("The disk is full.")

    server.serve("/gdelt", Gdelt([article("2019-12-05", "Sube el cobre")]))
    monkeypatch.setattr(Workspace, "remember", full_disk)
    cli("fetch", "gdelt", "--from", "2019-12", ok=False)
    assert workspace.snapshot().headlines.empty

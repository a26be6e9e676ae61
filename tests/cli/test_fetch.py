import gzip
import itertools
import json
from urllib.parse import quote

import pandas as pd
import pytest

from newsforecast.errors import StoreError
from newsforecast.store.folder import SIMULATED_KEY
from newsforecast.store.workspace import Workspace
from tests.sources.conftest import calendar, logs, server, waits  # noqa: F401
from tests.sources.loopback import FAULTS, STALLS, html_page, reply, stall, status
from tests.sources.services import (
    EXPECTED,
    IMACEC,
    Bank,
    Gdelt,
    article,
    atom,
    bank_reply,
    rss,
    sitemap,
    survey_code,
)

# ruff: noqa: F811

SECRET = "$2a$Zq7/Wx9Kp&vTr"
TELLTALE = "Wx9Kp"  # the same in every encoding of the secret
STORY = ("2019-03-31T23:30:00-03:00", "Imacec: economía crece 2,5%", "https://diario.example/imacec")


def echoed_value(request):
    request.answer(bank_reply(0, [{"indexDateString": request.echo, "value": request.echo}]))


BAD_REPLIES = {
    **{name: behaviour for name, (behaviour, _) in FAULTS.items()},
    "web page": html_page,
    "plain text": lambda request: request.answer(f"Bad request: {request.echo}".encode()),
    "half a document": lambda request: request.answer(f'{{"asked": "{request.echo}'.encode()),
    "refusal": lambda request: request.answer(bank_reply(-5, description=request.echo)),
    "unknown code": lambda request: request.answer(bank_reply(request.echo)),
    "echo among the values": echoed_value,
}


def configure(workspace, **sources):
    lines = [f"{key} = {json.dumps(value)}" for key, value in sources.items()]
    (workspace.folder / "newsforecast.toml").write_text("\n".join(["[sources]", *lines]))


def everything_kept(workspace, but=""):
    files = [path for path in workspace.folder.rglob("*") if path.is_file() and path.name != but]
    return b"".join(path.read_bytes() for path in files).decode("latin-1")


@pytest.fixture
def bank(server, economy, monkeypatch):
    monkeypatch.setenv("BCCHAPI_TOKEN", SECRET)
    bank = Bank(economy, {"token": SECRET})
    server.serve("/bank", bank)
    return bank


def test_a_newcomer_gets_from_a_token_and_their_own_demand_to_a_forecast(
    cli, server, bank, economy, tmp_path, monkeypatch
):
    recent = economy.headlines[economy.headlines["date"] >= "2017-01-01"].iloc[::4]
    noon = recent["date"] + pd.Timedelta(hours=15)
    server.serve("/gdelt", Gdelt(map(article, noon, recent["headline"])))
    rows = [f"{month.strftime('%m/%Y')};{value:.1f}" for month, value in economy.series["energy"].items()]
    (tmp_path / "demanda.csv").write_text("\n".join(["Mes;Energía", *rows]).replace(".", ","), "cp1252")
    monkeypatch.delenv("NEWSFORECAST_WORKSPACE", raising=False)
    monkeypatch.chdir(tmp_path)

    cli("init")
    cli("fetch", "bcch")
    cli("fetch", "gdelt", "--from", "2017-01")
    cli("import", "series", "energy", "demanda.csv")
    cli("run")

    held = json.loads(cli("status", "--json").stdout)
    assert (held["missing"], held["stale"]) == ([], [])
    demand = pd.read_csv("reports/2019-12/demand.csv").query("scenario == 'adjusted'")
    assert demand["month"].iloc[[0, -1]].tolist() == ["2020-01", "2024-12"]
    assert demand["value"].head(12).sum() == pytest.approx(economy.series["energy"].tail(12).sum(), rel=0.1)
    assert TELLTALE not in everything_kept(Workspace())


def test_a_revision_by_the_bank_is_told_and_the_old_value_kept(cli, workspace, bank):
    cli("fetch", "bcch")
    old = bank.series[IMACEC].iloc[-1]
    bank.series[IMACEC].iloc[-1] += 0.5
    result = cli("fetch", "bcch", "--json")
    unchanged = len(bank.series[IMACEC]) - 1
    assert json.loads(result.stdout)["imacec"] == {"added": 0, "revised": 1, "unchanged": unchanged}
    assert "1 stored value(s) changed" in result.stderr
    assert workspace.revisions()["old_value"].tolist() == [old]


def test_the_surveys_expectation_of_imacec_is_stored(cli, workspace, bank):
    months = pd.period_range("2019-01", periods=6, freq="M")
    bank.series[EXPECTED] = pd.Series([2.5, 0.0, -1.5, -15.0, 18.0, 3.0], months)
    assert json.loads(cli("fetch", "bcch", "--json").stdout)["imacec_expected"]["added"] == 6
    assert workspace.series("imacec_expected").to_dict() == bank.series[EXPECTED].to_dict()


def based_on(index, year):
    return (100 * index / index[str(year)].mean()).round(4)


def test_an_older_base_is_replaced_only_on_request(cli, workspace, bank):
    old = based_on(bank.series[IMACEC], 2012)
    workspace.put_series("imacec", old)
    assert "--replace" in cli("fetch", "bcch").stderr
    assert workspace.series("imacec").tolist() == old.tolist()
    cli("fetch", "bcch", "--replace")
    assert workspace.series("imacec").tolist() == bank.series[IMACEC].tolist()


@pytest.mark.parametrize("flags", [[], ["--replace"]])
@pytest.mark.parametrize("old_series", ["goes on", "has ended", "is gone"])
def test_a_new_base_imported_by_hand_is_kept_and_the_survey_stored(
    cli, workspace, bank, economy, old_series, flags
):
    old, new = (based_on(bank.series[IMACEC], year) for year in (2013, 2018))
    bank.series[IMACEC] = old.iloc[: {"goes on": None, "has ended": -2, "is gone": 0}[old_series]]
    workspace.put_series("imacec", new)

    warnings = cli("fetch", "bcch", *flags).stderr

    assert "set imacec_code" in warnings
    assert "--replace" not in warnings
    assert workspace.series("imacec").tolist() == new.tolist()
    assert len(workspace.snapshot().expectations) == len(economy.expectations)


def test_the_remedies_for_a_newer_base_work(cli, workspace, bank):
    new = bank.series["NEW"] = bank.series[IMACEC] * 0.9
    workspace.put_series("imacec", new.iloc[:-1])
    warnings = cli("fetch", "bcch").stderr
    assert "remove series imacec" in warnings
    assert "--replace" not in warnings

    configure(workspace, imacec_code="NEW")
    assert json.loads(cli("fetch", "bcch", "--json").stdout)["imacec"]["added"] == 1

    configure(workspace)
    cli("remove", "series", "imacec")
    cli("fetch", "bcch")
    assert workspace.series("imacec").tolist() == bank.series[IMACEC].tolist()


def test_a_failure_on_the_last_series_stores_none_of_them(cli, workspace, bank):
    bank.faults[survey_code(2021)] = status(500)
    before = everything_kept(workspace)
    assert "HTTP 500" in cli("fetch", "bcch", ok=False).stderr
    assert everything_kept(workspace) == before


@pytest.mark.parametrize("fault", BAD_REPLIES)
@pytest.mark.parametrize("command", ["bcch token", "bcch password", "feeds", "gdelt"])
def test_no_failure_shows_or_stores_the_secret(cli, workspace, server, logs, monkeypatch, command, fault):
    private = f"{server.serve('/private', BAD_REPLIES[fault])}?token={quote(SECRET, safe='')}"
    configure(workspace, feeds=[private], timeout_seconds=0.1 if fault in STALLS else 30)
    monkeypatch.setenv("NEWSFORECAST_BCCH_URL", f"{server.url}/private")
    monkeypatch.setenv("NEWSFORECAST_GDELT_URL", private)
    monkeypatch.setenv("BCCH_USER", "ana@empresa.example")
    monkeypatch.setenv("BCCH_PASSWORD" if command == "bcch password" else "BCCHAPI_TOKEN", SECRET)
    before = everything_kept(workspace, but="newsforecast.toml")

    result = cli(
        "fetch", command.split()[0], *(["--from", "2019-12"] if command == "gdelt" else []), ok=False
    )

    assert fault in STALLS or TELLTALE in server.requests[0].path
    assert TELLTALE not in result.output + logs.text
    assert 1 <= len(result.stderr.splitlines()) <= 2
    assert everything_kept(workspace, but="newsforecast.toml") == before


def test_a_private_feed_that_repeats_its_key_in_its_links_does_not_get_it_stored(cli, workspace, server):
    key = f"?key={quote(SECRET, safe='')}"
    configure(workspace, feeds=[server.serve("/rss", reply(rss((*STORY[:2], STORY[2] + key)))) + key])
    cli("fetch", "feeds")
    assert workspace.snapshot().headlines["url"].tolist() == [f"{STORY[2]}?key=***"]
    assert TELLTALE not in everything_kept(workspace, but="newsforecast.toml")


@pytest.mark.parametrize(
    "body",
    [rss(STORY), atom(*STORY), sitemap(*STORY), gzip.compress(sitemap(*STORY))],
    ids=["rss", "atom", "sitemap", "gzip"],
)
def test_a_late_story_keeps_its_santiago_day_and_is_stored_once(cli, workspace, server, body):
    configure(workspace, feeds=[server.serve("/feed", reply(body))])
    counts = [json.loads(cli("fetch", "feeds", "--json").stdout) for _ in range(2)]
    assert counts == [
        {"read": 1, "added": 1, "repeated": 0, "rejected": 0},
        {"read": 1, "added": 0, "repeated": 1, "rejected": 0},
    ]
    stored = workspace.snapshot().headlines
    assert (str(stored["date"].item().date()), stored["headline"].item()) == ("2019-03-31", STORY[1])


@pytest.mark.parametrize("broken", [status(404), html_page, reply(rss(STORY, STORY)[:-60])])
def test_a_broken_feed_fails_the_command_after_the_others_are_stored(cli, workspace, server, broken):
    other = ("2019-04-02T10:00:00-03:00", "Sube el cobre", "https://otro.example/cobre")
    configure(workspace, feeds=[server.serve("/broken", broken), server.serve("/rss", reply(rss(other)))])
    assert f"{server.url}/broken" in cli("fetch", "feeds", ok=False).stderr
    assert workspace.snapshot().headlines["headline"].tolist() == ["Sube el cobre"]


@pytest.mark.parametrize(
    ("header", "condition", "value"),
    [
        ("ETag", "If-None-Match", 'W/"7"'),
        ("Last-Modified", "If-Modified-Since", "Mon, 01 Apr 2019 02:30:00 GMT"),
    ],
)
def test_an_unchanged_feed_is_not_sent_again(cli, workspace, server, header, condition, value):
    def feed(request):
        if request.headers[condition] == value:
            request.begin(304)
        else:
            request.answer(rss(STORY), headers={header: value})

    configure(workspace, feeds=[server.serve("/rss", feed)])
    assert "1 added" in cli("fetch", "feeds").stdout
    for _ in range(2):
        assert "1 unchanged: 0 read" in cli("fetch", "feeds").stdout
    server.serve("/rss", reply(rss((STORY[0], "Sube el cobre", "https://diario.example/cobre"))))
    assert "1 added" in cli("fetch", "feeds").stdout


def test_a_feed_that_could_not_be_read_is_asked_for_in_full(cli, workspace, server):
    configure(workspace, feeds=[server.serve("/rss", reply(rss(STORY)[:-40], ETag='"7"'))])
    for _ in range(2):
        cli("fetch", "feeds", ok=False)
    assert [request.headers["If-None-Match"] for request in server.requests] == [None, None]


@pytest.mark.parametrize("order", [1, -1])
def test_an_aggregators_ending_does_not_make_one_story_two(cli, workspace, server, order):
    copy = (STORY[0], f"{STORY[1]} - El Diario", "https://agregador.example/articles/CBMi")
    feeds = [server.serve(f"/{name}", reply(rss(story))) for name, story in (("a", STORY), ("b", copy))]
    configure(workspace, feeds=feeds[::order])
    assert "2 read, 1 added, 1 repeated" in cli("fetch", "feeds").stdout
    assert "2 read, 0 added, 2 repeated" in cli("fetch", "feeds").stdout
    assert workspace.snapshot().headlines["headline"].tolist() == [STORY[1]]


def test_a_feed_without_stories_is_a_warning(cli, workspace, server):
    configure(workspace, feeds=[server.serve("/rss", reply(rss()))])
    assert "lists no stories" in cli("fetch", "feeds").stderr


def test_a_short_password_that_an_error_text_repeats_is_not_shown(cli, workspace, server):
    configure(
        workspace, feeds=[server.serve("/rss", reply(b"titular,error\nmala clave,abc12")) + "?pass=abc12"]
    )
    output = cli("fetch", "feeds", ok=False).output
    assert "sent no RSS" in output
    assert "abc12" not in output


def test_fetching_into_a_simulated_workspace_is_warned_of(cli, workspace, bank):
    workspace.remember(SIMULATED_KEY, True)
    assert "stays marked as simulated" in cli("fetch", "bcch").stderr


def test_without_feeds_the_setting_is_named(cli, workspace):
    assert "feeds = [" in cli("fetch", "feeds", ok=False).stderr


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

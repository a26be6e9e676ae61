import json
from urllib.parse import quote

import pandas as pd
import pytest

from newsforecast.store.folder import SIMULATED_KEY
from newsforecast.store.workspace import Workspace
from tests.sources.conftest import calendar, logs, server, waits  # noqa: F401
from tests.sources.loopback import FAULTS, STALLS, html_page, reply, status
from tests.sources.services import (
    EXPECTED,
    IMACEC,
    STORY,
    Bank,
    Gdelt,
    article,
    bank_reply,
    rss,
    survey_code,
)
from tests.sources.workspaces import configure, everything_kept

# ruff: noqa: F811

SECRET = "$2a$Zq7/Wx9Kp&vTr"
TELLTALE = "Wx9Kp"  # the same in every encoding of the secret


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
    configure(workspace, feeds=[private], timeout_seconds=0.03 if fault in STALLS else 30)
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


def test_fetching_into_a_simulated_workspace_is_warned_of(cli, workspace, bank):
    workspace.remember(SIMULATED_KEY, True)
    assert "stays marked as simulated" in cli("fetch", "bcch").stderr

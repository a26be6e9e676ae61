"""Kills, a full disk and commands at once, each against the real commands in a process of their own."""

import multiprocessing
import os
import random
import shutil
import signal
import sqlite3
import time
from contextlib import closing
from dataclasses import replace

import pandas as pd
import pytest

from newsforecast import Workspace
from newsforecast.store import database
from newsforecast.store.models import load_model

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs fork and file-size limits")

KILLS = {"ingest": 20, "import": 16, "train": 8, "run": 6}


@pytest.fixture(scope="module")
def good(economy, stocked):
    """A workspace's last good state. Its models are the cheapest, since only the writing is on trial."""
    known = economy.as_of("2015-06")
    series = {name: known.series[name] for name in ("imacec", "energy")}
    small = replace(known, headlines=known.headlines.iloc[:50], series=series)
    return stocked(small, '[demand]\nmodel = "seasonal_naive"\nhorizon = 18').folder


@pytest.fixture(scope="module")
def commands(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    days = pd.period_range("2001-01-01", periods=5000, freq="D")
    for name in "ab":
        headlines = {"date": days, "headline": [f"Titular {name} número {n}" for n in range(len(days))]}
        pd.DataFrame(headlines).to_csv(folder / f"{name}.csv", index=False)
    pd.DataFrame({"date": days, "value": range(9000, 9000 + len(days))}).to_csv(folder / "d.csv", index=False)
    return {
        "ingest": ["ingest", folder / "a.csv"],
        "other ingest": ["ingest", folder / "b.csv"],
        "import": ["import", "series", "daily_energy", folder / "d.csv"],
        "train": ["train"],
        "run": ["run"],
    }


def tables(folder):
    Workspace(folder)
    with closing(sqlite3.connect(folder / "newsforecast.db")) as connection:
        assert connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        return list(connection.iterdump())


def files(folder):
    """Each visible report file's bytes, and what each saved model was trained on."""
    reports = {path.name: path.read_bytes() for path in folder.glob("reports/*/[!.]*")}
    return reports | {path.name: load_model(path).trained_on for path in folder.glob("models/[!.]*")}


def start(work):
    process = multiprocessing.get_context("fork").Process(target=work)
    process.start()
    return process


def start_and_await_writing(cli, folder, command, monkeypatch):
    """Returns when the command begins its last write, which is where a kill can do harm."""
    heard, tell = os.pipe()
    transaction, writes_left = database.Database.transaction, [2 if command == ["run"] else 1]

    def announced(self, write=False):
        if write and self._connection is None:
            writes_left[0] -= 1
            if not writes_left[0]:
                os.write(tell, b"!")
        return transaction(self, write)

    with monkeypatch.context() as patch:
        patch.setattr(database.Database, "transaction", announced)
        process = start(lambda: cli("-w", folder, *command))
    os.close(tell)
    assert os.read(heard, 1) == b"!"
    os.close(heard)
    return process


@pytest.mark.parametrize("name", KILLS)
def test_a_kill_leaves_the_state_before_or_after(cli, good, commands, tmp_path, monkeypatch, name):
    before = tables(good)
    cli("-w", finished := shutil.copytree(good, tmp_path / "finished"), *commands[name])
    after, whole_files = tables(finished), files(finished)
    assert (after, whole_files) != (before, {})
    trial = start_and_await_writing(
        cli, shutil.copytree(good, tmp_path / "trial"), commands[name], monkeypatch
    )
    began = time.monotonic()
    trial.join()
    writing_seconds, moments, landed = time.monotonic() - began, random.Random(name), 0
    for attempt in range(10 * KILLS[name]):
        folder = shutil.copytree(good, tmp_path / str(attempt))
        process = start_and_await_writing(cli, folder, commands[name], monkeypatch)
        time.sleep(moments.random() * writing_seconds)
        process.kill()
        process.join()
        assert tables(folder) in (before, after)
        assert files(folder).items() <= whole_files.items()
        landed += process.exitcode == -signal.SIGKILL
        if process.exitcode == 0:
            writing_seconds /= 2
        if landed == KILLS[name]:
            break
    assert landed == KILLS[name]
    cli("-w", folder, *commands[name])
    assert files(folder) == whole_files
    assert not list(folder.rglob("*.draft"))


@pytest.mark.parametrize("name", KILLS)
def test_a_full_disk_is_named_and_loses_nothing(cli, good, commands, tmp_path, name):
    import resource

    folder = shutil.copytree(good, tmp_path / "full")
    cli("-w", folder, "run", "--seed", 1)
    before = tables(folder), files(folder)
    room = (folder / "newsforecast.db").stat().st_size if name in ("ingest", "import") else 200

    def work():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))
        assert "space" in cli("-w", folder, *commands[name], ok=False).stderr

    (process := start(work)).join()
    assert process.exitcode == 0
    assert (tables(folder), files(folder)) == before


def test_commands_at_once_all_land(cli, good, commands, tmp_path):
    folder = shutil.copytree(good, tmp_path / "shared")
    names = ["ingest", "other ingest", "import", "run", "run"]
    processes = [start(lambda name=name: cli("-w", folder, *commands[name])) for name in names]
    for process in processes:
        process.join()
    assert [process.exitcode for process in processes] == [0] * len(names)
    stored = Workspace(folder).snapshot()
    assert (len(stored.headlines), len(stored.series["daily_energy"])) == (50 + 10_000, 5000)
    assert len(files(folder)) == 7, "five of the report, the classifier and the past forecasts"


def test_a_command_that_waits_too_long_says_why(cli, workspace, commands, monkeypatch):
    monkeypatch.setattr(database, "LOCK_WAIT_SECONDS", 0.05)
    with workspace.transaction():
        assert "in use by another command" in cli(*commands["import"], ok=False).stderr

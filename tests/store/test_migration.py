"""Upgrading a database of format 1."""

import os
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pandas as pd
import pytest

from newsforecast import Workspace
from newsforecast.errors import StoreError
from newsforecast.store import schema


@pytest.fixture
def old(tmp_path):
    return shutil.copytree(Path(__file__).with_name("format-1"), tmp_path / "old") / "newsforecast.db"


def query(path, statement):
    with closing(sqlite3.connect(path)) as connection:
        return connection.execute(statement).fetchall()


def test_every_old_cell_is_kept_and_the_tables_are_a_new_workspaces(old, workspace):
    tables = [name for (name,) in query(old, "SELECT name FROM sqlite_master WHERE type = 'table'")]
    before = {name: query(old, f"SELECT * FROM {name}") for name in tables}
    assert query(old, "PRAGMA user_version") == [(1,)] and all(before.values())
    Workspace(old.parent)
    for name, rows in before.items():
        assert [row[: len(rows[0])] for row in query(old, f"SELECT * FROM {name}")] == rows
    for statement in ("PRAGMA user_version", "SELECT name, sql FROM sqlite_master ORDER BY name"):
        assert query(old, statement) == query(workspace.folder / old.name, statement)


def test_old_series_are_described_and_a_network_can_be_added(old):
    upgraded = Workspace(old.parent)
    catalogue = upgraded.catalogue()
    assert (catalogue["energy"].kind, catalogue["imacec"].lag, catalogue["rain"].kind) == (
        "energy",
        1,
        "driver",
    )
    upgraded.put_network(pd.DataFrame({"month": ["2016-06"], "node": "Alfa", "energy": 5.0}))
    upgraded.put_loads(pd.DataFrame({"name": ["Mina"], "month": "2018-01", "energy": 1.0, "node": "Alfa"}))
    before = old.read_bytes()
    assert Workspace(old.parent).contents().load_names == ("Mina",)
    assert old.read_bytes() == before


@pytest.mark.parametrize(
    ("failure", "raised"), [(sqlite3.OperationalError, StoreError), (KeyboardInterrupt, KeyboardInterrupt)]
)
def test_a_failure_at_the_last_step_leaves_the_old_file_whole(old, monkeypatch, failure, raised):
    def fail(*_):
        raise failure

    before = old.read_bytes()
    with monkeypatch.context() as broken, pytest.raises(raised):
        broken.setattr(schema, "_levels_seen", fail)
        Workspace(old.parent)
    assert old.read_bytes() == before
    assert len(Workspace(old.parent).series("energy")) > 60


def test_a_read_only_file_is_read_and_left_as_it_is(old, monkeypatch):
    before = old.read_bytes()
    monkeypatch.setattr(os, "access", lambda *_: False)  # a superuser may write whatever the mode is
    archived = Workspace(old.parent)
    assert len(archived.snapshot().headlines) == 793
    with pytest.raises(StoreError, match="read-only"):
        archived.remember("key", 1)
    assert old.read_bytes() == before

import sqlite3
from contextlib import closing

import numpy as np
import pandas as pd
import pytest

from newsforecast import Workspace
from newsforecast.errors import StoreError
from newsforecast.store import database, models
from newsforecast.store.models import SavedModel, load_model, save_model

VALUES = pd.Series(np.arange(3000.0), pd.period_range("2010-01-01", periods=3000, freq="D"))


@pytest.fixture
def path(workspace):
    workspace.put_series("daily_energy", VALUES)
    return workspace.folder / "newsforecast.db"


@pytest.mark.parametrize(
    "damage",
    [
        lambda good: b"",
        lambda good: b"not a database" * 100,
        lambda good: good[: len(good) // 2],
        lambda good: good[:8192] + b"\xff" * (len(good) - 8192),
        lambda good: good.replace(b"2012-05-05", b"2012-\xff\xff-zz"),
        lambda good: good.replace(b"2012-05-05", b"2012-x5-zz"),
    ],
    ids=["emptied", "overwritten", "cut", "pages", "bytes", "cell"],
)
def test_a_damaged_database_is_named_and_left_alone(cli, path, damage):
    damaged = damage(path.read_bytes())
    path.write_bytes(damaged)
    message = cli("status", ok=False).stderr
    assert "newsforecast.db is damaged" in message and "backup" in message
    assert path.read_bytes() == damaged


def test_a_newer_database_is_refused_untouched(cli, path):
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("PRAGMA user_version = 99")
    before = path.read_bytes()
    assert "Upgrade newsforecast" in cli("status", ok=False).stderr
    assert path.read_bytes() == before


def test_an_older_database_is_migrated_whole(workspace, path, monkeypatch):
    monkeypatch.setattr(
        database,
        "MIGRATIONS",
        [*database.MIGRATIONS, lambda connection: connection.execute("CREATE TABLE later (x)")],
    )
    assert Workspace(workspace.folder).series("daily_energy").equals(VALUES)
    with closing(sqlite3.connect(path)) as connection:
        assert connection.execute("PRAGMA user_version").fetchone() == (len(database.MIGRATIONS),)
        assert connection.execute("SELECT count(*) FROM later").fetchone() == (0,)


def test_a_migration_that_fails_changes_nothing(workspace, path, monkeypatch):
    monkeypatch.setattr(
        database,
        "MIGRATIONS",
        [
            *database.MIGRATIONS,
            lambda connection: [*map(connection.execute, ["DROP TABLE series", "NONSENSE"])],
        ],
    )
    before = path.read_bytes()
    with pytest.raises(StoreError):
        Workspace(workspace.folder)
    assert path.read_bytes() == before


def test_init_leaves_a_workspace_as_it_was(cli, path):
    before = path.read_bytes()
    assert "already a workspace" in cli("init", ok=False).stderr
    assert path.read_bytes() == before


MODEL = SavedModel("digest", {"stop_list": ["él"]}, {"weights": np.linspace(0, 1, 50)})


def test_a_model_reads_back_the_same(tmp_path):
    save_model(tmp_path / "model.npz", MODEL)
    loaded = load_model(tmp_path / "model.npz")
    assert (loaded.trained_on, loaded.header) == (MODEL.trained_on, MODEL.header)
    assert np.array_equal(loaded.arrays["weights"], MODEL.arrays["weights"])


def test_a_model_cut_anywhere_is_called_damaged(tmp_path):
    path = tmp_path / "model.npz"
    save_model(path, MODEL)
    whole = path.read_bytes()
    for length in range(0, len(whole) - 1, 37):
        path.write_bytes(whole[:length])
        with pytest.raises(StoreError, match="damaged"):
            load_model(path)


def test_a_pickle_in_a_model_is_not_loaded(tmp_path):
    path = tmp_path / "model.npz"
    save_model(path, MODEL)
    with np.load(path) as good:
        np.savez(tmp_path / "pickled.npz", **good, extra=np.array([{"a": 1}], dtype=object))
    with pytest.raises(StoreError, match="damaged"):
        load_model(tmp_path / "pickled.npz")


def test_a_newer_model_is_refused(tmp_path, monkeypatch):
    with monkeypatch.context() as later_release:
        later_release.setattr(models, "MODEL_FORMAT", 99)
        save_model(tmp_path / "model.npz", MODEL)
    with pytest.raises(StoreError, match="format 99"):
        load_model(tmp_path / "model.npz")

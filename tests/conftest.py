import os
from pathlib import Path

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ.setdefault(variable, "1")

import pytest  # noqa: E402
from click.testing import CliRunner  # noqa: E402
from hypothesis import settings  # noqa: E402

from newsforecast.cli.main import newsforecast  # noqa: E402

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    """The folder of real data, which belongs to its publishers and is not in this repository."""
    folder = os.environ.get("NEWSFORECAST_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("needs the real data: set NEWSFORECAST_DATA to its folder")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def chile(data):
    from benchmarks.real_data import chile

    return chile(data)


@pytest.fixture(scope="session")
def cli():
    """Runs a command in this process. Any exception but our own errors fails the test."""

    def invoke(*arguments, ok=True, **options):
        result = CliRunner().invoke(
            newsforecast, list(map(str, arguments)), catch_exceptions=False, **options
        )
        assert (result.exit_code == 0) == ok, result.output
        return result

    return invoke


@pytest.fixture(scope="session")
def economy():
    """Nine years of the simulated economy, with two demand series: enough for every stage, and quick."""
    from dataclasses import replace

    from newsforecast.corpora.simulated_economy import SECTORS, simulate

    known = simulate(seed=1).as_of("2019-12")
    series = {name: values for name, values in known.series.items() if name not in SECTORS}
    return replace(known, series=series, cut=None)


@pytest.fixture(scope="session")
def stocked(tmp_path_factory):
    """Makes a workspace that holds a snapshot, with a small search unless `settings` says otherwise."""
    from newsforecast.store.workspace import Workspace

    def make(
        snapshot, settings="[direction]\npopulation = 4\ngenerations = 1\nparticles = 2\nswarm_steps = 1"
    ):
        folder = tmp_path_factory.mktemp("stocked")
        (folder / "newsforecast.toml").write_text(settings, encoding="utf-8")
        workspace = Workspace.create(folder)
        workspace.add_headlines([snapshot.headlines])
        workspace.put_expectations(snapshot.expectations)
        for name, values in snapshot.series.items():
            workspace.put_series(name, values)
        return workspace

    return make


@pytest.fixture
def workspace(tmp_path, monkeypatch):
    """An empty workspace, which the commands use unless `-w` names another."""
    from newsforecast.store.workspace import Workspace

    monkeypatch.setenv("NEWSFORECAST_WORKSPACE", str(tmp_path / "workspace"))
    return Workspace.create(tmp_path / "workspace")

from dataclasses import replace

import pytest

SMALL_SEARCH = "[direction]\npopulation = 4\ngenerations = 1\nparticles = 2\nswarm_steps = 1\n"


@pytest.fixture(scope="session")
def figures(economy):
    """The simulated economy without headlines or weather: the whole chain, at its quickest."""
    return economy.only(["imacec", "energy", "peak"])


@pytest.fixture(scope="session")
def with_headlines(economy, figures):
    return replace(figures, headlines=economy.headlines.iloc[::3])


@pytest.fixture(scope="session")
def reopened():
    """The workspace, opened again with these settings."""
    from newsforecast import Workspace

    def reopen(workspace, settings=""):
        (workspace.folder / "newsforecast.toml").write_text(SMALL_SEARCH + settings, encoding="utf-8")
        return Workspace(workspace.folder)

    return reopen

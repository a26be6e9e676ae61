"""A workspace filled with the simulated economy."""

from pathlib import Path

from newsforecast.core.options import DEFAULT_SEED
from newsforecast.corpora.simulated_economy import SECTORS, simulate
from newsforecast.corpora.simulated_network import LEVELS, NETWORK_UNITS, simulate_network
from newsforecast.errors import StoreError
from newsforecast.settings import settings_template
from newsforecast.store.files import write_files
from newsforecast.store.folder import DATABASE_FILE, SETTINGS_FILE, SIMULATED_KEY
from newsforecast.store.workspace import Workspace

UNITS = {"energy": "GWh", **dict.fromkeys(SECTORS, "GWh"), "peak": "MW"}


def make_demo(folder: str | Path, seed: int = DEFAULT_SEED) -> Workspace:
    """Make the demo's workspace, or open the one that this seed made. No other data is ever touched.

    Parameters
    ----------
    folder : str or Path
        A new folder, or an empty workspace.
    seed : int, default 2023
        The same seed gives the same simulated economy, network and planned loads.
    """
    workspace = _open_or_create(Path(folder))
    with workspace.transaction():
        if workspace.recall(SIMULATED_KEY) == {"seed": seed}:
            return workspace
        if not workspace.contents().is_empty:
            raise StoreError(f"{workspace.folder} already holds other data. Give the demo a new folder.")
        economy = simulate(seed)
        workspace.remember(SIMULATED_KEY, {"seed": seed})
        workspace.add_headlines([economy.headlines])
        workspace.put_expectations(economy.expectations)
        for name, values in economy.series.items():
            workspace.put_series(name, values, unit=UNITS.get(name))
        network = simulate_network(economy.series, seed)
        workspace.put_network(network.figures, LEVELS, units=NETWORK_UNITS)
        workspace.put_nodes(network.nodes)
        workspace.put_loads(network.loads)
    return workspace


def _open_or_create(folder: Path) -> Workspace:
    if (folder / DATABASE_FILE).exists():
        return Workspace(folder)
    if not (folder / SETTINGS_FILE).exists():
        chosen = {"country": "CL", "demand.parts": SECTORS}
        write_files(folder, {SETTINGS_FILE: settings_template(chosen).encode()})
    return Workspace.create(folder)

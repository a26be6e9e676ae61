"""From Spanish headlines to five years of electricity demand. Only the names in `__all__` are public."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

__all__ = [
    "NewsforecastError",
    "Planner",
    "Runner",
    "Workspace",
    "make_demo",
]

if TYPE_CHECKING:
    from newsforecast.demo import make_demo
    from newsforecast.errors import NewsforecastError
    from newsforecast.monthly import Planner
    from newsforecast.runner import Runner
    from newsforecast.store.workspace import Workspace

# Imported on first use, so that the command line starts at once.
_HOMES = {
    "NewsforecastError": "errors",
    "Planner": "monthly",
    "Runner": "runner",
    "Workspace": "store.workspace",
    "make_demo": "demo",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]

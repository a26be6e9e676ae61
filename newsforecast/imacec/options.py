"""The paths' names and the settings of a named scenario. Nothing here needs pandas."""

from typing import Annotated

from pydantic import Field

from newsforecast.core.options import Options

LARGEST_GROWTH_PCT = 50
# The built-in paths that `scenario` under [demand] may name, in the order of their columns.
PLANNING_PATHS = ("survey", "adjusted", "up", "down", "blended", "low", "high")
BUILT_IN_PATHS = (*PLANNING_PATHS, "trend", "custom")
# What the tables that have a column or a row for each path call their other columns and rows.
RESERVED_NAMES = ("month", "year", "scenario", "target", "value", "actual", "plan", "all")
LONGEST_NAME = 60

Year = Annotated[int, Field(ge=1900, le=2200)]
GrowthPct = Annotated[float, Field(ge=-LARGEST_GROWTH_PCT, le=LARGEST_GROWTH_PCT, strict=True)]


class ScenarioOptions(Options):
    """A table [scenarios.NAME] of the settings. Each field has its description and default."""

    growth: dict[Year, GrowthPct] = Field(
        default={}, description="Growth in per cent by year. Other years grow as `blended` does."
    )


def check_scenario_name(name: str) -> None:
    """Raise ValueError, for pydantic to report, unless a table can show `name` beside the built-in paths."""
    if name.casefold() in (*BUILT_IN_PATHS, *RESERVED_NAMES):
        taken = "a built-in path" if name.casefold() in BUILT_IN_PATHS else "a heading of the output tables"
        raise ValueError(f"{name!r} is {taken}. Give the scenario another name")
    if not 0 < len(name) <= LONGEST_NAME or name != name.strip() or not name.isprintable():
        raise ValueError(
            f"{name!r} cannot name a scenario. Give 1 to {LONGEST_NAME} printable characters, "
            "with no space at either end"
        )

"""newsforecast.toml: every stage's options in one commented file."""

import json
import textwrap
import tomllib
from collections.abc import Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationError, field_validator, model_validator
from pydantic_core import ErrorDetails

from newsforecast.core.catalogue import IMACEC, LONGEST_LAG
from newsforecast.core.options import Options
from newsforecast.demand.options import DemandOptions
from newsforecast.direction.options import DirectionOptions
from newsforecast.errors import InputError
from newsforecast.imacec.options import BUILT_IN_PATHS, PLANNING_PATHS, ScenarioOptions, check_scenario_name
from newsforecast.sources.options import SourceOptions

Language = Literal["es", "en"]


class ReportOptions(Options):
    """The table [report] of the settings. Each field has its description and default."""

    language: Language = Field(
        default="es", description='The language of the page and the workbook: "es" or "en".'
    )
    units: dict[str, str] = Field(
        default={},
        description='Units to print for series, such as { energy = "GWh", peak = "MW" }.',
    )


class Settings(Options):
    """All of newsforecast.toml. docs/settings.md lists each field with its default and meaning."""

    country: str = Field(default="CL", description="ISO code of the country whose holidays apply.")
    direction: DirectionOptions = DirectionOptions()
    demand: DemandOptions = DemandOptions()
    sources: SourceOptions = SourceOptions()
    report: ReportOptions = ReportOptions()
    lags: dict[str, Annotated[int, Field(ge=0, le=LONGEST_LAG)]] = Field(
        default={},
        description="Publication lags in months, over those stored with the series, such as { imacec = 2 }. "
        "It can also be written as a table, [lags].",
    )
    scenarios: dict[str, ScenarioOptions] = Field(
        default={},
        description="Your own IMACEC paths. For each, add a table such as [scenarios.recession] at the end "
        "of the file, and under it the growth in per cent by year, such as growth = { 2027 = -1.5, "
        "2028 = 1.0 }. Other years grow as `blended` does.",
    )

    @property
    def scenario_names(self) -> tuple[str, ...]:
        """Every name that a path can have: the built-in ones, `custom` among them, then the named ones."""
        return (*BUILT_IN_PATHS, *self.scenarios)

    @property
    def publication_lags(self) -> dict[str, int]:
        """Every lag that the settings give. The adjusted index comes out with the original one."""
        adjusted = {"imacec_sa": self.lags[IMACEC]} if IMACEC in self.lags else {}
        return {**self.direction.indicators, **adjusted, **self.lags}

    @field_validator("scenarios")
    @classmethod
    def _check_names(cls, scenarios: dict[str, ScenarioOptions]) -> dict[str, ScenarioOptions]:
        seen: dict[str, str] = {}
        for name in scenarios:
            check_scenario_name(name)
            if (other := seen.setdefault(name.casefold(), name)) != name:
                raise ValueError(f"{other!r} and {name!r} differ only in their capitals. Rename one")
        return scenarios

    @model_validator(mode="after")
    def _check_planning_scenario(self) -> Self:
        choices = (*PLANNING_PATHS, *self.scenarios)
        if self.demand.scenario not in choices:
            raise ValueError(
                f"demand.scenario: there is no such path. Choose from {', '.join(choices)}, "
                "or define it in a table [scenarios.NAME]"
            )
        return self


def read_settings(path: Path) -> Settings:
    """The settings in the TOML file at `path`. An InputError names the first that cannot be used."""
    try:
        return Settings.model_validate(tomllib.loads(_decode(path.read_bytes())))
    except OSError as error:
        raise InputError(
            f"Cannot read {path}: {error.strerror}. Restore it; an empty file gives the defaults."
        ) from None
    except (tomllib.TOMLDecodeError, UnicodeError, RecursionError) as error:
        raise InputError(f"{path} is not valid TOML: {error}. Correct it and try again.") from None
    except ValidationError as error:
        raise InputError(f"{path}: {_explain(error.errors()[0])}") from None


def _decode(content: bytes) -> str:
    """As Notepad may have saved it."""
    if content.startswith((b"\xff\xfe", b"\xfe\xff")):
        return content.decode("utf-16")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252")


def _explain(problem: ErrorDetails) -> str:
    """The value is never quoted: it may be an address with a password in it."""
    key = ".".join(map(str, problem["loc"]))
    if problem["loc"][:1] == ("scenarios",) and problem["type"] != "value_error":
        cause = "unknown setting" if problem["type"] == "extra_forbidden" else problem["msg"]
        return (
            f"{key.removesuffix('.[key]')}: {cause}. A scenario is a table such as [scenarios.recession], "
            "with per cent by year under it: growth = { 2027 = -1.5, 2028 = 1.0 }."
        )
    if problem["type"] != "extra_forbidden":
        return f"{key}: {problem['msg'].removeprefix('Value error, ')}.".removeprefix(": ")
    known = [
        f"{name}.{option}" if isinstance(value, Options) else name
        for name, value in Settings()
        for option in (type(value).model_fields if isinstance(value, Options) else [name])
    ]
    close = get_close_matches(key, known, n=1)
    return f"unknown setting {key!r}. " + (f"Did you mean {close[0]!r}?" if close else "Remove it.")


def described_settings() -> dict[str, list[tuple[str, str, str]]]:
    """By table, each setting's key, its default in TOML and its meaning. The top level is table ""."""
    defaults = Settings()
    tables = {"": defaults, **{name: value for name, value in defaults if isinstance(value, Options)}}
    return {
        table: [
            (key, _toml(value), type(options).model_fields[key].description or "")
            for key, value in options.model_dump(mode="json").items()
            if not isinstance(getattr(options, key), Options)
        ]
        for table, options in tables.items()
    }


def settings_template(chosen: Mapping[str, Any]) -> str:
    """The text of a new newsforecast.toml.

    Parameters
    ----------
    chosen : mapping of str to any
        Values to set, by key such as "country" or "report.language". The others are commented out, so that
        they follow the defaults as those improve.
    """
    lines = ["# Settings of this newsforecast workspace. To change one, remove its `#` and edit it."]
    for table, settings in described_settings().items():
        lines += ["", f"[{table}]"] if table else []
        for key, default, meaning in settings:
            lines += ["", *(f"# {line}" for line in textwrap.wrap(meaning, 98))]
            path = f"{table}.{key}" if table else key
            lines.append(f"{key} = {_toml(chosen[path])}" if path in chosen else f"# {key} = {default}")
    return "\n".join(lines) + "\n"


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_toml(key)} = {_toml(item)}" for key, item in value.items()) + "}"
    return json.dumps(value, ensure_ascii=False)

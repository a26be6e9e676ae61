"""The base of each stage's settings."""

from pydantic import BaseModel, ConfigDict

DEFAULT_SEED = 2023


class Options(BaseModel):
    """A table of newsforecast.toml. Each field's description becomes its comment there."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

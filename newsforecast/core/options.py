"""The base of each stage's settings."""

from typing import Self

from pydantic import BaseModel, ConfigDict, ValidationError

from newsforecast.errors import InputError

DEFAULT_SEED = 2023
# Per cent a year. docs/imacec.md gives the reasons.
DEFAULT_LONG_RUN_GROWTH = 2.0


class Options(BaseModel):
    """A table of newsforecast.toml. Each field's description becomes its comment there."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    def changed(self, **values: object) -> Self:
        """A copy with values from a flag or an argument, checked like those of the file."""
        try:
            return self.model_validate({**self.model_dump(), **values})
        except ValidationError as error:
            problem = error.errors()[0]
            raise InputError(f"{'.'.join(map(str, problem['loc']))}: {problem['msg']}.") from None

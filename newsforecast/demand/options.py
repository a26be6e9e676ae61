"""The settings of the monthly demand forecasts."""

from collections.abc import Sequence
from typing import Literal, Self

from pydantic import Field, NonNegativeInt, model_validator

from newsforecast.core.options import Options

LONGEST_HORIZON = 240


class DemandOptions(Options):
    model: str = Field(
        default="default", description="The model, by name: default, ols, mlp, rnn, svr, sarimax and others."
    )
    horizon: int = Field(
        default=60, ge=1, le=LONGEST_HORIZON, description="Months to forecast past the as-of month."
    )
    scenario: Literal["survey", "adjusted", "up", "down", "blended"] = Field(
        default="blended", description="The IMACEC path that the report leads with and that backtests score."
    )
    targets: tuple[str, ...] = Field(
        default=(), description="Stored series that a run forecasts besides energy, its sectors and peak."
    )
    drivers: tuple[str, ...] = Field(
        default=(), description="Stored series to use as drivers besides IMACEC, the weather and price."
    )
    parts: tuple[str, ...] = Field(
        default=(),
        description='Series that are parts of energy and are reconciled with it, such as ["residential"].',
    )
    forced_inputs: tuple[str, ...] = Field(
        default=(), description="Inputs that stepwise selection must keep."
    )
    sarima_order: tuple[NonNegativeInt, ...] = Field(
        default=(), description="[p, d, q] of sarima and sarimax. Empty: searched."
    )
    sarima_seasonal_order: tuple[NonNegativeInt, ...] = Field(
        default=(), description="[P, D, Q] of sarima and sarimax, over 12 months. Empty: searched."
    )

    def leading(self, scenarios: Sequence[str]) -> str:
        """The planning scenario; with no survey, the only one."""
        return self.scenario if self.scenario in scenarios else scenarios[0]

    @model_validator(mode="after")
    def _check(self) -> Self:
        for name in ("sarima_order", "sarima_seasonal_order"):
            if len(getattr(self, name)) not in (0, 3):
                raise ValueError(f"{name} takes three whole numbers, such as [0, 1, 1], or none")
        if {"energy", "peak"} & set(self.parts) or len(set(self.parts)) < len(self.parts):
            raise ValueError("parts names each sector once, and neither energy nor peak")
        return self

"""The settings of the monthly demand forecasts."""

from collections.abc import Sequence
from typing import Self

from pydantic import Field, NonNegativeInt, model_validator

from newsforecast.core.options import DEFAULT_LONG_RUN_GROWTH, Options

LONGEST_HORIZON = 240


class DemandOptions(Options):
    """The table [demand] of the settings. Each field has its description and default."""

    model: str = Field(
        default="default", description="The model, by name: default, ols, mlp, rnn, svr, sarimax and others."
    )
    horizon: int = Field(
        default=60, ge=1, le=LONGEST_HORIZON, description="Months to forecast past the as-of month."
    )
    scenario: str = Field(
        default="blended",
        description="The IMACEC path that the report leads with and that backtests score: blended, low, "
        "high, survey, adjusted, up, down or one of [scenarios].",
    )
    long_run_growth: float = Field(
        default=DEFAULT_LONG_RUN_GROWTH,
        ge=-5,
        le=15,
        strict=True,
        description="The growth of IMACEC, in per cent a year, that the planning path tends to after its "
        "fifth year.",
    )
    shortfall_cost: float = Field(
        default=1.0,
        gt=0,
        le=1000,
        strict=True,
        description="The cost of a unit short over that of a unit spare. `plan` in the annual tables is the "
        "quantile cost / (1 + cost): the median for 1, the 0.75 quantile for 3.",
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

    @property
    def plan_quantile(self) -> float:
        """The quantile of demand with the lowest expected cost of being short or long."""
        return self.shortfall_cost / (1 + self.shortfall_cost)

    def leading(self, scenarios: Sequence[str]) -> str:
        """The planning scenario if it is among `scenarios`, else the first: `trend`, with no survey."""
        return self.scenario if self.scenario in scenarios else scenarios[0]

    @model_validator(mode="after")
    def _check(self) -> Self:
        for name in ("sarima_order", "sarima_seasonal_order"):
            if len(getattr(self, name)) not in (0, 3):
                raise ValueError(f"{name} takes three whole numbers, such as [0, 1, 1], or none")
        if {"energy", "peak"} & set(self.parts) or len(set(self.parts)) < len(self.parts):
            raise ValueError("parts names each sector once, and neither energy nor peak")
        return self

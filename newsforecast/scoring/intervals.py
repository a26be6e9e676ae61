"""Intervals from past errors, for one series or many at once.

The variance of the relative error is fitted as a + b t + c t², t years ahead: a level that is misjudged,
shocks that add up, and a growth rate that is wrong. No term is negative, so intervals widen with t.
Arrays have a row for each period and a column for each series, with NaN where there is no figure.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from newsforecast.core.months import periods_a_year
from newsforecast.scoring.measures import LIMITS
from newsforecast.scoring.variances import (
    FITTED_YEARS,
    SERIES_PRIOR,
    Prior,
    fit_variances,
    powers,
    smallest_scale,
)

DRAWS = 4000
# Heavy tails are Student's t. With this scale its 80% interval is the normal's, and its 95% is 13% wider.
DEGREES_OF_FREEDOM = 5
STUDENT_SCALE = 0.86


@dataclass(frozen=True, eq=False)
class PanelErrorModel:
    """The distribution of each series' future errors.

    terms: a row for each of a, b and c. passing: the part of a that is each period's own noise.
    smallest_scale: errors are relative to the forecast, or to this if it is larger.
    signed: whether the series has ever been negative. heavy_tails: whether errors are t, not normal.
    """

    terms: np.ndarray
    passing: np.ndarray
    smallest_scale: np.ndarray
    signed: np.ndarray
    per_year: int
    heavy_tails: bool = False

    def quantile(self, share: float) -> float:
        """How many fitted deviations above the forecast this share of outcomes lies below."""
        from scipy import special

        if self.heavy_tails:
            return STUDENT_SCALE * float(special.stdtrit(DEGREES_OF_FREEDOM, share))
        return float(special.ndtri(share))

    def limits(self, forecast: np.ndarray) -> dict[str, np.ndarray]:
        """The 80% and 95% limits of forecasts that start one period ahead."""
        deviation = np.sqrt(powers(self._years(len(forecast))) @ self.terms) * self._scale(forecast)
        floor = self.floor(forecast)
        return {
            name: np.maximum(forecast + self.quantile(share) * deviation, floor)
            for name, share in LIMITS.items()
        }

    def floor(self, forecast: np.ndarray) -> np.ndarray:
        """What has never been negative is not expected to be, unless the model itself says so."""
        return np.where(self.signed, -np.inf, np.minimum(forecast, 0))

    def shocks(self, periods: int, count: int, seed: int) -> np.ndarray:
        """Draws of the four sources of error (noise, level, shocks, growth), by period, source and draw.

        Half of the draws mirror the others, so the median of a total is its forecast.
        """
        random = np.random.default_rng(seed)
        level, growth = random.standard_normal((2, count // 2))
        noise, steps = random.standard_normal((periods, 2, count // 2)).swapaxes(0, 1)
        sources = noise, level, steps.cumsum(axis=0), np.outer(self._years(periods), growth)
        half = np.stack(np.broadcast_arrays(*sources), axis=1)
        if self.heavy_tails:
            variances = DEGREES_OF_FREEDOM / random.chisquare(DEGREES_OF_FREEDOM, count // 2)
            half *= STUDENT_SCALE * np.sqrt(variances)
        return np.concatenate([half, -half], axis=-1)

    def loadings(self, forecast: np.ndarray) -> np.ndarray:
        """What a unit of each of the `shocks` adds to the forecast, by period, series and source."""
        a, b, c = self.terms
        variances = np.column_stack([self.passing, a - self.passing, b / self.per_year, c])
        return self._scale(forecast)[..., None] * np.sqrt(variances)

    def total_deviation(self, forecast: np.ndarray, periods: np.ndarray) -> np.ndarray:
        """The fitted deviation of the total of the periods that the mask `periods` marks."""
        noise, level, steps, growth = np.moveaxis(self.loadings(forecast) * periods[:, None, None], -1, 0)
        own = (noise**2).sum(axis=0) + (steps[::-1].cumsum(axis=0) ** 2).sum(axis=0)
        return np.sqrt(own + level.sum(axis=0) ** 2 + (self._years(len(forecast)) @ growth) ** 2)

    def _scale(self, forecast: np.ndarray) -> np.ndarray:
        return np.maximum(np.abs(forecast), self.smallest_scale)

    def _years(self, count: int) -> np.ndarray:
        return np.arange(1, count + 1) / self.per_year


def fit_panel_error_model(
    history: np.ndarray,
    starts: Sequence[int],
    forecasts: Sequence[np.ndarray],
    per_year: int,
    prior: Prior = SERIES_PRIOR,
) -> PanelErrorModel:
    """From past `forecasts`, each of which begins at its row `starts` of `history`."""
    errors = np.full((len(starts), FITTED_YEARS * per_year, history.shape[1]), np.nan)
    for rows, start, forecast in zip(errors, starts, forecasts, strict=True):
        actual = history[start : start + min(len(rows), len(forecast))]
        checked = forecast[: len(actual)]
        scale = np.maximum(np.abs(checked), smallest_scale(history[:start], per_year))
        rows[: len(actual)] = np.where((actual == 0) & (checked == 0), np.nan, (actual - checked) / scale)
    terms, passing = fit_variances(history, np.asarray(starts, dtype=int), errors, per_year, prior)
    return PanelErrorModel(
        terms,
        passing,
        smallest_scale(history, per_year),
        np.any(history < 0, axis=0),
        per_year,
        prior.heavy_tails,
    )


@dataclass(frozen=True, eq=False)
class ErrorModel:
    """The distribution of one series' future errors. `terms` and `passing` are as in `PanelErrorModel`."""

    history: pd.Series
    terms: np.ndarray
    passing: float

    def limits(self, forecast: pd.Series) -> pd.DataFrame:
        """The 80% and 95% limits of a forecast that starts after `history`."""
        limits = self._panel().limits(forecast.to_numpy()[:, None])
        return pd.DataFrame({name: limit[:, 0] for name, limit in limits.items()}, index=forecast.index)

    def draws(self, forecast: pd.Series, seed: int) -> np.ndarray:
        """Whole futures, one to a column, each of whose periods has the distribution of `limits`."""
        panel, values = self._panel(), forecast.to_numpy()[:, None]
        errors = panel.loadings(values) @ panel.shocks(len(values), DRAWS, seed)
        return np.maximum(values + errors[:, 0], panel.floor(values))

    def _panel(self) -> PanelErrorModel:
        values, per_year = _column(self.history), periods_a_year(self.history)
        return PanelErrorModel(
            self.terms[:, None],
            np.array([self.passing]),
            smallest_scale(values, per_year),
            np.any(values < 0, axis=0),
            per_year,
        )


def fit_error_model(history: pd.Series, past: Sequence[pd.DataFrame]) -> ErrorModel:
    """`past` holds, for each earlier origin, a `forecast` from one period ahead onwards.

    `history`, which may have gaps, holds their outcomes.
    """
    past = [table for table in past if len(table)]
    panel = fit_panel_error_model(
        _column(history),
        [table.index[0].ordinal - history.index[0].ordinal for table in past],
        [_column(table["forecast"]) for table in past],
        periods_a_year(history),
    )
    return ErrorModel(history, panel.terms[:, 0], float(panel.passing[0]))


def _column(series: pd.Series) -> np.ndarray:
    """A row for every period from the first to the last."""
    rows = series.index.asi8 - series.index.asi8[0]
    column = np.full((rows[-1] + 1, 1), np.nan)
    column[rows, 0] = series.to_numpy()
    return column

"""Outliers and steps in seasonally adjusted series."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from newsforecast.demand.models.panel.arrays import deviation, running_median, without_slope

# Up to three odd months in a row are outliers; more are a change of level.
MEDIAN_MONTHS = 7
OUTLIER_DEVIATIONS = 6.0
SMALLEST_OUTLIER = 0.05
STEP_MONTHS = 6
FEWEST_STEP_MONTHS = 3
STEP_DEVIATIONS = 6.0
SMALLEST_STEP = 0.06
# The share of a step that must happen at once, or it is growth.
ABRUPT, SUDDEN_MONTHS = 0.65, 2
ECHO = 0.5
# With fewer figures than this, a series' noise is too uncertain to judge by, and is taken as at least this.
FEW_FIGURES, ASSUMED_NOISE = 36, 0.03


@dataclass(frozen=True, eq=False)
class Faults:
    """(periods, series), 0 where there is none: how far each outlier is off, and the size of each step."""

    outliers: np.ndarray
    steps: np.ndarray

    @property
    def later_steps(self) -> np.ndarray:
        """What brings each period to today's level."""
        return self.steps.sum(axis=0) - self.steps.cumsum(axis=0)


def find_faults(adjusted: np.ndarray, per_year: int, explained: np.ndarray | None) -> Faults:
    """A fall that activity has `explained` is a recession and no step. A year is never a fault."""
    if per_year == 1:
        return Faults(np.zeros_like(adjusted), np.zeros_like(adjusted))
    packed, real, places = _without_gaps(without_slope(adjusted, per_year))
    count = real.sum(axis=0)
    least_noise = ASSUMED_NOISE * np.sqrt((1 - count / FEW_FIGURES).clip(0))
    smooth = running_median(packed, MEDIAN_MONTHS)
    errors = packed - smooth
    noise = np.maximum(deviation(np.where(real & (errors != 0), errors, np.nan)), least_noise)
    odd = real & (np.abs(errors) > np.maximum(OUTLIER_DEVIATIONS * noise, SMALLEST_OUTLIER)) & (count > 2)
    changes, stepped = _steps(np.where(odd, smooth, packed), real, noise)
    outliers, steps = (
        _unless_seasonal(_unpacked(sizes * real, places), _unpacked(where, places), per_year)
        for sizes, where in ((errors, odd), (changes, stepped))
    )
    if explained is not None:
        steps *= (steps - _change(explained, STEP_MONTHS)) * np.sign(steps) > np.abs(steps) / 2
    return Faults(outliers, steps)


def _without_gaps(values: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each column's figures moved to its end, after their mirror image; which are real; where each was."""
    seen, rows = np.isfinite(values), np.arange(len(values))[:, None]
    places = np.argsort(seen, axis=0, kind="stable")
    first = len(values) - seen.sum(axis=0)
    packed = np.take_along_axis(np.nan_to_num(values), places, axis=0)
    mirrored = np.minimum(first + np.abs(rows - first), len(values) - 1)
    return np.take_along_axis(packed, mirrored, axis=0), rows >= first, places


def _unpacked(packed: np.ndarray, places: np.ndarray) -> np.ndarray:
    values = np.empty_like(packed)
    np.put_along_axis(values, places, packed, axis=0)
    return values


def _unless_seasonal(sizes: np.ndarray, found: np.ndarray, per_year: int) -> np.ndarray:
    """The sizes where `found`. What also happened a year before or after is a season that has moved."""
    rows, series = np.nonzero(found)
    size, kept = sizes[rows, series], np.zeros_like(sizes)
    padded = np.pad(sizes, ((per_year, per_year), (0, 0)))
    echo = np.maximum(padded[rows, series] / size, padded[rows + 2 * per_year, series] / size)
    kept[rows, series] = size * (echo < ECHO)
    return kept


def _steps(values: np.ndarray, real: np.ndarray, noise: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Where the mean of the months after differs abruptly, and by far more than usual, from that before."""
    rows = np.arange(len(values))
    months_after = np.minimum(len(rows) - rows, STEP_MONTHS)[:, None]
    possible = (real.cumsum(axis=0) > FEWEST_STEP_MONTHS) & (months_after >= FEWEST_STEP_MONTHS)
    sizes = _change(values, STEP_MONTHS) * possible
    sudden = _change(values, SUDDEN_MONTHS) * np.sign(sizes)
    usual = np.maximum(deviation(np.where(possible, sizes, np.nan)), noise * np.sqrt(2 / STEP_MONTHS))
    clear = np.abs(sizes) / np.sqrt((1 + STEP_MONTHS / months_after) / 2)
    score = (np.abs(sizes) + sudden) * possible
    found = (
        (clear > np.maximum(STEP_DEVIATIONS * usual, SMALLEST_STEP))
        & (sudden > ABRUPT * np.abs(sizes))
        & (score == ndimage.maximum_filter1d(score, 2 * FEWEST_STEP_MONTHS + 1, axis=0))
    )
    return sizes, found


def _change(values: np.ndarray, months: int) -> np.ndarray:
    """The mean of so many months from each one on, less that of as many before it."""
    rows, sums = np.arange(len(values)), np.pad(values.cumsum(axis=0), ((1, 0), (0, 0)))
    start, end = np.maximum(rows - months, 0), np.minimum(rows + months, len(rows))
    after = (sums[end] - sums[:-1]) / (end - rows)[:, None]
    return after - (sums[:-1] - sums[start]) / np.maximum(rows - start, 1)[:, None]

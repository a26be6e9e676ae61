"""Telling one node's false readings from its real ones: zeros, a stuck meter and spikes."""

from collections.abc import Callable

import numpy as np

from newsforecast.core.metering.grid import DAY_HOURS, runs, usual_profile

OUTAGE_DAYS = 5
# A node is often at zero by nature if this share of its readings are zeros that come back each week,
HABITUAL_ZEROS = 0.02
# or if this share are zeros in many separate spells, as with a pump.
INTERMITTENT_ZEROS, FEWEST_SPELLS = 0.2, 10
STUCK_HOURS = 24

# A height that the node reaches on a fifth of the month's days is its own. Sizes below are shares of that.
USUAL_HIGH_QUANTILE = 0.8
SPIKE_HOURS = 6
SPIKE_ABOVE, SPIKE_SIZE, SPIKE_STEP, SPIKE_SHOULDER = 0.03, 0.3, 0.12, 0.07
SPIKE_DEVIATIONS = 6
# A node that leaps on one day in ten, as a furnace does, must leap this many times as far.
HABITUAL_QUANTILE, BEYOND_HABIT = 0.9, 3
# What the other nodes share by a third is weather, unless it is larger than weather can be.
SHARED, LARGEST_SHARED = 1 / 3, 0.5
GROSS_TIMES, GROSS_HOURS = 3, 48


def false_zeros(readings: np.ndarray, per_hour: int) -> np.ndarray:
    """The zeros of a node that is not often at zero by nature."""
    zero, day = readings == 0, DAY_HOURS * per_hour
    if not zero.any():
        return zero
    counted, spells = ~np.isnan(readings), runs(zero)
    for start, stop in spells:
        counted[start:stop] = stop - start < OUTAGE_DAYS * day
    time_of_week = np.arange(len(readings)) % (7 * day)
    zeros, weeks = (np.bincount(time_of_week, flags) for flags in (zero & counted, counted))
    is_habitual = ((zeros > weeks / 2) & (zeros >= 3)).mean() > HABITUAL_ZEROS
    is_intermittent = len(spells) >= FEWEST_SPELLS and zeros.sum() > INTERMITTENT_ZEROS * weeks.sum()
    return zero & (not is_habitual and not is_intermittent)


def stuck(readings: np.ndarray, per_hour: int) -> np.ndarray:
    """A day or more of one value, in a node whose readings otherwise change from hour to hour."""
    found, steps = np.zeros(len(readings), bool), np.diff(readings)
    for start, stop in runs((steps == 0) & (readings[1:] != 0)):
        found[start + 1 : stop + 1] = stop - start >= STUCK_HOURS * per_hour
    if not found.any():
        return found
    moves = np.diff(np.where(found, np.nan, readings)[::per_hour])
    return found & bool((np.abs(moves) > 0).sum() > max(0.8 * np.isfinite(moves).sum(), 7 * DAY_HOURS))


def false_spikes(
    readings: np.ndarray, weekdays: np.ndarray, first: int, others_rise: Callable[[int, int, int], float]
) -> np.ndarray:
    """Short, sudden excursions far outside what the node usually reaches in the month that starts at `first`.

    A heat wave builds up over hours and lifts the other nodes too, and a transfer lasts, so both are kept.
    `others_rise(start, top, stop)` is the share by which the other nodes rise at `top`.
    """
    found, day = np.zeros(len(readings), bool), len(readings) // len(weekdays)
    per_hour, days = day // DAY_HOURS, readings[first:].reshape(-1, day)
    high = np.nanquantile(np.fmax.reduce(days, axis=1), USUAL_HIGH_QUANTILE)
    low = min(0, np.nanquantile(np.fmin.reduce(days, axis=1), 1 - USUAL_HIGH_QUANTILE))
    scale = max(high, -low)
    if not scale:
        return found
    for start, stop in runs(np.abs(readings) > GROSS_TIMES * scale):
        hours = (stop - start) / per_hour
        found[start:stop] = hours <= (GROSS_HOURS if stop < len(readings) else SPIKE_HOURS)
    outside = (readings > high + SPIKE_ABOVE * scale) & ~found
    outside[:first] = False
    if not outside.any():
        return found
    excess = _excess(readings, weekdays, per_hour) / scale
    deviation = 1.4826 * np.nanmedian(np.abs(excess))  # the standard deviation, were the excesses normal
    habit = np.nanquantile(np.fmax.reduce(excess.reshape(-1, day), axis=1), HABITUAL_QUANTILE, method="lower")
    seeds = outside & (excess > max(SPIKE_SIZE, SPIKE_DEVIATIONS * deviation, BEYOND_HABIT * habit))
    for start, stop in runs(excess > SPIKE_SHOULDER) if seeds.any() else ():
        if seeds[start:stop].any():
            top = start + int(excess[start:stop].argmax())
            is_shared = excess[top] < LARGEST_SHARED and others_rise(start, top, stop) > SHARED * excess[top]
            found[start:stop] |= not is_shared and _is_sudden(excess, start, stop, per_hour)
    return found


def _excess(readings: np.ndarray, weekdays: np.ndarray, per_hour: int) -> np.ndarray:
    """Each reading less the usual profile, once that is moved to the level of the hours around it."""
    from scipy.ndimage import median_filter

    residuals = readings - usual_profile(readings, weekdays)
    known = np.flatnonzero(~np.isnan(residuals))
    # Mirrored at the ends, a change that lasts to the month's end is a change of level.
    residuals[known] -= median_filter(residuals[known], 2 * SPIKE_HOURS * per_hour + 1, mode="reflect")
    return residuals


def _is_sudden(excess: np.ndarray, start: int, stop: int, per_hour: int) -> bool:
    """Whether it both rises and falls steeply, in an hour each."""
    padded = np.pad(np.nan_to_num(excess), per_hour)[start : stop + 2 * per_hour]
    steps = padded[per_hour:] - padded[:-per_hour]
    return bool(min(steps.max(), -steps.min()) > max(SPIKE_STEP, 0.4 * padded.max()))

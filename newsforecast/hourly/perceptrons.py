"""One small tanh network for each hour, trained together and stopped early."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from newsforecast.core.holidays import WEEK
from newsforecast.core.neural import Perceptrons, RangeScaler, Training, train
from newsforecast.hourly.calendar import DAY_TYPES, Floats
from newsforecast.hourly.history import HOURS, History, lag
from newsforecast.hourly.profile import profile

HOURS_BEFORE = 5
HIDDEN_UNITS = 6
STARTS = 2  # networks for each hour, averaged
TRAINING_DAYS = 730
MOST_RANGES = 1.5
TRAINING = Training("lbfgs", epochs=150, weight_decay=2e-5, validation=0.15, patience=25)
WEATHER_INPUTS = "^temperature(_max)?$|humidity|wind|rain"


def networks(history: History, origin: int, seed: int) -> Floats:
    logs = profile(history).logs
    # Networks cannot extrapolate, so they see load relative to the week before.
    level = np.hstack([lag(logs, days) for days in range(1, WEEK + 1)]).mean(axis=1, keepdims=True)
    inputs = _inputs(history, logs, level)
    targets = np.where(np.isfinite(history.load), logs - level, np.nan)
    return np.exp(level[origin:] + _fit_and_predict(inputs, targets, origin, seed))


def _inputs(history: History, logs: Floats, level: Floats) -> Floats:
    """(days, 24, n): yesterday's hour and the five before it, last week's, the day type and the weather."""
    two_days = np.hstack([lag(logs, 2)[:, -HOURS_BEFORE:], lag(logs, 1)]) - level
    daily = np.hstack(
        [
            np.eye(len(DAY_TYPES))[history.day_types],
            history.weather.filter(regex=WEATHER_INPUTS).to_numpy(),
        ]
    )
    parts = [
        sliding_window_view(two_days, HOURS_BEFORE + 1, axis=1),
        (lag(logs, WEEK) - level)[:, :, None],
        np.repeat(daily[:, None], HOURS, axis=1),
    ]
    return np.concatenate(parts, axis=2)


def _fit_and_predict(inputs: Floats, targets: Floats, origin: int, seed: int) -> Floats:
    rows = np.flatnonzero(np.isfinite(targets[:origin]).any(axis=1))
    rows = rows[rows >= WEEK][-TRAINING_DAYS:]
    inputs = inputs[:, :, np.isfinite(inputs[rows]).any(axis=(0, 1))]
    scaler = RangeScaler.fit(inputs[rows], limit=1.0)
    outputs = RangeScaler.fit(targets[rows].ravel(), limit=1.0)

    def stacked(days: Floats) -> Floats:
        return np.tile(np.nan_to_num(scaler.scale(days)).transpose(1, 0, 2), (STARTS, 1, 1))

    stack = Perceptrons(inputs.shape[2], [HIDDEN_UNITS] * HOURS * STARTS)
    wanted = np.tile(outputs.scale(targets[rows]).T, (STARTS, 1))
    trained = train(stack, stacked(inputs[rows]), wanted, TRAINING, seed)
    scaled = trained.predict(stacked(inputs[origin:])).reshape(STARTS, HOURS, -1).mean(axis=0).T
    # On few days a network stops close to its random start, so it is held near the loads that it has seen.
    limit = MOST_RANGES * np.nanmax(np.abs(wanted))
    return outputs.unscale(scaled.clip(-limit, limit))

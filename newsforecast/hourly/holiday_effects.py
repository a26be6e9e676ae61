"""Days that behave as holidays, and holidays that do not, learned from the same days of earlier years.

A day's shift is how far its load moves from its day type's curve, as a share of the way from a working day
to a Sunday: 0.5 for a half holiday, and -0.5 for a public holiday on which half of the work goes on.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass

import numpy as np

from newsforecast.core.holidays import FRIDAY, SUNDAY, WEEK, days_from_easter, regional_holidays
from newsforecast.hourly.calendar import EASTER_DAYS, EVES, ONE_DAY, SPECIAL, Floats
from newsforecast.hourly.history import History, lag
from newsforecast.hourly.profile import profile

# A shift this large is reported, and widens the day's intervals.
NOTABLE_SHIFT = 0.2
SHIFT_RANGE = (-1.0, 1.5)
LATEST_OCCURRENCES = 5
# A day with a name departs from its prior once the mean of its occurrences is this many standard errors off.
NAMED_ERRORS = 1.5
# Any other needs this many on most of its occurrences, and on two at least: a strike or a storm comes once.
UNNAMED_ERRORS = 2.0
# The prior shift of a holiday that all regions keep. One that this share of them keep is known by its name.
REGIONAL_SHIFT = 0.7
NAMED_REGIONS = 0.25
# That of Christmas Eve and New Year's Eve, where the next day is a holiday.
EVE_SHIFT = 0.4

EVENING_HOURS = 3
CLEAR_ERRORS = 3.0
COVARIANCE_FADING = 0.995
COVARIANCE_RIDGE = 0.02
FIRST_MEASURED_DAY = 4 * WEEK


@dataclass(frozen=True)
class _Recurrence:
    """The `keys` under which a day comes back, the most specific first, and its shift before any is seen."""

    keys: tuple[Hashable, ...]
    named: bool = True
    prior: float = 0.0


def expected_shifts(history: History) -> Floats:
    """Each day's shift, from the load of earlier days alone."""
    observed, errors = _observed_shifts(history)
    shifts = np.zeros(len(history.days))
    seen: dict[Hashable, list[int]] = defaultdict(list)
    for day, recurrence in enumerate(_recurrences(history)):
        earlier = [rows for key in recurrence.keys if (rows := seen[key][-LATEST_OCCURRENCES:])]
        shifts[day] = recurrence.prior
        if recurrence.named and earlier:
            shifts[day] += _shrunk(observed[earlier[0]] - recurrence.prior, errors[earlier[0]])
        elif repeated := [rows for rows in earlier if _repeats(observed[rows], errors[rows])]:
            shifts[day] = max(np.median(observed[rows]) for rows in repeated)
        if np.isfinite(observed[day]):
            for key in recurrence.keys:
                seen[key].append(day)
    return np.where(history.days.day_of_week == SUNDAY, 0, shifts.clip(*SHIFT_RANGE))


def _shrunk(values: Floats, errors: Floats) -> float:
    """The median, shrunk to zero by its noise (the non-negative garrote)."""
    middle = float(np.median(values))
    noise = float(NAMED_ERRORS * np.median(errors)) ** 2 / len(values)
    return middle - noise / middle if middle**2 > noise else 0.0


def _repeats(values: Floats, errors: Floats) -> bool:
    return len(values) > 1 and float(np.mean(values > UNNAMED_ERRORS * errors)) > 0.5


def _recurrences(history: History) -> Iterator[_Recurrence]:
    """A day that has a name teaches only that name, or a movable feast would mark every date it fell on."""
    days, calendar = history.days, history.calendar
    beside = np.char.add(calendar.names(days - ONE_DAY), calendar.names(days + ONE_DAY))
    bridges = np.where(calendar.is_bridge(days), beside, "")
    eves = calendar.is_holiday(days + ONE_DAY)
    for day, name, easter, bridge, eve in zip(
        days.date, calendar.names(days), days_from_easter(days).tolist(), bridges, eves, strict=True
    ):
        regional, regions = regional_holidays(calendar.country, day.year).get(day, ("", 0.0))
        prior, date = REGIONAL_SHIFT * regions, (day.month, day.day)
        if name == SPECIAL:
            yield _Recurrence(((SPECIAL, easter if easter in EASTER_DAYS else date), SPECIAL))
        elif name:
            yield _Recurrence((name,))
        elif eve and date in EVES:
            yield _Recurrence((date,), prior=max(prior, EVE_SHIFT))
        elif easter in EASTER_DAYS[:-1]:
            yield _Recurrence((easter,), prior=prior)
        elif regions >= NAMED_REGIONS:
            yield _Recurrence((("regional", regional),), prior=prior)
        elif bridge:
            yield _Recurrence((("bridge", bridge, day.weekday()),), prior=prior)
        else:
            nth_weekday = (day.month, day.weekday(), (day.day - 1) // WEEK)
            is_last = (day + WEEK * ONE_DAY).month != day.month
            last_weekday = [(day.month, day.weekday(), -1)] * is_last
            yield _Recurrence((date, easter, nth_weekday, *last_weekday), named=False, prior=prior)


def _observed_shifts(history: History) -> tuple[Floats, Floats]:
    """The shift that each whole day from Monday to Friday turned out to have, and its standard error.

    This is generalised least squares, under the covariance of earlier days' departures. It weighs the hours
    that tell rest from weather, such as the morning's rise, and discounts what began the evening before.
    """
    past = profile(history)
    departures = np.hstack([lag(past.departure, 1)[:, -EVENING_HOURS:], past.departure])
    contrasts = np.pad(past.rest, ((0, 0), (EVENING_HOURS, 0)))
    measured = (history.days.day_of_week <= FRIDAY) & (history.days_known >= FIRST_MEASURED_DAY)
    measured &= np.isfinite(history.load).mean(axis=1) > 0.9
    shifts, errors = np.full((2, len(departures)), np.nan)
    identity = np.eye(departures.shape[1])
    squares, count = 1e-12 * identity, 0.0
    for day, (departure, contrast) in enumerate(zip(departures, contrasts, strict=True)):
        if measured[day]:
            ridge = COVARIANCE_RIDGE * squares.diagonal().mean() + 1e-12
            weights = count * np.linalg.solve(squares + ridge * identity, contrast)
            precision = weights @ contrast + 1e-9
            shifts[day], errors[day] = weights @ departure / precision, precision**-0.5
            if abs(shifts[day]) > CLEAR_ERRORS * errors[day]:  # rest ends at midnight, and weather does not
                departures[day + 1 : day + 2, :EVENING_HOURS] -= shifts[day] * contrast[-EVENING_HOURS:]
        squares = COVARIANCE_FADING * squares + np.outer(departure, departure)
        count = COVARIANCE_FADING * count + 1
    return shifts, errors

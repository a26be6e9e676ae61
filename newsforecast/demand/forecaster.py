"""The one shape that every monthly model has."""

from typing import Protocol, Self

import pandas as pd

# Driver columns with a meaning. Any may be absent; others (price, the planner's own) may join them.
ACTIVITY = "activity"  # a positive level: IMACEC, or forecast energy when the target is peak
WORKING_DAYS = "working_days"  # the month's working-day equivalents
TEMPERATURE = "temperature"  # distance from the long-run mean, in degrees
# Each temperature comes with a column so suffixed: its degrees above that mean. Heat thus has its own slope.
COOLING = "_cooling"
# Monday to Sunday, in working days: round figures for a whole system with an industrial base load.
WEEKDAY_WEIGHTS = (1, 1, 1, 1, 1, 0.92, 0.85)


class Forecaster(Protocol):
    """A model is fitted once and then predicts once for each scenario.

    A constructor only stores its arguments. A fit that cannot be made raises ModelError with the cause;
    the caller adds the model's name.
    """

    def fit(self, target: pd.Series, drivers: pd.DataFrame) -> Self:
        """Learn from a series and its drivers.

        Parameters
        ----------
        target : Series
            The history, on consecutive months or years.
        drivers : DataFrame
            A column for each driver, complete on the same periods. It may have none.
        """

    def predict(self, future: pd.DataFrame) -> pd.Series:
        """Forecast each period of `future`.

        Parameters
        ----------
        future : DataFrame
            The same drivers, from the period after the target's last.
        """

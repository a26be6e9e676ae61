"""What the classifier predicts: a rise or a fall of the survey, or of a stored monthly series."""

from dataclasses import dataclass

import pandas as pd

from newsforecast.core.snapshot import Snapshot
from newsforecast.core.survey import REVISION_DECIMALS, next_survey_month, survey_labels, survey_months
from newsforecast.errors import InputError

# The first call needs this many known outcomes.
FEWEST_OUTCOMES = 12


@dataclass(frozen=True)
class Target:
    """The event to predict. Throughout this package, `up` means that it happened.

    name: a stored monthly series, or None for the survey of GDP expectations.
    falls: whether the event is a fall and not a rise.
    """

    name: str | None = None
    falls: bool = False

    @property
    def sign(self) -> int:
        return -1 if self.falls else 1

    def labels(self, snapshot: Snapshot) -> pd.DataFrame:
        """By as-of month: the `move` that followed, positive for the event, and when it was `known_in`."""
        if self.name is None:
            moves, surveys = (
                survey_labels(snapshot.expectations)["revision_pct"],
                survey_months(snapshot.expectations),
            )
            known_in = surveys[surveys.searchsorted(moves.index, side="right")]
        else:
            values = self._values(snapshot, self.name)
            moves = (values.shift(-1, freq="M") - values).dropna().round(REVISION_DECIMALS)
            known_in = moves.index + 1 + snapshot.lag(self.name)
        return pd.DataFrame({"move": self.sign * moves, "known_in": known_in}).rename_axis("month")

    def outcome_month(self, snapshot: Snapshot) -> pd.Period:
        """The month of the survey or value that a call as of the snapshot's month is about."""
        return snapshot.month + 1 if self.name else next_survey_month(snapshot.expectations, snapshot.month)

    @staticmethod
    def _values(snapshot: Snapshot, name: str) -> pd.Series:
        values = snapshot.require(name)
        if values.index.freqstr != "M":
            raise InputError(
                f"--target needs a monthly series, and {name} is not one. Import its monthly values under "
                "another name with `newsforecast import series NAME FILE`.",
                f"--target necesita una serie mensual, y {name} no lo es.",
            )
        return values


SURVEY = Target()

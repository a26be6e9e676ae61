"""How far the survey has moved, by year ahead, in the months after it rose or fell."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from newsforecast.core.survey import expected_growth, survey_labels

SURVEYS_AHEAD = 3
YEARS_AHEAD = 3  # this year, the next and the one after
FEWEST_EPISODES = 6
# Points of growth by year ahead: a stated guess, used until the survey has a history of its own.
ASSUMED_REVISION = np.array([0.2, 0.1, 0.05])
# Keeps the scenarios apart in the years that past revisions have not reached.
SMALLEST_REVISION = 0.01
# The share of episodes, at each end, that is pulled in so that one crisis does not set the typical move.
EXTREME_SHARE = 0.1


@dataclass(frozen=True, eq=False)
class Revisions:
    """The survey's typical revisions.

    Attributes
    ----------
    after_rise, after_fall : ndarray
        Points of growth, by year ahead.
    rate_of_rises : float
        The share of surveys that were followed by a rise.
    falls_among_others : float
        The share of the others that were followed by a fall.
    assumed : bool
        Whether the history was too short, so that the prior stands in.
    """

    after_rise: np.ndarray
    after_fall: np.ndarray
    rate_of_rises: float
    falls_among_others: float
    assumed: bool

    def expected(self, probability_up: float) -> np.ndarray:
        """The mean revision given `probability_up`. Otherwise it falls or stays, in the past proportions."""
        otherwise = self.falls_among_others * self.after_fall
        return probability_up * self.after_rise + (1 - probability_up) * otherwise


def past_revisions(expectations: pd.DataFrame) -> Revisions:
    """The typical revisions in `expectations`, the surveys known so far."""
    table = expected_growth(expectations)
    moves = survey_labels(expectations)["revision_pct"].reindex(table.index).to_numpy()
    rose, fell = moves > 0, moves < 0
    later = _later_revisions(table)
    up, down = _typical(later[rose]), _typical(-later[fell])
    rises, surveys = rose.sum(), np.isfinite(moves).sum()
    # One is added to each count, so that a short history gives neither outcome a probability of zero.
    return Revisions(
        after_rise=np.where(np.isnan(up), ASSUMED_REVISION, up),
        after_fall=-np.where(np.isnan(down), ASSUMED_REVISION, down),
        rate_of_rises=float((rises + 1) / (surveys + 2)),
        falls_among_others=float((fell.sum() + 1) / (surveys - rises + 2)),
        assumed=bool(np.isnan([up[:2], down[:2]]).any()),
    )


def by_year(shifts: np.ndarray, survey_year: int, years: range) -> dict[int, float]:
    """Shifts by calendar year. The farthest repeats, and a year that has ended barely moves.

    Parameters
    ----------
    shifts : ndarray
        Points of growth, by year ahead.
    survey_year : int
        The calendar year of the first shift.
    years : range
        The years wanted.
    """
    ended = shifts[0] * SMALLEST_REVISION
    return {
        year: float(ended if year < survey_year else shifts[min(year - survey_year, YEARS_AHEAD - 1)])
        for year in years
    }


def _later_revisions(table: pd.DataFrame) -> np.ndarray:
    """A row for each survey: how its expectation for each year ahead had moved a few surveys on."""
    # A year that leaves the survey meanwhile keeps its last figure.
    later = table.ffill(limit=SURVEYS_AHEAD - 1).shift(-SURVEYS_AHEAD)
    change = (later - table).to_numpy()
    ahead = table.columns.to_numpy() - table.index.year.to_numpy()[:, None]
    rows, columns = np.nonzero((ahead >= 0) & (ahead < YEARS_AHEAD))
    revisions = np.full((len(table), YEARS_AHEAD), np.nan)
    revisions[rows, ahead[rows, columns]] = change[rows, columns]
    return revisions


def _typical(episodes: np.ndarray) -> np.ndarray:
    """The winsorised mean of each column, or NaN where it has too few values."""
    typical = np.full(YEARS_AHEAD, np.nan)
    for ahead, column in enumerate(episodes.T):
        known = column[np.isfinite(column)]
        if len(known) >= FEWEST_EPISODES:
            limits = np.quantile(known, [EXTREME_SHARE, 1 - EXTREME_SHARE])
            typical[ahead] = max(known.clip(*limits).mean(), SMALLEST_REVISION)
    return typical

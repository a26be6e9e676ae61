"""The survey's revisions: whether the next one expects more growth than this one."""

import numpy as np
import pandas as pd

# Surveys are published to two decimals, so anything finer is floating point, not a revision.
REVISION_DECIMALS = 9
_RECENT_GAPS = 8


def expected_growth(expectations: pd.DataFrame) -> pd.DataFrame:
    """Growth in per cent: a row for every month from the first survey to the last, a column a target year."""
    growth = expectations["growth_pct"].to_numpy(float)
    given = ~np.isnan(growth)
    if not given.any():
        return pd.DataFrame(index=pd.PeriodIndex([], freq="M", name="month"), dtype=float)
    # Every origin of every backtest asks for this, and a pivot table takes ten times as long.
    ordinals = pd.PeriodIndex(expectations["survey_month"], freq="M").asi8[given]
    years, columns = np.unique(expectations["target_year"].to_numpy()[given], return_inverse=True)
    months = pd.PeriodIndex.from_ordinals(
        np.arange(ordinals.min(), ordinals.max() + 1), freq="M", name="month"
    )
    table = np.full((len(months), len(years)), np.nan)
    table[ordinals - ordinals.min(), columns] = growth[given]
    return pd.DataFrame(table, months, pd.Index(years, name="target_year"))


def survey_months(expectations: pd.DataFrame) -> pd.PeriodIndex:
    """The months that have a survey, in order."""
    return pd.PeriodIndex(expectations["survey_month"].unique(), freq="M", name="month").sort_values()


def survey_interval(expectations: pd.DataFrame) -> int:
    """The usual months from one survey to the next, of late: 1 for a monthly survey, 3 for a quarterly."""
    gaps = np.diff(survey_months(expectations).asi8)[-_RECENT_GAPS:]
    return int(np.bincount(gaps).argmax()) if len(gaps) else 1


def next_survey_month(expectations: pd.DataFrame, as_of: pd.Period) -> pd.Period:
    """When the first survey after `as_of` is due, at the usual interval."""
    if expectations.empty:
        return as_of + 1
    interval = survey_interval(expectations)
    return as_of + interval - (as_of.ordinal - survey_months(expectations)[-1].ordinal) % interval


def survey_labels(expectations: pd.DataFrame) -> pd.DataFrame:
    """`revision_pct` and `up` (0 or 1) for each month whose survey is followed by another, however late.

    The revision is the change in the product of (1 + growth) over the target years that both surveys
    cover and that have not ended by the second. A year that enters or leaves the survey moves nothing.
    """
    factors = 1 + expected_growth(expectations).dropna(how="all") / 100
    next_year = pd.Series(factors.index.year).shift(-1).to_numpy()
    ratios = (factors.shift(-1) / factors).where(factors.columns.to_numpy() >= next_year[:, np.newaxis])
    change = 100 * (ratios.prod(axis="columns", min_count=1).dropna() - 1)
    revision = change.round(REVISION_DECIMALS) + 0.0  # adding zero turns -0.0 into 0.0
    return pd.DataFrame({"revision_pct": revision, "up": (revision > 0).astype("int64")})

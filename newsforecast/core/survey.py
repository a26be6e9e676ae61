"""The survey's revisions: whether the next one expects more growth than this one."""

import numpy as np
import pandas as pd

# Surveys are published to two decimals, so anything finer is floating point, not a revision.
REVISION_DECIMALS = 9


def expected_growth(expectations: pd.DataFrame) -> pd.DataFrame:
    """Growth in per cent: a row for every month from the first survey to the last, a column a target year."""
    table = expectations.pivot_table("growth_pct", "survey_month", "target_year", aggfunc="last")
    if table.empty:
        return pd.DataFrame(index=pd.PeriodIndex([], freq="M", name="month"), dtype=float)
    return table.reindex(pd.period_range(table.index[0], table.index[-1], name="month"))


def survey_labels(expectations: pd.DataFrame) -> pd.DataFrame:
    """`revision_pct` and `up` (0 or 1) for each month whose survey is followed by the next month's.

    The revision is the change in the product of (1 + growth) over the target years that both surveys
    cover and that have not ended by the second. A year that enters or leaves the survey moves nothing.
    """
    factors = 1 + expected_growth(expectations) / 100
    still_open = factors.columns.to_numpy() >= (factors.index + 1).year.to_numpy()[:, np.newaxis]
    ratios = (factors.shift(-1) / factors).where(still_open)
    change = 100 * (ratios.prod(axis="columns", min_count=1).dropna() - 1)
    revision = change.round(REVISION_DECIMALS) + 0.0  # adding zero turns -0.0 into 0.0
    return pd.DataFrame({"revision_pct": revision, "up": (revision > 0).astype("int64")})

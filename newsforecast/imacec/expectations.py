"""The survey's expectations as a growth rate for each year of a path."""

from collections.abc import Mapping

import pandas as pd


def expected_rates(expectations: pd.DataFrame, otherwise: Mapping[int, float]) -> dict[int, float]:
    """Each year's latest expectation, which for a year just ended is that of an earlier survey."""
    latest = expectations.sort_values("survey_month").groupby("target_year")["growth_pct"].last()
    return repeat_last(latest.to_dict(), otherwise)


def repeat_last(given: Mapping[int, float], before: Mapping[int, float]) -> dict[int, float]:
    """A rate for each year of `before`, which supplies those that come before any given one."""
    rates = {}
    for year, fallback in before.items():
        earlier = [other for other in given if other <= year]
        rates[year] = given[max(earlier)] if earlier else fallback
    return rates

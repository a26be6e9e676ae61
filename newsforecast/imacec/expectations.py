"""The survey's expectations as a growth rate for each year of a path."""

from collections.abc import Mapping

import pandas as pd


def expected_rates(expectations: pd.DataFrame, otherwise: Mapping[int, float]) -> dict[int, float]:
    """Each year's latest expectation, which for a year just ended is that of an earlier survey.

    Parameters
    ----------
    expectations : DataFrame
        The surveys: `survey_month`, `target_year` and `growth_pct`.
    otherwise : mapping of int to float
        The years wanted, each with the rate to use if no survey covers it or an earlier year.
    """
    latest = expectations.sort_values("survey_month").groupby("target_year")["growth_pct"].last()
    return repeat_last(latest.to_dict(), otherwise)


def repeat_last(given: Mapping[int, float], before: Mapping[int, float]) -> dict[int, float]:
    """A rate for each year: the one given for it, or else the last given before it.

    Parameters
    ----------
    given : mapping of int to float
        Per cent by year.
    before : mapping of int to float
        The years wanted, each with the rate to use if it precedes all those given.
    """
    rates = {}
    for year, fallback in before.items():
        earlier = [other for other in given if other <= year]
        rates[year] = given[max(earlier)] if earlier else fallback
    return rates

"""Sets of days, and the unbroken spans in which they are remembered and shown."""

import pandas as pd

Spans = list[list[str]]  # the first and last day of each unbroken run of days


def spans_of(days: pd.PeriodIndex) -> Spans:
    firsts, lasts = days.difference(days + 1), days.difference(days - 1)
    return [[str(first), str(last)] for first, last in zip(firsts, lasts, strict=True)]


def days_in(spans: Spans) -> pd.PeriodIndex:
    return pd.PeriodIndex([], freq="D").append([pd.period_range(*span, freq="D") for span in spans])


def leading_run(days: pd.PeriodIndex) -> pd.PeriodIndex:
    """The days up to the first gap."""
    return days[days == pd.period_range(days[0], periods=len(days))]


def name_spans(spans: Spans) -> str:
    """For a message.

    >>> name_spans([["2019-01-01", "2019-01-31"], ["2019-03-05", "2019-03-05"]])
    '2019-01-01 to 2019-01-31, 2019-03-05'
    """
    return ", ".join(" to ".join(dict.fromkeys(span)) for span in spans)

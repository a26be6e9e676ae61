"""Statistical tests of how demand and economic activity drive each other."""

import numpy as np
import pandas as pd

from newsforecast.core.months import YEAR, missing_periods, name_periods
from newsforecast.demand.statistics import ROUNDING, SIGNIFICANCE, Finding
from newsforecast.errors import InputError, NotEnoughDataError

FEWEST_SHARED_MONTHS = 60
WEAK_INSTRUMENTS_F = 10
# Not last month's growth: a passing shock to both levels is in it, and again in this month's, reversed.
INSTRUMENT_LAGS = [2, 3]
MONTHS_PER_LAG = 20


def endogeneity_tests(target: pd.Series, activity: pd.Series) -> list[Finding]:
    """Granger's test both ways and Hausman's, over the months that both series cover.

    Parameters
    ----------
    target, activity : Series
        Monthly demand and the activity index: positive, and sharing 60 months with no gap.
    """
    logs = _shared_logs(target, activity)
    return [_granger(logs, "activity", "demand"), _granger(logs, "demand", "activity"), _hausman(logs)]


def _shared_logs(target: pd.Series, activity: pd.Series) -> pd.DataFrame:
    if {target.index.freqstr, activity.index.freqstr} != {"M"}:
        raise NotEnoughDataError(
            "The tests need monthly series. Import monthly figures.",
            "Las pruebas necesitan series mensuales. Importe cifras mensuales.",
        )
    both = pd.DataFrame({"demand": target, "activity": activity}).dropna()
    if len(both) < FEWEST_SHARED_MONTHS:
        raise NotEnoughDataError(
            f"The tests need {FEWEST_SHARED_MONTHS} months of both demand and activity, "
            f"and there are {len(both)}. Import a longer history.",
            f"Las pruebas necesitan {FEWEST_SHARED_MONTHS} meses de ambas series, y hay {len(both)}. "
            "Importe una historia más larga.",
        )
    if len(gaps := missing_periods(both["demand"])):
        raise NotEnoughDataError(
            f"Demand or activity lacks {name_periods(gaps)}. Import those months.",
            f"Faltan meses de demanda o de actividad; el primero es {gaps[0]}. Impórtelos.",
        )
    for name, values in both.items():
        if values.min() <= 0 or np.ptp(values) == 0:
            raise InputError(
                f"The tests need {name} to be positive and to vary. Check the series.",
                "Las pruebas necesitan series positivas y que varíen. Revíselas.",
            )
    logs = np.log(both / both.mean())
    if np.linalg.matrix_rank(logs.diff(YEAR).diff().dropna(), tol=ROUNDING) < len(logs.columns):
        raise InputError(
            "The tests need demand and activity to move apart from each other and from a fixed pattern. "
            "Check the series.",
            "Las pruebas necesitan que demanda y actividad difieran entre sí y de un patrón fijo. Revíselas.",
        )
    return logs


def _seasons(months: pd.PeriodIndex) -> pd.DataFrame:
    return pd.get_dummies(months.month, dtype=float).set_axis(months)


def _granger(logs: pd.DataFrame, cause: str, effect: str) -> Finding:
    """Toda and Yamamoto's form: a spare, untested lag keeps the test valid on trending levels."""
    from statsmodels.regression.linear_model import OLS

    fixed = _seasons(logs.index).assign(trend=np.linspace(0, 1, len(logs)))
    # An order chosen by its fit to these same months would raise the rate of false alarms.
    order = min(YEAR, len(logs) // MONTHS_PER_LAG)
    lags = list(range(1, order + 2))
    inputs = pd.concat([logs[cause].shift(lags), logs[effect].shift(lags), fixed], axis=1).dropna()
    fit = OLS(logs[effect].loc[inputs.index].to_numpy(), inputs.to_numpy()).fit()
    test = fit.f_test(np.eye(inputs.shape[1])[:order])
    if test.pvalue < SIGNIFICANCE:
        meaning = f"Past {cause} helps to predict {effect}, beyond its own past, trend and seasons."
    else:
        meaning = f"No sign that past {cause} helps to predict {effect} beyond its own past."
    return Finding(f"granger_{cause}_to_{effect}", float(test.fvalue), float(test.pvalue), meaning)


def _hausman(logs: pd.DataFrame) -> Finding:
    """Durbin, Wu and Hausman's regression on monthly growth, with activity's earlier growth as instruments.

    Growth on the year would not do: it shares eleven months of shocks with its own lags.
    """
    from statsmodels.regression.linear_model import OLS

    growth = logs.diff()
    instruments = growth["activity"].shift(INSTRUMENT_LAGS).dropna()
    growth, seasons = growth.loc[instruments.index], _seasons(instruments.index)
    first = OLS(growth["activity"].to_numpy(), np.column_stack([instruments, seasons])).fit()
    strength = first.f_test(np.eye(len(first.params))[: len(INSTRUMENT_LAGS)]).fvalue
    inputs = np.column_stack([first.resid, growth["activity"], seasons])
    # Noise in a month's level makes neighbouring changes correlated.
    second = OLS(growth["demand"].to_numpy(), inputs).fit(
        cov_type="HAC", cov_kwds={"maxlags": max(INSTRUMENT_LAGS), "use_correction": True}, use_t=True
    )
    p_value = float(second.pvalues[0])
    if strength < WEAK_INSTRUMENTS_F:
        meaning = (
            "Inconclusive: activity's past says too little about its present to tell whether it shares "
            "demand's shocks. Read the sensitivity as association, not cause."
        )
    elif p_value < SIGNIFICANCE:
        meaning = (
            "Activity and demand share shocks, or demand answers late: read the sensitivity as "
            "association, not cause."
        )
    else:
        meaning = (
            "No sign that activity shares demand's shocks. The test often misses a moderate share, so this "
            "does not show that the sensitivity is a cause."
        )
    return Finding("hausman", float(second.tvalues[0] ** 2), p_value, meaning)

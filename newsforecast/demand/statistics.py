"""Statistical tests of a model's errors."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import stats

from newsforecast.core.months import YEAR
from newsforecast.errors import NotEnoughDataError

SIGNIFICANCE = 0.05
FEWEST_ERRORS = 12  # with under six pairs, a sign test cannot reach 5%
ROUNDING = 1e-6
PARTIAL, BETWEEN = "partial_autocorrelation", " once those between are allowed for"


@dataclass(frozen=True)
class Finding:
    """A statistical test's result.

    Attributes
    ----------
    test : str
        The test's name.
    statistic, p_value : float
        The p-value is NaN for a plain measure.
    meaning : str
        What the result does and does not show, in a sentence.
    """

    test: str
    statistic: float
    p_value: float
    meaning: str


def residual_tests(errors: pd.Series) -> list[Finding]:
    """Whether `errors`, in order of time, grow or shrink, and whether they are autocorrelated."""
    errors = errors.dropna()
    correlations = autocorrelations(errors)
    return [
        _cox_stuart(errors.abs().to_numpy()),
        *(_portmanteau(correlations[kind], len(errors)) for kind in correlations),
    ]


def autocorrelations(errors: pd.Series) -> pd.DataFrame:
    """`autocorrelation` and `partial_autocorrelation` by lag, to 12 or as far as `errors` allow."""
    from statsmodels.tsa.stattools import acf, pacf

    values = errors.dropna().to_numpy(dtype=float)
    if len(values) < FEWEST_ERRORS or np.ptp(values) < ROUNDING:
        raise NotEnoughDataError(
            f"The tests need {FEWEST_ERRORS} errors that are not all equal, and there are {len(values)}. "
            "Import a longer history.",
            f"Las pruebas necesitan {FEWEST_ERRORS} errores que no sean todos iguales, y hay {len(values)}. "
            "Importe una historia más larga.",
        )
    lags = min(YEAR, len(values) // 2 - 1)
    columns = {
        "autocorrelation": acf(values, nlags=lags)[1:],
        PARTIAL: pacf(values, nlags=lags, method="ldb")[1:],
    }
    return pd.DataFrame(columns, index=pd.RangeIndex(1, lags + 1, name="lag"))


def lag_findings(correlations: pd.DataFrame, count: int) -> list[Finding]:
    """The single lags of `autocorrelations` that lie outside the band of chance for `count` errors.

    Parameters
    ----------
    correlations : DataFrame
        By lag, from `autocorrelations`.
    count : int
        The number of errors behind them.
    """
    findings = []
    # At lag 1 there is nothing between, so the two kinds are one.
    for (kind, lag), value in correlations.unstack().drop((PARTIAL, 1)).items():
        p_value = float(2 * stats.norm.sf(abs(value) * count**0.5))
        if p_value < SIGNIFICANCE:
            sign = "the same" if value > 0 else "the opposite"
            given = BETWEEN if kind == PARTIAL else ""
            doubt = "; this may be chance" if p_value * len(correlations) >= SIGNIFICANCE else ""
            meaning = f"Errors {lag} apart tend to go {sign} way{given}{doubt}."
            findings.append(Finding(f"{kind}_lag{lag}", float(value), p_value, meaning))
    return findings


def _cox_stuart(sizes: np.ndarray) -> Finding:
    """A sign test of each value in the first half against its partner in the second."""
    half = len(sizes) // 2
    changes = sizes[-half:] - sizes[:half]
    rises, pairs = int((changes > 0).sum()), int((changes != 0).sum())
    p_value = float(stats.binomtest(rises, pairs).pvalue) if pairs else 1.0
    if p_value >= SIGNIFICANCE:
        meaning = "No sign that the errors grow or shrink over time."
    elif 2 * rises > pairs:
        meaning = "The errors grow over time: earlier ones understate what to expect."
    else:
        meaning = "The errors shrink over time: earlier ones overstate what to expect."
    return Finding("cox_stuart", float(rises), p_value, meaning)


def _portmanteau(correlations: pd.Series, count: int) -> Finding:
    """All lags at once: Ljung and Box's test, which on partial autocorrelations is Monti's."""
    from statsmodels.tsa.stattools import q_stat

    statistic, p_value = (float(by_lag[-1]) for by_lag in q_stat(correlations.to_numpy(), count))
    lag = correlations.abs().idxmax()
    echo = "Errors echo earlier ones" if p_value < SIGNIFICANCE else "No sign that errors echo earlier ones"
    if correlations.name == PARTIAL:
        echo += BETWEEN
    strongest = f"strongest of {len(correlations)} lags: {correlations[lag]:+.2f} at lag {lag}"
    verdict = ": the model leaves a pattern unused." if p_value < SIGNIFICANCE else "."
    return Finding(str(correlations.name), statistic, p_value, f"{echo} ({strongest}){verdict}")

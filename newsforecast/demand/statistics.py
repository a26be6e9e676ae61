"""Statistical tests of a model's errors, and of how demand and economic activity drive each other."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import stats

from newsforecast.core.months import YEAR, missing_periods, name_periods
from newsforecast.errors import InputError, NotEnoughDataError

SIGNIFICANCE = 0.05
FEWEST_ERRORS = 12  # with under six pairs, a sign test cannot reach 5%
FEWEST_SHARED_MONTHS = 60
WEAK_INSTRUMENTS_F = 10
ROUNDING = 1e-6
PARTIAL, BETWEEN = "partial_autocorrelation", " once those between are allowed for"


@dataclass(frozen=True)
class Finding:
    test: str
    statistic: float
    p_value: float
    meaning: str


def residual_tests(errors: pd.Series) -> list[Finding]:
    """Whether errors, in order of time, grow or shrink and whether they echo earlier ones."""
    errors = errors.dropna()
    correlations = autocorrelations(errors)
    return [
        _cox_stuart(errors.abs().to_numpy()),
        *(_portmanteau(correlations[kind], len(errors)) for kind in correlations),
    ]


def autocorrelations(errors: pd.Series) -> pd.DataFrame:
    """`autocorrelation` and `partial_autocorrelation` by lag, to 12 or as far as the errors allow."""
    from statsmodels.tsa.stattools import acf, pacf

    values = errors.dropna().to_numpy(dtype=float)
    if len(values) < FEWEST_ERRORS or np.ptp(values) < ROUNDING:
        raise NotEnoughDataError(
            f"The tests need {FEWEST_ERRORS} errors that are not all equal, and there are {len(values)}. "
            "Import a longer history."
        )
    lags = min(YEAR, len(values) // 2 - 1)
    columns = {
        "autocorrelation": acf(values, nlags=lags)[1:],
        PARTIAL: pacf(values, nlags=lags, method="ldb")[1:],
    }
    return pd.DataFrame(columns, index=pd.RangeIndex(1, lags + 1, name="lag"))


def lag_findings(correlations: pd.DataFrame, count: int) -> list[Finding]:
    """The single lags of `autocorrelations` that lie outside the band of chance for `count` errors."""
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


def endogeneity_tests(target: pd.Series, activity: pd.Series) -> list[Finding]:
    """Granger's test both ways and Hausman's, over the months that both series cover."""
    logs = _shared_logs(target, activity)
    return [_granger(logs, "activity", "demand"), _granger(logs, "demand", "activity"), _hausman(logs)]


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
    statistic = float(count * (count + 2) * (correlations**2 / (count - correlations.index)).sum())
    p_value = float(stats.chi2.sf(statistic, len(correlations)))
    lag = correlations.abs().idxmax()
    echo = "Errors echo earlier ones" if p_value < SIGNIFICANCE else "No sign that errors echo earlier ones"
    if correlations.name == PARTIAL:
        echo += BETWEEN
    strongest = f"strongest of {len(correlations)} lags: {correlations[lag]:+.2f} at lag {lag}"
    verdict = ": the model leaves a pattern unused." if p_value < SIGNIFICANCE else "."
    return Finding(str(correlations.name), statistic, p_value, f"{echo} ({strongest}){verdict}")


def _shared_logs(target: pd.Series, activity: pd.Series) -> pd.DataFrame:
    if {target.index.freqstr, activity.index.freqstr} != {"M"}:
        raise NotEnoughDataError("The tests need monthly series. Import monthly figures.")
    both = pd.DataFrame({"demand": target, "activity": activity}).dropna()
    if len(both) < FEWEST_SHARED_MONTHS:
        raise NotEnoughDataError(
            f"The tests need {FEWEST_SHARED_MONTHS} months of both demand and activity, "
            f"and there are {len(both)}. Import a longer history."
        )
    if len(gaps := missing_periods(both["demand"])):
        raise NotEnoughDataError(f"Demand or activity lacks {name_periods(gaps)}. Import those months.")
    for name, values in both.items():
        if values.min() <= 0 or np.ptp(values) == 0:
            raise InputError(f"The tests need {name} to be positive and to vary. Check the series.")
    logs = np.log(both / both.mean())
    if np.linalg.matrix_rank(logs.diff(YEAR).diff().dropna(), tol=ROUNDING) < len(logs.columns):
        raise InputError(
            "The tests need demand and activity to move apart from each other and from a fixed pattern. "
            "Check the series."
        )
    return logs


def _lagged(values: pd.Series, count: int) -> pd.DataFrame:
    return pd.DataFrame({f"{values.name}_{lag}": values.shift(lag) for lag in range(1, count + 1)})


def _granger(logs: pd.DataFrame, cause: str, effect: str) -> Finding:
    """Toda and Yamamoto's form: a spare, untested lag keeps the test valid on trending levels."""
    from statsmodels.regression.linear_model import OLS
    from statsmodels.tsa.vector_ar.var_model import VAR

    seasons = pd.get_dummies(logs.index.month, dtype=float).set_axis(logs.index)
    fixed = seasons.assign(trend=np.linspace(0, 1, len(logs)))
    system = VAR(logs.to_numpy(), exog=fixed.to_numpy())
    order = max(1, system.select_order(min(YEAR, len(logs) // YEAR), trend="n").aic)
    causes = _lagged(logs[cause], order + 1)
    inputs = pd.concat([causes, _lagged(logs[effect], order + 1), fixed], axis=1).dropna()
    fit = OLS(logs[effect].loc[inputs.index].to_numpy(), inputs.to_numpy()).fit()
    test = fit.f_test(np.eye(inputs.shape[1])[:order])
    if test.pvalue < SIGNIFICANCE:
        meaning = f"Past {cause} helps to predict {effect}, beyond its own past, trend and seasons."
    else:
        meaning = f"No sign that past {cause} helps to predict {effect} beyond its own past."
    return Finding(f"granger_{cause}_to_{effect}", float(test.fvalue), float(test.pvalue), meaning)


def _hausman(logs: pd.DataFrame) -> Finding:
    """Durbin, Wu and Hausman's regression on yearly growth, with activity's own past as instruments."""
    from statsmodels.regression.linear_model import OLS

    growth = logs.diff(YEAR)
    instruments = _lagged(growth["activity"], 2).dropna().assign(constant=1.0)
    growth = growth.loc[instruments.index]
    first = OLS(growth["activity"], instruments).fit()
    inputs = growth[["activity"]].assign(constant=1.0, surprise=first.resid)
    # Yearly growth rates overlap, so their errors are correlated for a year.
    second = OLS(growth["demand"], inputs).fit(cov_type="HAC", cov_kwds={"maxlags": YEAR}, use_t=True)
    p_value = float(second.pvalues["surprise"])
    if first.fvalue < WEAK_INSTRUMENTS_F:
        meaning = "Inconclusive: activity's past says too little about its present for this test."
    elif p_value < SIGNIFICANCE:
        meaning = "Activity and demand share shocks: read the sensitivity as association, not cause."
    else:
        meaning = "No sign that activity shares demand's shocks: it can be used as an outside driver."
    return Finding("hausman", float(second.tvalues["surprise"] ** 2), p_value, meaning)

"""The size and power of each test of `diagnose`, on simulated series.

python -m benchmarks.diagnose [--runs 200]
"""

import argparse
from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from newsforecast.demand.endogeneity import endogeneity_tests
from newsforecast.demand.statistics import Finding, autocorrelations, lag_findings, residual_tests

Simulation = Callable[[np.random.Generator], list[Finding]]


def errors(growth: float = 1, correlation: float = 0, lag: int = 1) -> Simulation:
    """Sixty errors whose size grows by a factor of `growth`, correlated `lag` months apart."""

    def simulate(random: np.random.Generator) -> list[Finding]:
        noise = lfilter([1], [1, *[0] * (lag - 1), -correlation], random.standard_normal(120))[60:]
        values = pd.Series(noise * np.geomspace(1, growth, 60))
        lags = lag_findings(autocorrelations(values), len(values))
        sure = any("chance" not in finding.meaning for finding in lags)
        return [
            *residual_tests(values),
            Finding("single_lag", np.nan, np.nan, "Found" if sure else "No sign"),
        ]

    return simulate


def economy(
    months: int = 240,
    momentum: float = 0,
    shared: float = 0,
    slope: float = 0,
    lead: float = 0,
    noise: float = 0,
) -> Simulation:
    """Demand and activity as random walks with trend and seasons, whose shocks are correlated at `shared`.

    Activity's growth has the autocorrelation `momentum`. Demand takes `slope` of it at once and `lead` a
    month later. `noise` is a passing error in each level, in shocks' deviations, and is shared alike.
    """
    index = pd.period_range("2000-01", periods=months, freq="M")
    seasons = 0.05 * np.cos(np.pi * np.arange(months) / 6)

    def simulate(random: np.random.Generator) -> list[Finding]:
        first, own = 0.01 * random.standard_normal((2, 2, months))
        second = shared * first + np.sqrt(1 - shared**2) * own
        activity = np.cumsum(lfilter([1], [1, -momentum], first[0])) + noise * first[1]
        demand = np.cumsum(second[0]) + noise * second[1]
        demand += lfilter([slope, lead], [1], activity)
        levels = 100 * np.exp(np.array([demand, activity]) + 0.002 * np.arange(months) + seasons)
        return endogeneity_tests(pd.Series(levels[0], index), pd.Series(levels[1], index))

    return simulate


def verdicts(simulate: Simulation, runs: int) -> pd.DataFrame:
    """By test, the share of runs whose line reports an effect, no sign of one, or that it cannot tell."""
    openings = {"No sign": "no sign", "Inconclusive": "inconclusive"}
    rows = [
        (
            each.test,
            next((word for start, word in openings.items() if each.meaning.startswith(start)), "effect"),
        )
        for seed in range(runs)
        for each in simulate(np.random.default_rng(seed))
    ]
    counts = pd.crosstab(*map(np.array, zip(*rows, strict=True)), rownames=["test"], colnames=[""])
    return counts.reindex(columns=["effect", *openings.values()], fill_value=0) / runs


ERRORS = {
    "noise": errors(),
    "size grows fivefold": errors(growth=5),
    "correlation 0.5 at lag 1": errors(correlation=0.5),
    "correlation 0.6 at lag 12": errors(correlation=0.6, lag=12),
}
ECONOMIES = {
    "independent random walks": {},
    "random walks, shocks correlated 0.9": {"shared": 0.9},
    "momentum, demand follows at once": {"momentum": 0.6, "slope": 0.8},
    "momentum, shocks correlated 0.9": {"momentum": 0.6, "shared": 0.9},
    "momentum, shocks correlated 0.3": {"momentum": 0.6, "shared": 0.3},
    "noisy levels, independent": {"noise": 1.5},
    "noisy levels, shocks correlated 0.9": {"noise": 1.5, "shared": 0.9},
    "random walks, demand follows a month late": {"lead": 0.5},
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument(
        "--runs", type=int, default=200, help="simulated economies a case; errors get five times"
    )
    runs = parser.parse_args().runs
    found = {case: verdicts(simulate, 5 * runs)["effect"] for case, simulate in ERRORS.items()}
    print(f"Share of runs that report an effect, on 60 errors\n{pd.DataFrame(found).T.round(2).to_string()}")
    for months in (240, 72):
        rows = {}
        for case, parameters in ECONOMIES.items():
            shares = verdicts(economy(months, **parameters), runs)
            rows[case] = pd.concat([shares["effect"], shares.loc["hausman"].drop("effect")])
        print(f"\nThe same on {months} months, with Hausman's other verdicts")
        print(pd.DataFrame(rows).T.round(2).to_string())


if __name__ == "__main__":
    main()

"""statsforecast's and hierarchicalforecast's side of benchmarks.network, run by their environment's Python.

Reads {"horizon", "leaves": months by leaves, "summing": nodes by leaves} as JSON on standard input; the
leaves are the last nodes. Writes each method's forecasts, months by nodes, and the CPU seconds that each
model took on the leaves, with no intervals and imports left out.
"""

import json
import sys
import time
import warnings

import numpy as np
from hierarchicalforecast.methods import BottomUp, MinTrace
from statsforecast import models

MODELS = ("AutoETS", "AutoTheta", "SeasonalNaive")
RECONCILERS = {
    "summed": BottomUp(),
    "MinT shrink": MinTrace("mint_shrink"),
    "MinT variance": MinTrace("wls_var"),
    "MinT structural": MinTrace("wls_struct"),
}


def forecast(name: str, history: np.ndarray, horizon: int) -> tuple[np.ndarray, np.ndarray, float]:
    """The forecast, the fitted values and the seconds. NaN may only lead the history."""
    known, start = np.isfinite(history), time.process_time()
    made = getattr(models, name)(season_length=12).forecast(history[known], horizon, fitted=True)
    fitted = np.full(len(history), np.nan)
    fitted[known] = made["fitted"]
    return made["mean"], fitted, time.process_time() - start


def main() -> None:
    warnings.simplefilter("ignore")
    job = json.load(sys.stdin)
    leaves, summing = np.array(job["leaves"], dtype=float), np.array(job["summing"], dtype=float)
    sums = len(summing) - leaves.shape[1]
    histories = np.vstack([summing[:sums] @ leaves.T, leaves.T])
    forecasts, seconds = {}, {}
    for name in MODELS:
        base, fitted, took = map(
            np.array, zip(*(forecast(name, each, job["horizon"]) for each in histories), strict=True)
        )
        forecasts[name], seconds[name] = base.T.tolist(), took[sums:].sum()
        for label, method in RECONCILERS.items() if sums else ():
            made = method.fit_predict(S=summing, y_hat=base, **_in_sample(method, histories, fitted))
            forecasts[f"{name}, {label}"] = made["mean"].T.tolist()
    json.dump({"forecasts": forecasts, "seconds": seconds}, sys.stdout)


def _in_sample(method: object, histories: np.ndarray, fitted: np.ndarray) -> dict[str, np.ndarray]:
    return {"y_insample": histories, "y_hat_insample": fitted} if isinstance(method, MinTrace) else {}


if __name__ == "__main__":
    main()

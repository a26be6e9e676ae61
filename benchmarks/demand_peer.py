"""statsforecast's side of benchmarks.demand, run by the Python of its own environment.

Reads {"models", "horizon", "histories"} as JSON on standard input, and writes each model's forecasts and
the CPU seconds that they took, imports left out.
"""

import json
import sys
import time
import warnings

import numpy as np
from statsforecast import models


def main() -> None:
    warnings.simplefilter("ignore")
    job, results = json.load(sys.stdin), {}
    for name in job["models"]:
        start = time.process_time()
        forecasts = [
            getattr(models, name)(season_length=12)
            .forecast(np.array(history), job["horizon"])["mean"]
            .tolist()
            for history in job["histories"]
        ]
        results[name] = {"forecasts": forecasts, "seconds": time.process_time() - start}
    json.dump(results, sys.stdout)


if __name__ == "__main__":
    main()

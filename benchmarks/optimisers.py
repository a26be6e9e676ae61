"""The hourly networks' error and training time under our L-BFGS, scipy's and torch's, on Chile's grid."""

import time
from unittest.mock import patch

import numpy as np
import pandas as pd
import torch
from scipy.optimize import minimize

from benchmarks.real_data import data_folder
from newsforecast.core.optimisers import LBFGS_MEMORY, OPTIMISERS, lbfgs
from newsforecast.hourly.calendar import Calendar
from newsforecast.hourly.history import History, clock_hours
from newsforecast.hourly.perceptrons import TRAINING, networks
from newsforecast.readers import Hints, Source, read_hourly
from newsforecast.scoring.measures import error_measures

FIRST, LAST = "2017-04-01", "2017-09-30"
SEEDS = range(3)


def with_scipy(weights, objective, _rate):
    def stack(flat):
        return torch.from_numpy(flat).float().view(weights.shape)

    def total(flat):
        loss, gradient = objective(stack(flat))
        return float(loss.double().sum()), gradient.double().numpy().ravel()

    epochs = []
    options = {"maxiter": TRAINING.epochs, "maxcor": LBFGS_MEMORY, "ftol": 0, "gtol": 0}
    start = weights.double().numpy().ravel()
    minimize(total, start, jac=True, method="L-BFGS-B", callback=lambda x: epochs.append(x), options=options)
    return map(stack, epochs)


def with_torch(weights, objective, _rate):
    def total():
        loss, moving.grad = objective(moving)
        return loss.sum()

    moving = weights.clone()
    optimiser = torch.optim.LBFGS(
        [moving], max_iter=1, max_eval=10, history_size=LBFGS_MEMORY, line_search_fn="strong_wolfe"
    )
    while True:
        optimiser.step(total)
        yield moving.clone()


def main() -> None:
    source = Source.from_path(data_folder() / "energy/chile_sic_hourly.csv")
    load = clock_hours(read_hourly(source, Hints(column="sic_generation_mw"), "CL").values)
    history = History.through(pd.Timestamp(LAST), load, None, Calendar.of("CL"))
    origin = history.days.get_loc(FIRST)
    actual = history.load[origin:]
    known = np.isfinite(actual)
    torch.optim.SGD([torch.zeros(1)])  # the first optimiser made imports torch's compiler
    for name, optimiser in {"ours": lbfgs, "scipy": with_scipy, "torch": with_torch}.items():
        started = time.process_time()
        with patch.dict(OPTIMISERS, lbfgs=optimiser):
            forecasts = [networks(history, origin, seed) for seed in SEEDS]
        seconds = (time.process_time() - started) / len(SEEDS)
        mape = np.mean([error_measures(actual[known], values[known])["mape"] for values in forecasts])
        print(f"{name}: MAPE {mape:.2f} from {FIRST} to {LAST}, {seconds:.1f} CPU s a fit")


if __name__ == "__main__":
    main()

"""A tanh network for the calendar month, its size chosen by leave-one-out."""

import numpy as np

from newsforecast.core.neural import Perceptrons, RangeScaler, Training, train
from newsforecast.inflow.periodic import Candidate, Design

SIZES = range(2, 8)
# Quasi-Newton, on a loss whose weight decay is set per training year so that long records are freer.
EPOCHS = 25
DECAY = 0.05


def best_network(design: Design, seed: int) -> Candidate:
    """Every size without every year, and with them all, is one stack."""
    years = len(design.target)
    scaled = RangeScaler.fit(design.inputs[-1, :-1], limit=1.0).scale(design.inputs)
    inputs = np.tile(scaled, (len(SIZES), 1, 1))
    outputs = RangeScaler.fit(design.target, limit=1.0)
    stack = Perceptrons(inputs.shape[2], [size for size in SIZES for _ in range(years + 1)])
    training = Training("lbfgs", EPOCHS, weight_decay=DECAY / years)
    kept = np.tile(design.folds, (len(SIZES), 1))
    trained = train(stack, inputs[:, :-1], outputs.scale(design.target), training, seed, kept)
    by_size = trained.predict(inputs).reshape(len(SIZES), years + 1, years + 1).diagonal(axis1=1, axis2=2)
    candidates = [
        Candidate(f"network of {size}", design, forecasts[:-1], float(forecasts[-1]))
        for size, forecasts in zip(SIZES, outputs.unscale(by_size), strict=True)
    ]
    return min(candidates, key=lambda candidate: candidate.error)

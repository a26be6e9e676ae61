"""sklearn-genetic-opt's side of benchmarks.direction_speed, run by the Python of its own environment.

Takes an .npz of X and y, and prints the CPU seconds that one candidate costs. Only the time inside its
`evaluate` counts, so its breeding and bookkeeping are not held against it.
"""

import sys
import time

import numpy as np
from sklearn.model_selection import StratifiedKFold
from sklearn.svm import SVC
from sklearn_genetic import GAFeatureSelectionCV

SECONDS: dict[bytes, float] = {}


class TimedSelection(GAFeatureSelectionCV):
    def evaluate(self, individual):
        start = time.process_time()
        fitness = super().evaluate(individual)
        SECONDS.setdefault(bytes(map(int, individual)), time.process_time() - start)  # a repeat is cached
        return fitness


def main() -> None:
    problem = np.load(sys.argv[1])
    svm, folds = SVC(kernel="poly", degree=3, coef0=1), StratifiedKFold(5, shuffle=True, random_state=0)
    search = TimedSelection(
        svm, cv=folds, scoring="accuracy", population_size=20, generations=2, verbose=False
    )
    search.fit(problem["X"], problem["y"])
    print(np.mean(list(SECONDS.values())))


if __name__ == "__main__":
    main()

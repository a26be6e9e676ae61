"""Does the classifier find a planted signal, and resist noise? All of it is simulated.

python -m benchmarks.direction_planted [--seeds 5]
"""

import argparse
from collections.abc import Callable
from dataclasses import dataclass, field

import pandas as pd

from benchmarks.direction_archives import noise_archive, plant, plant_thinly
from newsforecast.core.snapshot import Snapshot
from newsforecast.direction.evaluation import Evaluation, evaluate
from newsforecast.direction.options import DirectionOptions


@dataclass(frozen=True)
class Case:
    """Arguments of `noise_archive`, and of `planter` unless None. The months from `start` on are scored."""

    archive: dict = field(default_factory=dict)
    signal: dict | None = None
    start: str = "2015-01"
    planter: Callable[..., Snapshot] = plant

    def snapshot(self, seed: int) -> Snapshot:
        noise = noise_archive(**self.archive, seed=seed)
        return noise if self.signal is None else self.planter(noise, **self.signal, seed=seed)

    def evaluate(self, seed: int) -> Evaluation:
        return evaluate(self.snapshot(seed), self.start, None, DirectionOptions())


SMALL = {"months": 96, "stems": 100, "volume": (15, 25), "runs": 0}
CASES = {
    "six words": Case({}, {}),
    "six words, faint": Case({}, {"mentions": 1, "contrast": 4}),
    "three words, before rises only": Case({}, {"down_words": ()}),
    "common words, twice as frequent": Case({"volume": (80, 120)}, {"mentions": 8, "contrast": 2}),
    "three months ahead": Case({}, {"lag": 3}),
    "wrong in 8% of months": Case({"runs": 0}, {"mentions": 4, "contrast": 100, "misled": 0.08}),
    "twenty headlines a month": Case(SMALL, {"contrast": 5}, "2014-01"),
    "five years of history": Case({"months": 60, "volume": (30, 60), "runs": 0}, {}, "2012-07"),
    "spread over 300 words": Case({}, {}, planter=plant_thinly),
    "noise": Case(),
    "noise, twenty headlines a month": Case(SMALL, None, "2014-01"),
    "noise, five times the volume before rises": Case({"volume": (30, 40), "busier": 5, "runs": 0}),
}


def scores(result: Evaluation) -> dict[str, float]:
    auc, brier = result.table["auc"], result.table["brier"]
    return {
        "text_svm AUC": auc["text_svm"],
        "default AUC": auc["default"],
        "Brier, default less macro": brier["default"] - brier["macro"],
        "verdict of skill": float(result.summary["headlines_add_skill"]),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=5)
    seeds = range(parser.parse_args().seeds)
    print(f"Simulated archives: the mean of {len(seeds)} seeds, then their range.")
    for name, case in CASES.items():
        table = pd.DataFrame([scores(case.evaluate(seed)) for seed in seeds])
        spans = (f"{key} {row.mean():.3f} ({row.min():.3f} to {row.max():.3f})" for key, row in table.items())
        print(f"{name}: {'; '.join(spans)}", flush=True)


if __name__ == "__main__":
    main()

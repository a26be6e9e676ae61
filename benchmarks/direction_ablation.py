"""What each stage of the headline classifier adds: `text_svm`'s AUC, from a plain SVM to the default.

    python -m benchmarks.direction_ablation [statements|other|planted] [--seeds 3] [--jobs 2]

statements  the central bank's policy statements, and next month's move of the policy rate
other       the same text and other series, on which the design was mostly chosen
planted     simulated archives
"""

import argparse
from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from pathlib import Path

import numpy as np
import pandas as pd
from sklearn.metrics import roc_auc_score

from benchmarks import real_data
from benchmarks.direction_archives import headline_table
from benchmarks.direction_planted import CASES
from newsforecast.core.options import DEFAULT_SEED
from newsforecast.core.runner import Runner
from newsforecast.core.snapshot import Snapshot
from newsforecast.direction.design import Design
from newsforecast.direction.history import History, read_history
from newsforecast.direction.options import DirectionOptions
from newsforecast.direction.target import SURVEY, Target
from newsforecast.direction.walk import walk

STATEMENT_MONTHS = slice("2008-01", "2022-12")
PLANTED = ("six words, faint", "spread over 300 words")
# Each row adds to the one before: a stage of the design, or a setting.
STEPS = {
    "plain cubic SVM": {},
    "+ phrases": {"phrases": True},
    "+ the opposite move": {"opposite": True},
    "+ the latest move": {"latest_move": True},
    "+ screen": {"screen": True},
    "+ correlation filter": {"correlation_filter": True},
    "+ evolutionary selection": {"evolution": True},
    "+ swarm (the default)": {"swarm": True},
    "+ ten topics": {"topics": 10},
}


@dataclass(frozen=True)
class Task:
    """Scored on those of `months` that have text. Tasks of one name are averaged."""

    name: str
    history: History
    months: slice

    def auc(self, options: DirectionOptions, design: Design, runner: Runner) -> float:
        calls = walk(self.history, options, DEFAULT_SEED, runner, design).calls[self.months]
        calls = calls[calls.index.isin(self.history.corpus.covered)].dropna(subset="up")
        return roc_auc_score(calls["up"], calls["text_svm"])


def statements(data: Path) -> Snapshot:
    """The statements, a sentence a headline, and the policy rate as `rate`."""
    text = pd.read_csv(data / "text/chile_bank_statements.csv.gz")
    rate = real_data.column(data / "macro/indicators.csv", "tpm_eom_pct")
    return Snapshot(headline_table(text["date"], text["headline"]), series={"rate": rate}).as_of("2023-01")


def _task(name: str, snapshot: Snapshot, target: Target, months: slice) -> Task:
    return Task(name, read_history(snapshot, DirectionOptions(tone=False), target=target), months)


def statement_tasks(_: int) -> Iterator[Task]:
    snapshot = statements(real_data.data_folder())
    for name, falls in {"rises": False, "cuts": True}.items():
        yield _task(name, snapshot, Target("rate", falls), STATEMENT_MONTHS)


def other_tasks(_: int) -> Iterator[Task]:
    """Moving means, whose direction a statement can tell, and the survey, whose direction it barely can."""
    data = real_data.data_folder()
    chile = real_data.chile(data)
    series = {
        "activity": chile.series["imacec"].pct_change(12).rolling(9).mean()["2002":],
        "copper": np.log(real_data.column(data / "macro/indicators.csv", "copper_usd_lb"))
        .rolling(4)
        .mean()["2002":],
    }
    snapshot = replace(statements(data), series=series, expectations=chile.expectations)
    for name in series:
        yield _task(name, snapshot, Target(name), STATEMENT_MONTHS)
    yield _task("survey", snapshot, SURVEY, slice("2011-01", "2022-12"))


def planted_tasks(seeds: int) -> Iterator[Task]:
    for name in PLANTED:
        for seed in range(seeds):
            yield _task(
                f"simulated: {name}", CASES[name].snapshot(seed), SURVEY, slice(CASES[name].start, None)
            )


def ablation(tasks: list[Task], runner: Runner) -> Iterator[tuple[str, pd.Series]]:
    stages, settings = {stage.name: False for stage in fields(Design)}, {"phrases": False}
    for row, added in STEPS.items():
        (stages if added.keys() <= stages.keys() else settings).update(added)
        scores = [task.auc(DirectionOptions(**settings), Design(**stages), runner) for task in tasks]
        yield row, pd.Series(scores).groupby(np.array([task.name for task in tasks]), sort=False).mean()


def main() -> None:
    parts = {"statements": statement_tasks, "other": other_tasks, "planted": planted_tasks}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("part", nargs="?", choices=list(parts))
    parser.add_argument("--seeds", type=int, default=3, help="archives of each planted kind")
    parser.add_argument("--jobs", type=int, default=1)
    given = parser.parse_args()
    for part in [given.part] if given.part else parts:
        for row, scores in ablation(list(parts[part](given.seeds)), Runner(given.jobs)):
            print(f"{row:<26}" + "; ".join(f"{name} {auc:.3f}" for name, auc in scores.items()), flush=True)


if __name__ == "__main__":
    main()

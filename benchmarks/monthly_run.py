"""Time and memory of the monthly run, the demo and the quick commands, each as a process of its own.

python -m benchmarks.monthly_run [--month 2023-05]
"""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

import pandas as pd

from benchmarks.measure import NEWSFORECAST, measure
from benchmarks.real_data import chile_commands, data_folder

QUICK_REPEATS = 5
FORECAST_FILES = ("imacec.csv", "demand.csv")


def next_month(workspace: Path, month: pd.Period) -> None:
    """The run of `month` after that of the month before, beside the same run in a workspace with no past."""
    fresh = shutil.copytree(workspace, workspace.with_name("fresh"))
    measure([*NEWSFORECAST, "-w", workspace, "run", "--as-of", month - 1])
    runs, outputs = {}, []
    for name, folder in {"a first run": fresh, "the next month's run": workspace}.items():
        runs[name] = run = measure([*NEWSFORECAST, "-w", folder, "run", "--as-of", month])
        call = measure([*NEWSFORECAST, "-w", folder, "predict", "--as-of", month, "--json"]).stdout
        outputs.append([call, *((folder / f"reports/{month}" / file).read_text() for file in FORECAST_FILES)])
        print(f"{name}, as of {month}: {run}, {run.cpu_seconds:.1f} s of CPU", flush=True)
    first, following = runs.values()
    same = "the same numbers" if outputs[0] == outputs[1] else "DIFFERENT NUMBERS"
    print(f"  {following.cpu_seconds / first.cpu_seconds:.2f} of the CPU time, with {same}")


def other_commands(workspace: Path) -> None:
    commands = {
        "import pandas": ([sys.executable, "-c", "import pandas"], QUICK_REPEATS),
        "--help": ([*NEWSFORECAST, "--help"], QUICK_REPEATS),
        "status": ([*NEWSFORECAST, "-w", workspace, "status"], QUICK_REPEATS),
        "demo": ([*NEWSFORECAST, "demo", workspace.with_name("demo")], 1),
    }
    results = {
        name: sorted((measure(command) for _ in range(repeats)), key=lambda one: one.seconds)[repeats // 2]
        for name, (command, repeats) in commands.items()
    }
    for name, result in results.items():
        print(f"{name}: {result}, {result.seconds / results['import pandas'].seconds:.1f} x importing pandas")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--month", type=pd.Period, default="2023-05", help="the as-of month of the timed runs"
    )
    month, data = parser.parse_args().month, data_folder()
    with tempfile.TemporaryDirectory() as scratch:
        workspace = Path(scratch, "chile")
        for command in chile_commands(data):
            measure([*NEWSFORECAST, "-w", workspace, *command])
        next_month(workspace, month)
        other_commands(workspace)


if __name__ == "__main__":
    main()

"""Time and memory of the monthly run, the demo and the quick commands, each as a process of its own."""

import sys
import tempfile
from pathlib import Path

from benchmarks.measure import NEWSFORECAST, measure
from benchmarks.real_data import chile_commands, data_folder

QUICK_REPEATS = 5


def main() -> None:
    data = data_folder()
    with tempfile.TemporaryDirectory() as scratch:
        chile = [*NEWSFORECAST, "-w", Path(scratch, "chile")]
        for command in chile_commands(data):
            measure([*chile, *command])
        commands = {
            "import pandas": ([sys.executable, "-c", "import pandas"], QUICK_REPEATS),
            "--help": ([*NEWSFORECAST, "--help"], QUICK_REPEATS),
            "status": ([*chile, "status"], QUICK_REPEATS),
            "run --as-of 2023-05": ([*chile, "run", "--as-of", "2023-05"], 1),
            "run": ([*chile, "run"], 1),
            "demo": ([*NEWSFORECAST, "demo", Path(scratch, "demo")], 1),
        }
        results = {
            name: sorted((measure(command) for _ in range(repeats)), key=lambda one: one.seconds)[
                repeats // 2
            ]
            for name, (command, repeats) in commands.items()
        }
    for name, result in results.items():
        print(f"{name}: {result}, {result.seconds / results['import pandas'].seconds:.1f} x importing pandas")


if __name__ == "__main__":
    main()

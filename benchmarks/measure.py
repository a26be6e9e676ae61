"""Time and peak memory of a command, its child processes included."""

import os
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import psutil

NEWSFORECAST = [sys.executable, "-m", "newsforecast.cli"]
SAMPLE_SECONDS = 0.02


@dataclass(frozen=True)
class Measured:
    seconds: float
    cpu_seconds: float
    peak_mb: float
    stdout: str

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.peak_mb:.0f} MB"


def measure(command: Sequence[object]) -> Measured:
    """Memory is the largest sum of resident sizes seen, sampled fifty times a second."""
    with (
        tempfile.TemporaryFile("w+", encoding="utf-8") as output,
        tempfile.TemporaryFile("w+", encoding="utf-8") as errors,
    ):
        cpu_before, start, peak = _children_cpu(), time.perf_counter(), 0
        process = psutil.Popen([str(part) for part in command], stdout=output, stderr=errors)
        while process.poll() is None:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            time.sleep(SAMPLE_SECONDS)
        seconds = time.perf_counter() - start
        if process.returncode:
            errors.seek(0)
            sys.exit(f"{process.args} failed:\n{errors.read()}")
        output.seek(0)
        return Measured(seconds, _children_cpu() - cpu_before, peak / 1e6, output.read())


def _children_cpu() -> float:
    times = os.times()
    return times.children_user + times.children_system

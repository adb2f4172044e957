"""Runs a whole process, as a user would, and measures it."""

import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import psutil

from planner_gui.bundled import SAMPLES

LINEHAUL = (sys.executable, "-m", "planner_gui")


class Measured(NamedTuple):
    seconds: float
    megabytes: float
    out: str
    err: str


def measure(
    *command: object, environment: dict[str, str] | None = None, interrupt_after: float | None = None
) -> Measured:
    """`interrupt_after` presses Ctrl-C after so many seconds, which works only on POSIX."""
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        began = time.perf_counter()
        peak = 0
        process = psutil.Popen([str(part) for part in command], stdout=out, stderr=err, env=environment)
        while process.poll() is None:
            if interrupt_after is not None and time.perf_counter() - began > interrupt_after:
                process.send_signal(signal.SIGINT)
                interrupt_after = None
            try:
                peak = max(peak, process.memory_info().rss)
                process.wait(0.02)
            except (psutil.Error, subprocess.TimeoutExpired):
                continue
        seconds = time.perf_counter() - began
        out.seek(0)
        err.seek(0)
        return Measured(seconds, peak / 1e6, out.read(), err.read())


def compile_first(folder: Path, environment: dict[str, str] | None = None) -> Measured:
    command = "plan", SAMPLES / "capital.xlsx", "-o", folder / "warm.xlsx", "--iterations", 1
    return measure(*LINEHAUL, *command, environment=environment)


def row(*cells: object) -> None:
    print(
        "| " + " | ".join(f"{cell:,.2f}" if isinstance(cell, float) else str(cell) for cell in cells) + " |", flush=True
    )

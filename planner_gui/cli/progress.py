"""A running plan in the terminal: its progress bar, its clock, and Ctrl-C."""

import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from planner_gui.cli.output import tell
from planner_gui.model.network import Settings
from planner_gui.solver.options import Progress, best_so_far

_start_up = 0.0  # seconds that the process took to get to its command
_planned = threading.Event()
_BAR_WIDTH = 20  # letters


def note_start_up() -> None:
    global _start_up
    _start_up = time.process_time()


def launch_time() -> float:
    """When the user began to wait, on the monotonic clock. A command asks this first."""
    return time.monotonic() - _start_up


def has_planned() -> bool:
    """Whether a planner has run in the terminal. The window does not count: it has saves to finish before it ends."""
    return _planned.is_set()


@contextmanager
def ctrl_c_stops() -> Iterator[Callable[[], bool]]:
    """The first Ctrl-C asks the run to stop, and a second ends the program."""
    pressed = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield pressed.is_set
        return

    def on_press(*_: object) -> None:
        pressed.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    before = signal.signal(signal.SIGINT, on_press)
    try:
        yield pressed.is_set
    finally:
        signal.signal(signal.SIGINT, before)


@contextmanager
def showing_progress(settings: Settings) -> Iterator[Callable[[Progress], None]]:
    """Gives the function that a run reports to. It draws a bar in a terminal, and else prints lines."""
    _planned.set()
    if not sys.stderr.isatty():
        yield _line_printer(settings)
        return
    from rich import progress as rich
    from rich.console import Console

    with rich.Progress(
        rich.BarColumn(_BAR_WIDTH),
        rich.TaskProgressColumn(),
        rich.TextColumn("{task.description}", markup=False),
        rich.TextColumn("{task.fields[best]}", markup=False),
        console=Console(stderr=True),
        transient=True,
    ) as bar:
        task = bar.add_task("Starting", total=1, best="")
        yield lambda now: bar.update(task, completed=now.share, description=now.stage, best=best_so_far(now, settings))


def _line_printer(settings: Settings) -> Callable[[Progress], None]:
    """For a log: a line whenever the stage, the drivers or the bound change."""
    last: object = None

    def report(now: Progress) -> None:
        nonlocal last
        if (now.stage, now.drivers, now.bound) != last:
            last = now.stage, now.drivers, now.bound
            tell(f"{now.seconds:6.1f} s  {now.stage}  {best_so_far(now, settings)}".rstrip())

    return report

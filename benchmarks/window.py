"""The window: frames a second on a large schedule, and stalls while planning, beside the window at rest.

python -m benchmarks.window      with QT_QPA_PLATFORM=offscreen where there is no display
"""

import os
import random
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import psutil
from PySide6.QtCore import QEventLoop, QSettings, QTimer
from PySide6.QtWidgets import QApplication

from benchmarks.checking import write_large
from benchmarks.measuring import row
from planner_gui import bundled
from planner_gui.checker.verdict import check
from planner_gui.editing import edits
from planner_gui.solver.options import Options
from planner_gui.ui.app import keep_responsive
from planner_gui.ui.document import Document
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.window import Window


def longest_stall(done: Callable[[], object]) -> str:
    loop = QEventLoop()
    timer = QTimer(interval=5)
    ticks = [time.perf_counter()]

    def tick() -> None:
        ticks.append(time.perf_counter())
        if done():
            loop.quit()

    timer.timeout.connect(tick)
    timer.start()
    loop.exec()
    timer.stop()
    return f"{1000 * max(after - before for before, after in zip(ticks, ticks[1:], strict=False)):.0f} ms"  # noqa: RUF007


def after(seconds: float, also: Callable[[], object] = lambda: True) -> Callable[[], object]:
    end = time.perf_counter() + seconds
    return lambda: time.perf_counter() > end and also()


def with_a_new_tab(window: Window) -> Callable[[], object]:
    """True a moment after the next tab has opened, so that its first painting counts."""
    tabs = len(window.views)
    settled = []

    def done() -> bool:
        if len(window.views) > tabs and not settled:
            settled.append(after(0.3))
        return bool(settled) and settled[0]()

    return done


def frames(window: Window) -> None:
    board = window.view.board
    scroll = board.verticalScrollBar()
    for name, move in (
        ("Scrolling", lambda frame: scroll.setValue(frame * scroll.maximum() // 200)),
        ("Zooming", lambda frame: board.zoom(1.05 if frame % 100 < 50 else 1 / 1.05)),
    ):
        began = time.perf_counter()
        for frame in range(200):
            move(frame)
            board.viewport().repaint()
        row(f"{name} at 1920x1080", f"{200 / (time.perf_counter() - began):.0f} frames a second")


def editing(window: Window) -> None:
    """From the edit until findings, totals and board are painted, beside a check from nothing."""
    document = window.view.document
    dice = random.Random(0)
    times = []
    began = time.perf_counter()
    check(document.verdict.network, document.verdict.schedule)
    row("Checking the large schedule from nothing", f"{1000 * (time.perf_counter() - began):.0f} ms")
    for number in range(60):
        day = dice.choice(document.verdict.days)
        driver = day.day.driver
        load = dice.choice(list(document.verdict.network.loads))
        edit = (
            partial(edits.give, load=load, driver=driver),
            partial(edits.start_at, driver=driver, time=day.start + 1800),
            partial(edits.move_break, driver=driver, code="M", time=day.start + 16_200),
        )[number % 3]
        began = time.perf_counter()
        document.edit(edit)
        QApplication.processEvents()
        times.append(1000 * (time.perf_counter() - began))
        longest_stall(after(0.1))
    times.sort()
    row(
        "An edit of it, until findings, totals and board are painted: median, nine in ten, slowest of 60",
        ", ".join(f"{times[i]:.0f} ms" for i in (30, 53, 59)),
    )
    document.take(document.project)


def planning(window: Window) -> None:
    source = window.view.document.project
    panel = window.planning

    def stop() -> str:
        began = time.perf_counter()
        shown = len(window.views) + bool(panel.chart.history)
        panel.stop()
        longest_stall(lambda: not panel.run and len(window.views) >= shown)
        return f"{time.perf_counter() - began:.2f} s"

    row("Longest stall at rest", longest_stall(after(3)))
    window.plans.plan(Document(source, ""), Options())
    longest_stall(after(4))
    row("Stop, while compiling", stop())
    for method in ("best", "clusters"):
        window.plans.plan(Document(source, ""), Options(method, seconds=15))
        row(f"Longest stall from Plan to the result, {method}", longest_stall(with_a_new_tab(window)))
        for seconds in (3, 8):
            window.plans.plan(Document(source, ""), Options(method))
            longest_stall(after(seconds))
            row(f"Stop after {seconds} s, until the plan is shown, {method}", stop())


def main() -> None:
    app = QApplication([])
    keep_responsive()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ["NUMBA_CACHE_DIR"] = str(folder / "cache")
        write_large(folder / "large.xlsx")
        window = Window(Preferences(QSettings(str(folder / "window.ini"), QSettings.Format.IniFormat)))
        window.resize(1920, 1080)
        window.show()
        window.files.open([folder / "large.xlsx"])
        row("Longest stall while the large schedule opens", longest_stall(lambda: window.view))
        app.processEvents()
        frames(window)
        editing(window)
        for tab in ("Drivers", "Loads", "Statistics", "Data"):
            window.view.tabs.show_tab(tab)
            longest_stall(after(2))
        row("Memory, with every tab shown", f"{psutil.Process().memory_info().rss / 1e6:.0f} MB")
        window.close_view(window.view)
        window.files.open(bundled.SAMPLE)
        longest_stall(lambda: window.view)
        planning(window)
        for view in window.views:
            view.autosave.close()


if __name__ == "__main__":
    main()

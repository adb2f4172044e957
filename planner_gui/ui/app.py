"""Starts the window."""

import gc
import signal
import sys
import threading
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Qt, QTimer, Signal
from PySide6.QtWidgets import QApplication

from planner_gui.freight.registry import PLANNERS
from planner_gui.solver.process import compile_in_background
from planner_gui.ui.common.dialogs import show_problems
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.window import Window

_SETTLED = 1500  # milliseconds


class Mishaps(QObject):
    """An error that nothing caught, on any thread, is logged and shown, and the window goes on."""

    _happened = Signal(object)

    def __init__(self, window: Window) -> None:
        super().__init__(window)
        self.window = window
        self._showing = False
        self._happened.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def watch(self) -> None:
        sys.excepthook = lambda _kind, error, _trace: self._happened.emit(error)
        threading.excepthook = lambda what: self._happened.emit(what.exc_value)

    def _show(self, error: BaseException) -> None:
        if not self._showing:  # a fault in painting would come again and again
            self._showing = True
            dialog = show_problems(self.window, self.window.preferences, "Something went wrong", error)
            dialog.finished.connect(lambda: setattr(self, "_showing", False))


def keep_responsive() -> None:
    """Lets the window in between the steps of a background thread, and keeps full garbage collections rare."""
    sys.setswitchinterval(0.0005)
    gc.freeze()
    gc.set_threshold(20_000, 20, 1_000)


def run_window(paths: Sequence[Path]) -> int:
    app = QApplication(sys.argv[:1])
    app.setApplicationName("Linehaul Planner")
    app.setDesktopFileName("linehaul-planner")
    store = QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "linehaul-planner", "window")
    preferences = Preferences(store)
    app.styleHints().colorSchemeChanged.connect(preferences.refresh_look)
    window = Window(preferences)
    Mishaps(window).watch()
    signal.signal(signal.SIGINT, lambda *_: window.close())
    pulse = QTimer(window, interval=250)  # Python sees Ctrl-C only while it is running
    pulse.timeout.connect(lambda: None)
    pulse.start()
    keep_responsive()
    window.show()
    window.files.offer_recovery()
    if paths:
        window.files.open(paths)
    QTimer.singleShot(_SETTLED, window, lambda: compile_in_background([trade.planner for trade in PLANNERS.values()]))
    return app.exec()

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

_COMPILE_AFTER = 1500  # milliseconds, by when the window has settled
_PULSE = 250  # milliseconds between two looks for Ctrl-C
_SWITCH_INTERVAL = 0.0005  # seconds for which a thread may keep the window waiting for Python's lock
_RARE_COLLECTIONS = 20_000, 20, 1_000  # thresholds of the garbage collector


class UncaughtErrors(QObject):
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
        if self._showing:  # a fault in painting would come again and again
            return
        self._showing = True
        dialog = show_problems(self.window, self.window.preferences, "Something went wrong", error)
        dialog.finished.connect(self._closed)

    def _closed(self) -> None:
        self._showing = False


def keep_responsive() -> None:
    """Lets the window in between the steps of a background thread, and keeps full garbage collections rare."""
    sys.setswitchinterval(_SWITCH_INTERVAL)
    gc.freeze()
    gc.set_threshold(*_RARE_COLLECTIONS)


def run_window(paths: Sequence[Path]) -> int:
    app = QApplication(sys.argv[:1])
    app.setApplicationName("Linehaul Planner")
    app.setDesktopFileName("linehaul-planner")
    store = QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "linehaul-planner", "window")
    preferences = Preferences(store)
    app.styleHints().colorSchemeChanged.connect(preferences.refresh_look)
    window = Window(preferences)
    UncaughtErrors(window).watch()
    signal.signal(signal.SIGINT, lambda *_: window.close())
    pulse = QTimer(window, interval=_PULSE)  # Python sees Ctrl-C only while it is running
    pulse.timeout.connect(lambda: None)
    pulse.start()
    keep_responsive()
    window.show()
    window.files.offer_recovery()
    if paths:
        window.files.open(paths)
    freight_modules = [spec.planner for spec in PLANNERS.values()]
    QTimer.singleShot(_COMPILE_AFTER, window, lambda: compile_in_background(freight_modules))
    return app.exec()

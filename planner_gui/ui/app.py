"""Starts the window."""

import gc
import signal
import sys
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QSettings, QTimer
from PySide6.QtWidgets import QApplication

from planner_gui.ui.dialogs import show_problems
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.window import Window


def keep_responsive() -> None:
    """Lets the window in between the steps of a background thread, and keeps full garbage collections rare."""
    sys.setswitchinterval(0.0005)
    gc.freeze()
    gc.set_threshold(20_000, 20, 1_000)


def run_window(paths: Sequence[Path]) -> int:
    app = QApplication(sys.argv[:1])
    app.setApplicationName("Linehaul Planner")
    store = QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "linehaul-planner", "window")
    preferences = Preferences(store)
    app.styleHints().colorSchemeChanged.connect(preferences.refresh_look)
    window = Window(preferences)
    sys.excepthook = lambda _kind, error, _trace: show_problems(window, preferences, "Something went wrong", error)
    signal.signal(signal.SIGINT, lambda *_: window.close())
    pulse = QTimer(window, interval=250)  # Python sees Ctrl-C only while it is running
    pulse.timeout.connect(lambda: None)
    pulse.start()
    keep_responsive()
    window.show()
    window.files.offer_recovery()
    if paths:
        window.files.open(paths)
    return app.exec()

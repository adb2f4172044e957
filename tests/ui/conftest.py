import pytest
from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QFileDialog

from planner_gui import bundled
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.window import Window
from tests.support.window import settle


@pytest.fixture
def new_window(qtbot, tmp_path):
    """Makes windows that share their settings, as two sessions of one user do."""

    def discard(window):
        """Marks every document as saved, so that closing asks nothing."""
        for view in window.views:
            view.document.take(view.document.project)

    def make():
        window = Window(Preferences(QSettings(str(tmp_path / "window.ini"), QSettings.Format.IniFormat)))
        qtbot.addWidget(window, before_close_func=discard)
        window.resize(1366, 768)
        with qtbot.waitActive(window):
            window.show()
            window.activateWindow()
        return window

    return make


@pytest.fixture
def window(new_window):
    return new_window()


@pytest.fixture
def open_in(qtbot, window):
    def open_files(*paths):
        window.files.open(paths)
        settle(qtbot, window)
        return window.view

    return open_files


@pytest.fixture
def view(open_in):
    """The sample: its data, and a draft with faults."""
    return open_in(*bundled.SAMPLE)


@pytest.fixture
def choosing(monkeypatch):
    """Stands in for the system's file dialogs."""

    def choose(*paths):
        monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(path) for path in paths], ""))
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(paths[0]), ""))

    return choose

"""Every command of the window, with its place in the menus, its shortcut and its icon."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QToolBar

from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables.tabs import NAMES


class Command(NamedTuple):
    name: str
    text: str
    keys: str = ""
    symbol: str = ""
    short: str = ""  # on the toolbar


_MENUS: dict[str, list[Command | str | None]] = {
    "&File": [
        Command("open", "&Open…", "Ctrl+O", "folder-open-outline", "Open"),
        Command("add", "A&dd data or a schedule…", "Ctrl+Shift+O"),
        "Open &recent",
        Command("sample", "Open the sa&mple", symbol="truck-outline"),
        Command("template", "&New workbook from the template…", "Ctrl+N", "file-table-outline"),
        Command("reload", "Read the files a&gain", "F5", "refresh", "Reload"),
        None,
        Command("save_as", "Save &as…", "Ctrl+S", "content-save-outline", "Save"),
        Command("report", "&Export a report…", "Ctrl+E", "file-export-outline", "Export"),
        None,
        Command("close", "&Close", "Ctrl+W"),
        Command("quit", "&Quit", "Ctrl+Q"),
    ],
    "&Edit": [Command("copy", "&Copy rows", "Ctrl+C"), Command("find", "&Search the table", "Ctrl+F")],
    "&View": [
        Command("zoom_in", "Zoom &in", "Ctrl++; Ctrl+=", "magnify-plus-outline"),
        Command("zoom_out", "Zoom &out", "Ctrl+-", "magnify-minus-outline"),
        Command("fit", "&Fit the night", "Ctrl+0", "fit-to-screen-outline"),
        Command("faults_only", "Only drivers &with faults", "Ctrl+L", "filter-outline", "Faults only"),
        None,
        Command("next", "&Next finding", "F8", "chevron-down", "Next finding"),
        Command("previous", "&Previous finding", "Shift+F8", "chevron-up"),
        None,
        Command("board", "&Board", "F6"),
        *(Command(name, name, f"Ctrl+{number}") for number, name in enumerate(NAMES, 1)),
        None,
        "&Times",
        "T&heme",
        Command("reset_layout", "&Reset the layout"),
    ],
    "&Plan": [Command("plan", "&Plan…", "Ctrl+R", "play-circle-outline", "Plan"), Command("stop", "&Stop", "Ctrl+.")],
    "&Help": [
        Command("guide", "Dispatcher's &guide", "F1"),
        Command("rules", "The &rules"),
        Command("workbook", "The &workbook"),
        Command("about", "&About"),
    ],
}
_TOOLBAR = (
    "open",
    "reload",
    "save_as",
    "report",
    None,
    "plan",
    None,
    "previous",
    "next",
    "faults_only",
    None,
    "zoom_out",
    "zoom_in",
    "fit",
)
_CHOICES = {
    "&Times": ("times", {"clock": "&Clock times", "hundredths": "&Hundredths of an hour"}),
    "T&heme": ("theme", {"system": "As the &system", "light": "&Light", "dark": "&Dark"}),
}


class Menus:
    def __init__(self, window: QMainWindow, preferences: Preferences) -> None:
        self.preferences = preferences
        self.actions: dict[str, QAction] = {}
        self.submenus: dict[str, QMenu] = {}
        for title, entries in _MENUS.items():
            menu = self.submenus[title] = window.menuBar().addMenu(title)
            for entry in entries:
                if entry is None:
                    menu.addSeparator()
                elif isinstance(entry, str):
                    self.submenus[entry] = menu.addMenu(entry)
                else:
                    menu.addAction(self._action(window, entry))
        self.actions["faults_only"].setCheckable(True)
        for title, (key, choices) in _CHOICES.items():
            self._choices(self.submenus[title], key, choices)
        self.toolbar = QToolBar("Toolbar", movable=False, iconSize=QSize(18, 18))
        self.toolbar.toggleViewAction().setVisible(False)
        for name in _TOOLBAR:
            if name is None:
                self.toolbar.addSeparator()
                continue
            self.toolbar.addAction(self.actions[name])
            if self.actions[name].property("titled"):
                self.toolbar.widgetForAction(self.actions[name]).setProperty(
                    "toolButtonStyle", Qt.ToolButtonStyle.ToolButtonTextBesideIcon
                )
        window.addToolBar(self.toolbar)
        self.repaint()

    def _action(self, window: QMainWindow, command: Command) -> QAction:
        action = self.actions[command.name] = QAction(command.text, window)
        action.setShortcuts(QKeySequence.listFromString(command.keys) if command.keys else [])
        action.setProperty("symbol", command.symbol)
        action.setProperty("titled", bool(command.short))
        action.setIconText(command.short)
        keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(command.text.replace("&", "").rstrip("…") + (f" ({keys})" if keys else ""))
        return action

    def _choices(self, menu: QMenu, key: str, choices: dict[str, str]) -> None:
        group, chosen = QActionGroup(menu), self.preferences.get(key, next(iter(choices)))
        for value, text in choices.items():
            action = self.actions[value] = menu.addAction(text)
            action.setCheckable(True)
            action.setChecked(value == chosen)
            action.triggered.connect(lambda _=False, value=value: self.preferences.choose(key, value))
            group.addAction(action)

    def on(self, name: str, do: Callable[[], object]) -> None:
        self.actions[name].triggered.connect(lambda _=False: do())

    def repaint(self) -> None:
        theme = self.preferences.theme
        for name, action in self.actions.items():
            if symbol := action.property("symbol"):
                action.setIcon(theme.icon(symbol, theme.accent if name == "plan" else None))

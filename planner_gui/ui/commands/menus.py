"""Every command of the window, with its place in the menus, its shortcut and its icon."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QToolBar, QToolButton, QWidget

from planner_gui.freight.registry import PLANNERS
from planner_gui.reports.export import EXPORTS
from planner_gui.ui.common.widgets import literal, tip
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
        Command("new", "&New network", "Ctrl+N", "file-plus-outline"),
        Command("open", "&Open…", "Ctrl+O", "folder-open-outline", "Open"),
        Command("add", "A&dd data or a schedule…", "Ctrl+Shift+O"),
        Command("folder", "Open a &folder of CSV files…"),
        Command("import", "&Import, and say which column is which…"),
        "Open &recent",
        Command("sample", "Open the sa&mple", symbol="truck-outline"),
        Command("template", "Save the &template for Excel…", symbol="file-table-outline"),
        "Freight p&lanners",
        Command("reload", "Read the files a&gain", "F5"),
        None,
        Command("save", "&Save", "Ctrl+S", "content-save-outline", "Save"),
        Command("save_as", "Save &as…", "Ctrl+Shift+S"),
        Command("restore", "Restore an earlier &version…", symbol="history"),
        "&Export",
        "&Print",
        None,
        Command("close", "&Close", "Ctrl+W"),
        Command("quit", "&Quit", "Ctrl+Q"),
    ],
    "&Edit": [
        Command("undo", "&Undo", "Ctrl+Z", "undo"),
        Command("redo", "&Redo", "Ctrl+Y; Ctrl+Shift+Z", "redo"),
        None,
        Command("copy", "&Copy rows", "Ctrl+C"),
        Command("paste", "&Paste", "Ctrl+V"),
        Command("find", "&Search the table", "Ctrl+F"),
        None,
        Command("fixes", "Go to the fi&xes", "F7"),
        Command("accept", "Accept &the finding, or count it again…", "Ctrl+K"),
        Command("fix_all", "&Fix all", "Ctrl+Shift+F", "auto-fix", "Fix all"),
    ],
    "&Load": [
        Command("give", "&Give to a driver…", "Ctrl+G"),
        Command("insist", "Give at a &point of the day…", "Ctrl+Shift+G"),
        Command("unplan", "&Take off the board", "Del"),
        None,
        Command("pair", "Pair as a &double…", "Ctrl+D"),
        Command("unpair", "&Unpair", "Ctrl+U"),
        Command("swap", "&Swap with another…", "Ctrl+M"),
        Command("pin_load", "P&in to its driver, or unpin", "Ctrl+Shift+I"),
        None,
        Command("tray", "Go to the u&nplanned loads", "F4"),
    ],
    "&Driver": [
        Command("earlier", "Move the day or break &earlier", "Ctrl+Left"),
        Command("later", "Move the day or break &later", "Ctrl+Right"),
        Command("retime", "Re&time the day", "Ctrl+T"),
        Command("domicile", "Change the &domicile…", "Ctrl+H"),
        Command("pin_driver", "P&in the day, or unpin", "Ctrl+I"),
        None,
        Command("add_driver", "&Add a driver…", "Ins"),
        Command("remove_driver", "&Remove the driver", "Shift+Del"),
    ],
    "&View": [
        Command("zoom_in", "Zoom &in", "Ctrl++; Ctrl+=", "magnify-plus-outline"),
        Command("zoom_out", "Zoom &out", "Ctrl+-", "magnify-minus-outline"),
        Command("fit", "&Fit the night", "Ctrl+0", "fit-to-screen-outline"),
        Command("faults_only", "Only drivers &with faults", "Ctrl+L", "filter-outline", "Faults only"),
        None,
        Command("next", "&Next finding", "F8", "chevron-down", "Next finding"),
        Command("previous", "&Previous finding", "Shift+F8", "chevron-up", "Previous"),
        None,
        Command("board", "&Board", "F6"),
        *(Command(name, name, f"Ctrl+{number}" * (number < 10)) for number, name in enumerate(NAMES, 1)),
        None,
        "&Times",
        "T&heme",
        Command("reset_layout", "&Reset the layout"),
    ],
    "&Plan": [
        Command("plan", "&Plan…", "Ctrl+R", "play-circle-outline", "Plan"),
        Command("stop", "&Stop", "Ctrl+."),
        Command("unpin_all", "Take out all p&ins"),
        None,
        Command("scenario", "&What if…", "Ctrl+E", "source-branch", "What if"),
        Command("sweep", "Sweep one &value…"),
        Command("advise", "Look for windows to wi&den…"),
        Command("compare", "&Compare…", "Ctrl+Shift+C", "compare-horizontal", "Compare"),
    ],
    "&Help": [
        Command("guide", "Dispatcher's &guide", "F1"),
        Command("files", "&Your own files"),
        Command("what-if", "What &if"),
        Command("freight", "The &freight planners"),
        Command("rules", "The &rules"),
        Command("workbook", "The &workbook"),
        Command("index", "&Contents"),
        None,
        Command("log", "Show the &log"),
        Command("about", "&About"),
    ],
}
_TOOLBAR = (
    *("open", "save", "export", None, "undo", "redo", None, "fix_all", "plan", "scenario", "compare", None),
    *("previous", "next", "faults_only", None, "zoom_out", "zoom_in", "fit"),
)
_SYMBOLS = {"consolidate": "call-merge", "shuttle": "swap-horizontal", "milkrun": "forklift"}
_CHOICES = {
    "&Times": ("times", {"clock": "&Clock times", "hundredths": "&Hundredths of an hour"}),
    "T&heme": ("theme", {"system": "As the &system", "light": "&Light", "dark": "&Dark"}),
}
EDITS = (
    "undo",
    "redo",
    "give",
    "insist",
    "unplan",
    "pair",
    "unpair",
    "swap",
    "earlier",
    "later",
    "retime",
    "domicile",
    "add_driver",
    "remove_driver",
    "accept",
    "fix_all",
    "pin_driver",
    "pin_load",
    "unpin_all",
)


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
        for name, trade in PLANNERS.items():
            menu = self.submenus["Freight p&lanners"].addMenu(trade.title)
            menu.addAction(self._action(window, Command(f"sample {name}", "Open the &sample", symbol=_SYMBOLS[name])))
            menu.addAction(self._action(window, Command(f"template {name}", "&New workbook from the template…")))
        self.actions["faults_only"].setCheckable(True)
        for what, (name, suffixes) in EXPORTS.items():
            self.submenus["&Export"].addAction(self._action(window, Command(f"export {what}", f"&{name}…")))
            if ".pdf" in suffixes:
                self.submenus["&Print"].addAction(
                    self._action(window, Command(f"print {what}", f"&{name}…", "Ctrl+P" * (what == "run-sheets")))
                )
        self._action(window, Command("export", "Export", symbol="file-export-outline", short="Export")).setMenu(
            self.submenus["&Export"]
        )
        for title, (key, choices) in _CHOICES.items():
            self._choices(self.submenus[title], key, choices)
        self.toolbar = QToolBar("Toolbar", movable=False, iconSize=QSize(18, 18))
        self.toolbar.toggleViewAction().setVisible(False)
        for toolbar_name in _TOOLBAR:
            if not toolbar_name:
                self.toolbar.addSeparator()
                continue
            action = self.actions[toolbar_name]
            self.toolbar.addAction(action)
            if action.property("titled"):
                self.toolbar.widgetForAction(action).setProperty(
                    "toolButtonStyle", Qt.ToolButtonStyle.ToolButtonTextBesideIcon
                )
        self.toolbar.widgetForAction(self.actions["export"]).setProperty(
            "popupMode", QToolButton.ToolButtonPopupMode.InstantPopup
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
        group = QActionGroup(menu)
        chosen = self.preferences.get(key, next(iter(choices)))
        for value, text in choices.items():
            action = self.actions[value] = menu.addAction(text)
            action.setCheckable(True)
            action.setChecked(value == chosen)
            action.triggered.connect(lambda _=False, value=value: self.preferences.choose(key, value))
            group.addAction(action)

    def enable_edits(self, commands: Mapping[str, object], undo: str | None, redo: str | None) -> None:
        for name, command in commands.items():
            self.actions[name].setEnabled(command is not None)
        for name, label in (("undo", undo), ("redo", redo)):
            text = f"{name.title()}: {label}" if label else name.title()
            self.actions[name].setText(f"&{literal(text)}")
            self.actions[name].setToolTip(tip(text))

    def context_menu(self, parent: QWidget) -> QMenu:
        """What can be done with the selection."""
        menu = QMenu(parent)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for actions in (
            self.submenus["&Load"].actions()[:-1],
            self.submenus["&Driver"].actions(),
            [self.actions["accept"]],
        ):
            menu.addActions([action for action in actions if action.isEnabled() and not action.isSeparator()])
            menu.addSeparator()
        return menu

    def on(self, name: str, do: Callable[[], object]) -> None:
        self.actions[name].triggered.connect(lambda _=False: do())

    def repaint(self) -> None:
        theme = self.preferences.theme
        for name, action in self.actions.items():
            if symbol := action.property("symbol"):
                action.setIcon(theme.icon(symbol, theme.accent if name == "plan" else None))

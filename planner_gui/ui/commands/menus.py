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
    """One entry of a menu."""

    name: str  # by which the code knows it
    text: str
    keys: str = ""
    symbol: str = ""  # the name of its icon
    short: str = ""  # its text on the toolbar; without one, it shows only its icon there


RECENT_MENU = "Open &recent"
PRINTABLE = tuple(what for what, export in EXPORTS.items() if ".pdf" in export.suffixes)
_TABS_WITH_KEYS = 9  # Ctrl+1 to Ctrl+9
_TOOLBAR_ICON_SIZE = QSize(18, 18)


def _tab_command(number: int, name: str) -> Command:
    return Command(name, name, f"Ctrl+{number}" if number <= _TABS_WITH_KEYS else "")


# In a menu, a text is the title of a submenu, and None is a separator.
_MENUS: dict[str, list[Command | str | None]] = {
    "&File": [
        Command("new", "&New network", "Ctrl+N", "file-plus-outline"),
        Command("open", "&Open…", "Ctrl+O", "folder-open-outline", "Open"),
        Command("add", "A&dd data or a schedule…", "Ctrl+Shift+O"),
        Command("folder", "Open a &folder of CSV files…"),
        Command("import", "&Import, and say which column is which…"),
        RECENT_MENU,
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
        *(_tab_command(number, name) for number, name in enumerate(NAMES, 1)),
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
_TOOLBAR_GROUPS = (
    ("open", "save", "export"),
    ("undo", "redo"),
    ("fix_all", "plan", "scenario", "compare"),
    ("previous", "next", "faults_only"),
    ("zoom_out", "zoom_in", "fit"),
)
_PLANNER_SYMBOLS = {"consolidate": "call-merge", "shuttle": "swap-horizontal", "milkrun": "forklift"}
_CHOICES = {  # by submenu: the key of a preference, and the text for each of its values, the default first
    "&Times": ("times", {"clock": "&Clock times", "hundredths": "&Hundredths of an hour"}),
    "T&heme": ("theme", {"system": "As the &system", "light": "&Light", "dark": "&Dark"}),
}
EDITS = (  # the commands that a view enables by what is selected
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
    """The menu bar and the toolbar. `actions` has each command by its name, and `submenus` each menu by its title."""

    def __init__(self, window: QMainWindow, preferences: Preferences) -> None:
        self.preferences = preferences
        self.actions: dict[str, QAction] = {}
        self.submenus: dict[str, QMenu] = {}
        self._window = window
        for title, entries in _MENUS.items():
            self._add_menu(title, entries)
        self.actions["faults_only"].setCheckable(True)
        self._add_freight_planners()
        self._add_exports()
        for title, (key, choices) in _CHOICES.items():
            self._add_choices(self.submenus[title], key, choices)
        self.toolbar = self._new_toolbar()
        window.addToolBar(self.toolbar)
        self.repaint()

    def _add_menu(self, title: str, entries: list[Command | str | None]) -> None:
        menu = self._window.menuBar().addMenu(title)
        self.submenus[title] = menu
        for entry in entries:
            if entry is None:
                menu.addSeparator()
            elif isinstance(entry, str):
                self.submenus[entry] = menu.addMenu(entry)
            else:
                menu.addAction(self._new_action(entry))

    def _add_freight_planners(self) -> None:
        for name, planner in PLANNERS.items():
            menu = self.submenus["Freight p&lanners"].addMenu(planner.title)
            sample = Command(f"sample {name}", "Open the &sample", symbol=_PLANNER_SYMBOLS[name])
            template = Command(f"template {name}", "&New workbook from the template…")
            menu.addAction(self._new_action(sample))
            menu.addAction(self._new_action(template))

    def _add_exports(self) -> None:
        for what, export in EXPORTS.items():
            text = f"&{export.title}…"
            self.submenus["&Export"].addAction(self._new_action(Command(f"export {what}", text)))
            if what in PRINTABLE:
                keys = "Ctrl+P" if what == "run-sheets" else ""
                self.submenus["&Print"].addAction(self._new_action(Command(f"print {what}", text, keys)))
        on_toolbar = self._new_action(Command("export", "Export", symbol="file-export-outline", short="Export"))
        on_toolbar.setMenu(self.submenus["&Export"])

    def _new_toolbar(self) -> QToolBar:
        toolbar = QToolBar("Toolbar", movable=False, iconSize=_TOOLBAR_ICON_SIZE)
        toolbar.toggleViewAction().setVisible(False)
        for group in _TOOLBAR_GROUPS:
            if toolbar.actions():
                toolbar.addSeparator()
            for name in group:
                action = self.actions[name]
                toolbar.addAction(action)
                if action.property("titled"):
                    button = toolbar.widgetForAction(action)
                    button.setProperty("toolButtonStyle", Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        export_button = toolbar.widgetForAction(self.actions["export"])
        export_button.setProperty("popupMode", QToolButton.ToolButtonPopupMode.InstantPopup)
        return toolbar

    def _new_action(self, command: Command) -> QAction:
        action = QAction(command.text, self._window)
        self.actions[command.name] = action
        action.setShortcuts(QKeySequence.listFromString(command.keys) if command.keys else [])
        action.setProperty("symbol", command.symbol)
        action.setProperty("titled", bool(command.short))
        action.setIconText(command.short)
        keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        words = command.text.replace("&", "").rstrip("…")
        action.setToolTip(f"{words} ({keys})" if keys else words)
        return action

    def _add_choices(self, menu: QMenu, key: str, choices: dict[str, str]) -> None:
        group = QActionGroup(menu)
        chosen = self.preferences.get(key, next(iter(choices)))
        for value, text in choices.items():
            action = menu.addAction(text)
            self.actions[value] = action
            action.setCheckable(True)
            action.setChecked(value == chosen)
            action.triggered.connect(lambda _=False, value=value: self.preferences.choose(key, value))
            group.addAction(action)

    def enable_edits(self, commands: Mapping[str, object], undo: str | None, redo: str | None) -> None:
        """Enables the commands that are not None, and says what Undo and Redo would do."""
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
        of_a_load = [action for action in self.submenus["&Load"].actions() if action is not self.actions["tray"]]
        of_a_driver = self.submenus["&Driver"].actions()
        for actions in (of_a_load, of_a_driver, [self.actions["accept"]]):
            menu.addActions([action for action in actions if action.isEnabled() and not action.isSeparator()])
            menu.addSeparator()
        return menu

    def on(self, name: str, do: Callable[[], object]) -> None:
        """Has the command of this name do something."""
        self.actions[name].triggered.connect(lambda _=False: do())

    def repaint(self) -> None:
        """Gives the icons the colours of the theme."""
        theme = self.preferences.theme
        for name, action in self.actions.items():
            if symbol := action.property("symbol"):
                action.setIcon(theme.icon(symbol, theme.accent if name == "plan" else None))

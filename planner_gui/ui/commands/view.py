"""What each command does to the schedule that is in front."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtWidgets import QApplication

from planner_gui.reports.export import EXPORTS
from planner_gui.ui.commands.export import ExportCommands
from planner_gui.ui.commands.file import FileCommands
from planner_gui.ui.commands.menus import EDITS, PRINTABLE
from planner_gui.ui.document import Document
from planner_gui.ui.drivers.view import DocumentView
from planner_gui.ui.freight.view import FreightView
from planner_gui.ui.tables.grid import TableView
from planner_gui.ui.tables.tabs import NAMES
from planner_gui.ui.workspace import Workspace

_ZOOM_STEP = 1.5


def view_commands(files: FileCommands, exports: ExportCommands) -> dict[str, Callable[[Any], object]]:
    """By the name of the command. Each is given the view, and only if that `offers` it."""
    return {
        "add": lambda view: files.choose(view.document),
        "reload": lambda view: files.open(view.document.paths, view.document),
        "save": lambda view: files.save(view.document),
        "save_as": lambda view: files.save_as(view.document),
        **{f"export {what}": partial(_with_document, exports.export, what) for what in EXPORTS},
        **{f"print {what}": partial(_with_document, exports.print, what) for what in PRINTABLE},
        **{name: partial(_edit, name) for name in EDITS},
        "scenario": lambda view: _show_scenarios(view).new(),
        "sweep": lambda view: _show_scenarios(view).sweep(),
        "paste": _paste,
        "fixes": _go_to_fixes,
        "tray": lambda view: view.tray.chips.setFocus(),
        "copy": _copy,
        "find": _find,
        "zoom_in": lambda view: view.board.zoom(_ZOOM_STEP),
        "zoom_out": lambda view: view.board.zoom(1 / _ZOOM_STEP),
        "fit": lambda view: view.board.fit(),
        "faults_only": lambda view: view.board.show_faults_only(not view.board.faults_only),
        "next": lambda view: view.document.step_finding(1),
        "previous": lambda view: view.document.step_finding(-1),
        "board": lambda view: view.board.setFocus(),
        "reset_layout": Workspace.reset_layout,
        **{name: partial(_go_to_tab, name) for name in NAMES},
    }


def _with_document(do: Callable[[str, Document], object], what: str, view: Workspace) -> None:
    do(what, view.document)


def _edit(name: str, view: Workspace) -> None:
    if view.board.drag:
        return
    if edit := view.commands.available()[name]:
        edit()


def _show_scenarios(view: DocumentView | FreightView) -> Any:
    view.tabs.show_tab("What if")
    return view.scenarios if isinstance(view, FreightView) else view.tabs.scenarios


def _paste(_: Workspace) -> None:
    focused = QApplication.focusWidget()
    if isinstance(focused, TableView):
        focused.paste()


def _go_to_fixes(view: DocumentView) -> None:
    view.day_panel.fixes.setFocus()
    view.day_panel.fixes.setCurrentRow(0)


def _copy(view: Workspace) -> None:
    """From the table that has the focus, or else from that of the tab in front."""
    focused = QApplication.focusWidget()
    if isinstance(focused, TableView):
        focused.copy()
    elif pane := view.tabs.pane():
        pane.grid.copy()


def _find(view: Workspace) -> None:
    pane = view.tabs.pane()
    if not pane or not pane.search.isVisible():
        view.tabs.show_tab(view.tabs.names[0])
        pane = view.tabs.pane()
    pane.search.setFocus()
    pane.search.selectAll()


def _go_to_tab(name: str, view: Workspace) -> None:
    view.tabs.show_tab(name)
    if pane := view.tabs.pane():
        pane.grid.setFocus()
    elif name == "Map":
        view.tabs.map.setFocus()
    elif name == "Docks":
        view.tabs.docks.setFocus()
    elif name == "What if":
        view.tabs.scenarios.list.setFocus()
    elif name == "Advice":
        view.tabs.advice.grid.setFocus()

"""What each command does to the schedule that is in front."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtWidgets import QApplication

from planner_gui.reports.export import EXPORTS
from planner_gui.ui.commands.file import FileCommands
from planner_gui.ui.commands.menus import EDITS
from planner_gui.ui.document import Document
from planner_gui.ui.drivers.view import DocumentView
from planner_gui.ui.freight.view import FreightView
from planner_gui.ui.tables.grid import TableView
from planner_gui.ui.tables.tabs import NAMES
from planner_gui.ui.workspace import Workspace


def view_commands(files: FileCommands) -> dict[str, Callable[[Any], object]]:
    return {
        "add": lambda view: files.choose(view.document),
        "reload": lambda view: files.open(view.document.paths, view.document),
        "save": lambda view: files.save(view.document),
        "save_as": lambda view: files.save_as(view.document),
        **{f"export {what}": partial(_with_document, files.export, what) for what in EXPORTS},
        **{
            f"print {what}": partial(_with_document, files.print, what)
            for what in EXPORTS
            if ".pdf" in EXPORTS[what].suffixes
        },
        **{name: partial(_edit, name) for name in EDITS},
        "scenario": lambda view: _scenarios(view).new(),
        "sweep": lambda view: _scenarios(view).sweep(),
        "paste": _paste,
        "fixes": _go_to_fixes,
        "tray": lambda view: view.tray.chips.setFocus(),
        "copy": _copy,
        "find": _find,
        "zoom_in": lambda view: view.board.zoom(1.5),
        "zoom_out": lambda view: view.board.zoom(1 / 1.5),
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
    if not view.board.drag and (do := view.commands.available()[name]):
        do()


def _scenarios(view: DocumentView | FreightView) -> Any:
    view.tabs.show_tab("What if")
    return view.scenarios if isinstance(view, FreightView) else view.tabs.scenarios


def _paste(_: Workspace) -> None:
    if isinstance(grid := QApplication.focusWidget(), TableView):
        grid.paste()


def _go_to_fixes(view: DocumentView) -> None:
    view.day_panel.fixes.setFocus()
    view.day_panel.fixes.setCurrentRow(0)


def _copy(view: Workspace) -> None:
    focused = QApplication.focusWidget()
    pane = view.tabs.pane()
    if grid := focused if isinstance(focused, TableView) else pane and pane.grid:
        grid.copy()


def _find(view: Workspace) -> None:
    if not (pane := view.tabs.pane()) or not pane.search.isVisible():
        view.tabs.show_tab(view.tabs.names[0])
        pane = view.tabs.pane()
    pane.search.setFocus()
    pane.search.selectAll()


def _go_to_tab(name: str, view: Workspace) -> None:
    view.tabs.show_tab(name)
    if pane := view.tabs.pane():
        pane.grid.setFocus()
    elif name in ("Map", "Docks"):
        (view.tabs.map if name == "Map" else view.tabs.docks).setFocus()
    elif name in ("What if", "Advice"):
        (view.tabs.advice.grid if name == "Advice" else view.tabs.scenarios.list).setFocus()

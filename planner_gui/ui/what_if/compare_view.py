"""Two schedules side by side: two boards that scroll together, the totals, and what moved."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QSplitter, QTabWidget, QWidget

from planner_gui.checker.analysis.comparison import UNCHANGED, MovedLoad, ScheduleComparison
from planner_gui.checker.days import CheckedDay
from planner_gui.project.opening import Project
from planner_gui.reports import comparison_tables
from planner_gui.reports.bars import extent
from planner_gui.reports.tables import verdict_line
from planner_gui.ui.board.board import Board
from planner_gui.ui.board.legend import Legend
from planner_gui.ui.common.widgets import across, button, down, label, panel
from planner_gui.ui.document import Document, Selection
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables.grid import TableView


class _Exhibit(Document):
    """To look at, not to edit."""

    can_mend = False


class CompareView(QWidget):
    wants_export = Signal()

    def __init__(self, comparison: ScheduleComparison, preferences: Preferences) -> None:
        super().__init__()
        self.comparison = comparison
        self._following = False
        self.title = f"{comparison.old_title} ↔ {comparison.new_title}"
        sides = (comparison.old, f"Old: {comparison.old_title}"), (comparison.new, f"New: {comparison.new_title}")
        self.boards = [Board(_Exhibit(Project((), verdict, ()), title), preferences) for verdict, title in sides]
        self.differing = QCheckBox("Only days that differ")
        self.differing.setChecked(comparison.count(UNCHANGED) < len(comparison.pairs))
        self.export = button("Export…", self.wants_export.emit, "As Excel or PDF")
        self.totals, self.moves, self.drivers = grids = [TableView(preferences) for _ in range(3)]
        for grid, make in zip(
            grids,
            (comparison_tables.totals_table, comparison_tables.moves_table, comparison_tables.pairs_table),
            strict=True,
        ):
            table = make(comparison)
            grid.setAccessibleName(table.name)
            grid.show_table(table, list(range(len(table.rows))))
        self.moves.placeholder = "No load changed driver."
        self.lists = QTabWidget()
        self.lists.addTab(self.moves, f"Loads that moved ({len(comparison.moves):,})")
        self.lists.addTab(self.drivers, "Drivers, matched by their work")
        halves = (
            panel(
                down(
                    across(label(title, "heading"), None, label(verdict_line(verdict), "muted"), margins=(10, 4)), board
                )
            )
            for (verdict, title), board in zip(sides, self.boards, strict=True)
        )
        boards = across(spacing=0)
        below = QSplitter(handleWidth=1, childrenCollapsible=False)
        for half in halves:
            half.setMinimumWidth(1)
            boards.addWidget(half, 1)
        below.addWidget(self.totals)
        below.addWidget(self.lists)
        below.setSizes([480, 880])
        upright = QSplitter(Qt.Orientation.Vertical, handleWidth=1, childrenCollapsible=False)
        upright.addWidget(panel(down(boards, panel(down(Legend(preferences)), "legend"))))
        upright.addWidget(below)
        upright.setSizes([620, 380])
        head = across(label(comparison.headline, wrap=True), self.differing, self.export, margins=(12, 4), spacing=14)
        head.setStretch(0, 1)
        layout = down(panel(head, "banner"), upright)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        for side, board in enumerate(self.boards):
            board.document.setParent(self)
            board.moved.connect(partial(self._in_step, partial(self.boards[1 - side].follow, board)))
            board.document.selected.connect(partial(self._in_step, partial(self._selected, side)))
        self.differing.toggled.connect(self._arrange)
        self.moves.chosen.connect(self._show_move)
        self.drivers.chosen.connect(self._show_pair)
        self._arrange()

    def _arrange(self) -> None:
        """The two days of a pair stand on the same line, each under its own domicile."""
        lines: list[list[str | CheckedDay | None]] = [[], []]
        homes = None
        for pair in self.comparison.pairs:
            if pair.state == UNCHANGED and self.differing.isChecked():
                continue
            for side, home, day in zip(lines, pair.homes, (pair.old, pair.new), strict=True):
                if pair.homes != homes:
                    side.append(home)
                side.append(day)
            homes = pair.homes
        old = extent(self.comparison.old)
        new = extent(self.comparison.new)
        for board, side in zip(self.boards, lines, strict=True):
            board.scene.arranged = side, (min(old[0], new[0]), max(old[1], new[1]))
            board.refresh()

    def _in_step(self, do: partial[None]) -> None:
        if not self._following:
            self._following = True
            do()
            self._following = False

    def _selected(self, side: int) -> None:
        mine = self.boards[side].document
        other = self.boards[1 - side].document
        lines = (
            n for n, pair in enumerate(self.comparison.pairs) if mine.selected_day and pair[side] is mine.selected_day
        )
        line = next(lines, None)
        partner = None if line is None else self.comparison.pairs[line][1 - side]
        other.select(
            Selection(partner.day.driver if isinstance(partner, CheckedDay) else None, None, mine.selection.load)
        )
        self.boards[1 - side].follow(self.boards[side])
        self.drivers.follow(line)
        self.moves.follow(next((move for move in self.comparison.moves if move.load == mine.selection.load), None))

    def _show_move(self, move: MovedLoad) -> None:
        self.boards[bool(move.new)].document.select(Selection((move.new or move.old)[0], None, move.load))

    def _show_pair(self, line: int) -> None:
        pair = self.comparison.pairs[line]
        if pair.state == UNCHANGED:
            self.differing.setChecked(False)
        self.boards[pair.new is not None].document.select_driver(pair.either.day.driver)

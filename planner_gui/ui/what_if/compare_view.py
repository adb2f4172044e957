"""Two schedules side by side: two boards that scroll together, the totals, and what moved."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QSplitter, QTabWidget, QWidget

from planner_gui.checker.analysis.comparison import UNCHANGED, MovedLoad, ScheduleComparison
from planner_gui.checker.days import CheckedDay
from planner_gui.checker.verdict import Verdict
from planner_gui.project.drivers_project import DriversProject
from planner_gui.reports import comparison_tables
from planner_gui.reports.bars import extent
from planner_gui.reports.tables import Table, verdict_line
from planner_gui.ui.board.board import Board
from planner_gui.ui.board.legend import Legend
from planner_gui.ui.board.scene import Arrangement, BoardLine
from planner_gui.ui.common.widgets import across, button, down, label, panel
from planner_gui.ui.document import Document, Selection
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables.grid import TableView

# Sizes are in pixels.
_USUAL_HEIGHTS = [620, 380]  # of the boards, and of the tables below them
_USUAL_WIDTHS = [480, 880]  # of the totals, and of the lists beside them
_BANNER_MARGINS = (12, 4)
_BANNER_SPACING = 14
_TITLE_MARGINS = (10, 4)


class _ReadOnlyDocument(Document):
    """A schedule to look at, not to edit."""

    can_mend = False


class CompareView(QWidget):
    """The page of the window for a comparison. What is selected on one board is selected on the other."""

    wants_export = Signal()

    def __init__(self, comparison: ScheduleComparison, preferences: Preferences) -> None:
        super().__init__()
        self.comparison = comparison
        self.title = f"{comparison.old_title} ↔ {comparison.new_title}"
        self._is_following = False  # one board is being brought in step with the other

        self.old_board = _board_of(comparison.old, f"Old: {comparison.old_title}", preferences)
        self.new_board = _board_of(comparison.new, f"New: {comparison.new_title}", preferences)
        self.boards = [self.old_board, self.new_board]
        self.differing = QCheckBox("Only days that differ")
        self.differing.setChecked(comparison.count(UNCHANGED) < len(comparison.pairs))
        self.export = button("Export…", self.wants_export.emit, "As Excel or PDF")
        self.totals = _grid_of(comparison_tables.totals_table(comparison), preferences)
        self.moves = _grid_of(comparison_tables.moves_table(comparison), preferences)
        self.moves.placeholder = "No load changed driver."
        self.drivers = _grid_of(comparison_tables.pairs_table(comparison), preferences)
        self.lists = QTabWidget()
        self.lists.addTab(self.moves, f"Loads that moved ({len(comparison.moves):,})")
        self.lists.addTab(self.drivers, "Drivers, matched by their work")
        self._lay_out(preferences)

        self._let_lead(self.old_board, self.new_board)
        self._let_lead(self.new_board, self.old_board)
        self.differing.toggled.connect(self._line_up)
        self.moves.chosen.connect(self._show_move)
        self.drivers.chosen.connect(self._show_pair)
        self._line_up()

    def _lay_out(self, preferences: Preferences) -> None:
        halves = across(spacing=0)
        for board in self.boards:
            board.document.setParent(self)
            halves.addWidget(_under_title(board), stretch=1)
        legend_strip = panel(down(Legend(preferences)), "legend")

        below = QSplitter(handleWidth=1, childrenCollapsible=False)
        below.addWidget(self.totals)
        below.addWidget(self.lists)
        below.setSizes(_USUAL_WIDTHS)

        body = QSplitter(Qt.Orientation.Vertical, handleWidth=1, childrenCollapsible=False)
        body.addWidget(panel(down(halves, legend_strip)))
        body.addWidget(below)
        body.setSizes(_USUAL_HEIGHTS)

        headline = label(self.comparison.headline, wrap=True)
        banner = across(headline, self.differing, self.export, margins=_BANNER_MARGINS, spacing=_BANNER_SPACING)
        banner.setStretchFactor(headline, 1)
        layout = down(panel(banner, "banner"), body)
        layout.setStretchFactor(body, 1)
        self.setLayout(layout)

    def _line_up(self) -> None:
        """The two days of a pair stand on the same line, each under its own domicile."""
        old_lines: list[BoardLine] = []
        new_lines: list[BoardLine] = []
        last_homes = None
        for pair in self.comparison.pairs:
            if pair.state == UNCHANGED and self.differing.isChecked():
                continue
            if pair.homes != last_homes:
                last_homes = pair.homes
                old_home, new_home = pair.homes
                old_lines.append(old_home)
                new_lines.append(new_home)
            old_lines.append(pair.old)
            new_lines.append(pair.new)

        old_start, old_end = extent(self.comparison.old)
        new_start, new_end = extent(self.comparison.new)
        for board, lines in ((self.old_board, old_lines), (self.new_board, new_lines)):
            board.scene.arranged = Arrangement(lines, start=min(old_start, new_start), end=max(old_end, new_end))
            board.refresh()

    def _let_lead(self, leader: Board, follower: Board) -> None:
        scroll_along = partial(follower.follow, leader)
        select_along = partial(self._follow_selection, leader, follower)
        leader.moved.connect(partial(self._without_echo, scroll_along))
        leader.document.selected.connect(partial(self._without_echo, select_along))

    def _without_echo(self, follow: Callable[[], None]) -> None:
        """The board that follows sends the same signals as its leader, and those must not lead back."""
        if not self._is_following:
            self._is_following = True
            follow()
            self._is_following = False

    def _follow_selection(self, leader: Board, follower: Board) -> None:
        load = leader.document.selection.load
        index, partner = self._pair_selected_on(leader)
        follower.document.select(Selection(driver=partner.day.driver if partner else None, load=load))
        follower.follow(leader)
        self.drivers.follow(index)
        self.moves.follow(next((move for move in self.comparison.moves if move.load == load), None))

    def _pair_selected_on(self, board: Board) -> tuple[int | None, CheckedDay | None]:
        """The index of the pair that has the board's selected day, and the other day of that pair."""
        selected = board.document.selected_day
        if selected is None:
            return None, None
        for index, pair in enumerate(self.comparison.pairs):
            if board is self.old_board and pair.old is selected:
                return index, pair.new
            if board is self.new_board and pair.new is selected:
                return index, pair.old
        return None, None

    def _show_move(self, move: MovedLoad) -> None:
        board = self.new_board if move.new else self.old_board
        drivers = move.new or move.old
        board.document.select(Selection(driver=drivers[0], load=move.load))

    def _show_pair(self, index: int) -> None:
        pair = self.comparison.pairs[index]
        if pair.state == UNCHANGED:
            self.differing.setChecked(False)
        board = self.old_board if pair.new is None else self.new_board
        board.document.select_driver(pair.either.day.driver)


def _board_of(verdict: Verdict, title: str, preferences: Preferences) -> Board:
    project = DriversProject(paths=(), verdict=verdict, notices=())
    return Board(_ReadOnlyDocument(project, title), preferences)


def _under_title(board: Board) -> QWidget:
    title = label(board.document.title, "heading")
    verdict = label(verdict_line(board.document.verdict), "muted")
    half = panel(down(across(title, None, verdict, margins=_TITLE_MARGINS), board))
    half.setMinimumWidth(1)  # so that a long title does not make one half the wider
    return half


def _grid_of(table: Table, preferences: Preferences) -> TableView:
    grid = TableView(preferences)
    grid.setAccessibleName(table.name)
    grid.show_table(table)
    return grid

"""A row of tabs, with the tools of the one in front at its right."""

from enum import StrEnum

from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from planner_gui.ui.common.widgets import Panel, across, down
from planner_gui.ui.tables.pane import TablePane


class TabName(StrEnum):
    """The tabs of a drivers' schedule, in order. A freight workbook has some of them too."""

    DRIVERS = "Drivers"
    LOADS = "Loads"
    DIAGNOSTIC = "Diagnostic"
    STATISTICS = "Statistics"
    DATA = "Data"
    MAP = "Map"
    SLACK = "Slack"
    WHAT_IF = "What if"
    ADVICE = "Advice"
    DOCKS = "Docks"
    ASSUMED = "Assumed"


class TabStrip(Panel):
    """Pages under a row of tabs. A tab is known by its name, which stays when its text gains a count."""

    def __init__(self) -> None:
        super().__init__("tabs")
        self.bar = QTabBar(drawBase=False, expanding=False)
        self.pages = QStackedWidget()
        self._tools: list[QWidget] = []
        self._head = across(self.bar, None)
        self.setLayout(down(self._head, self.pages))
        self.bar.currentChanged.connect(self._turn_to)

    @property
    def names(self) -> list[str]:
        return [self.bar.tabData(index) for index in range(self.bar.count())]

    def add(self, name: str, page: QWidget, tools: QWidget) -> None:
        index = self.bar.addTab(name)
        self.bar.setTabData(index, str(name))
        self.pages.addWidget(page)
        self._head.addWidget(tools)
        tools.setVisible(index == 0)
        self._tools.append(tools)

    def _turn_to(self, index: int) -> None:
        self.pages.setCurrentIndex(index)
        for number, tools in enumerate(self._tools):
            tools.setVisible(number == index)

    def show_tab(self, name: str) -> None:
        self.bar.setCurrentIndex(self.names.index(name))

    def count_findings(self, count: int) -> None:
        name = TabName.DIAGNOSTIC
        self.bar.setTabText(self.names.index(name), f"{name} ({count:,})" if count else name)

    def pane(self) -> TablePane | None:
        """The table in front, if it is one."""
        page = self.pages.currentWidget()
        return page if isinstance(page, TablePane) else None

"""A row of tabs, with the tools of the one in front at its right."""

from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from planner_gui.ui.common.widgets import Panel, across, down
from planner_gui.ui.tables.pane import TablePane


class TabStrip(Panel):
    def __init__(self) -> None:
        super().__init__("tabs")
        self.bar = QTabBar(drawBase=False, expanding=False)
        self.pages = QStackedWidget()
        self._tools = list[QWidget]()
        self._head = across(self.bar, None)
        self.setLayout(down(self._head, self.pages))
        self.bar.currentChanged.connect(self._turn_to)

    @property
    def names(self) -> list[str]:
        return [self.bar.tabData(index) for index in range(self.bar.count())]

    def add(self, name: str, page: QWidget, tools: QWidget) -> None:
        self.bar.setTabData(self.bar.addTab(name), name)
        self.pages.addWidget(page)
        self._head.addWidget(tools)
        tools.setVisible(not self._tools)
        self._tools.append(tools)

    def _turn_to(self, index: int) -> None:
        self.pages.setCurrentIndex(index)
        for number, tools in enumerate(self._tools):
            tools.setVisible(number == index)

    def show_tab(self, name: str) -> None:
        self.bar.setCurrentIndex(self.names.index(name))

    def count_findings(self, count: int) -> None:
        self.bar.setTabText(self.names.index("Diagnostic"), f"Diagnostic ({count:,})" if count else "Diagnostic")

    def pane(self) -> TablePane | None:
        return page if isinstance(page := self.pages.currentWidget(), TablePane) else None

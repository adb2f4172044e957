"""The charts of the Statistics tab."""

from functools import partial
from typing import Any

from planner_gui.checker.verdict import Verdict
from planner_gui.ui.common.figure_view import FigureView
from planner_gui.ui.document import Document
from planner_gui.ui.preferences import Preferences

_LEAST_WIDTH = 500  # pixels


def _figure(verdict: Verdict, size: tuple[float, float], dark: bool) -> Any:
    from planner_gui.reports.charts import statistics_figure  # matplotlib is slow to import

    return statistics_figure(verdict, size, dark)


class Charts(FigureView):
    """The statistics of a document as a figure, which follows its edits."""

    def __init__(self, document: Document, preferences: Preferences) -> None:
        name = "Charts of hours, distance, length of day and drivers on duty"
        super().__init__(preferences, name, "There are no drivers yet.", _LEAST_WIDTH)
        self.document = document
        document.changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        verdict = self.document.verdict
        self.show_figure(partial(_figure, verdict) if verdict.days else None)

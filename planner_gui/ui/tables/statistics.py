"""The Statistics tab. matplotlib draws on a thread, so a large night does not hold up the window."""

from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from planner_gui.checker.verdict import Verdict
from planner_gui.ui.document import Document
from planner_gui.ui.jobs import Jobs
from planner_gui.ui.preferences import Preferences

_DPI = 96


def _render(verdict: Verdict, width: int, height: int, ratio: float, dark: bool) -> QImage:
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    from planner_gui.reports.charts import statistics_figure
    from planner_gui.reports.drawing import drawing

    with drawing(dark):
        figure = statistics_figure(verdict, (width / _DPI, height / _DPI), dark)
        figure.set_dpi(_DPI * ratio)
        pixels, (columns, rows) = FigureCanvasAgg(figure).print_to_buffer()
    image = QImage(pixels, columns, rows, QImage.Format.Format_RGBA8888).copy()
    image.setDevicePixelRatio(ratio)
    return image


class Charts(QWidget):
    def __init__(self, document: Document, preferences: Preferences) -> None:
        super().__init__()
        self.document, self.preferences, self._jobs = document, preferences, Jobs(self)
        self.image: QImage | None = None
        self._soon = QTimer(self, singleShot=True, interval=80)
        self._soon.timeout.connect(self._draw)
        self.setAccessibleName("Charts of hours, distance, length of day and drivers on duty")
        document.changed.connect(self._soon.start)
        preferences.look_changed.connect(self._soon.start)

    def showEvent(self, event: object) -> None:
        self._soon.start()

    def resizeEvent(self, event: object) -> None:
        self._soon.start()

    def _draw(self) -> None:
        if self.isVisible() and self.document.verdict.days:
            size = max(500, self.width() - 16), max(150, self.height() - 8)
            work = partial(
                _render, self.document.verdict, *size, self.devicePixelRatioF(), self.preferences.theme.is_dark
            )
            self._jobs.start("draw", work, self._show)

    def _show(self, image: QImage) -> None:
        self.image = image
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self.preferences.theme.paper)
            if self.image and self.document.verdict.days:
                painter.drawImage(8, 4, self.image)
            else:
                painter.setPen(self.preferences.theme.muted)
                text = "Drawing…" if self.document.verdict.days else "There are no drivers yet."
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, text)

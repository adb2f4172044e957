"""Shows a matplotlib figure. It is drawn on a thread, so that a large night does not hold up the window."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from planner_gui.ui.common.jobs import Jobs
from planner_gui.ui.preferences import Preferences

Maker = Callable[[tuple[float, float], bool], Any]  # the figure for a size in inches, light or dark
_DPI = 96


def _render(make: Maker, width: int, height: int, ratio: float, dark: bool) -> QImage:
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    from planner_gui.reports.pdf.drawing import drawing

    with drawing(dark):
        figure = make((width / _DPI, height / _DPI), dark)
        figure.set_dpi(_DPI * ratio)
        pixels, (columns, rows) = FigureCanvasAgg(figure).print_to_buffer()
    image = QImage(pixels, columns, rows, QImage.Format.Format_RGBA8888).copy()
    image.setDevicePixelRatio(ratio)
    return image


class FigureView(QWidget):
    def __init__(self, preferences: Preferences, name: str, placeholder: str = "", least_width: int = 300) -> None:
        super().__init__()
        self.preferences, self.placeholder, self.least_width, self._jobs = (
            preferences,
            placeholder,
            least_width,
            Jobs(self),
        )
        self.image: QImage | None = None
        self._make: Maker | None = None
        self._soon = QTimer(self, singleShot=True, interval=80)
        self._soon.timeout.connect(self._draw)
        self.setAccessibleName(name)
        preferences.look_changed.connect(self._soon.start)

    def show_figure(self, make: Maker | None) -> None:
        self._make = make
        self._soon.start()
        self.update()

    def showEvent(self, event: object) -> None:
        self._soon.start()

    def resizeEvent(self, event: object) -> None:
        self._soon.start()

    def _draw(self) -> None:
        if self.isVisible() and self._make:
            size = max(self.least_width, self.width() - 16), max(150, self.height() - 8)
            work = partial(_render, self._make, *size, self.devicePixelRatioF(), self.preferences.theme.is_dark)
            self._jobs.start("draw", work, self._show)

    def _show(self, image: QImage) -> None:
        self.image = image
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self.preferences.theme.paper)
            if self.image and self._make:
                painter.drawImage(8, 4, self.image)
            else:
                painter.setPen(self.preferences.theme.muted)
                painter.drawText(
                    self.rect(), Qt.AlignmentFlag.AlignCenter, "Drawing…" if self._make else self.placeholder
                )

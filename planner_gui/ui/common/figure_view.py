"""Shows a matplotlib figure. It is drawn on a thread, so that a large night does not hold up the window."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from planner_gui.ui.common.jobs import Jobs
from planner_gui.ui.preferences import Preferences

FigureMaker = Callable[[tuple[float, float], bool], Any]  # the figure for a size in inches, light or dark

_DPI = 96
_DRAW_DELAY = 80  # milliseconds, so that a run of resizes or edits is drawn once

# Sizes are in pixels.
_SIDE_MARGIN = 8
_TOP_MARGIN = 4  # and bottom
_LEAST_WIDTH = 300
_LEAST_HEIGHT = 150


def _render(make: FigureMaker, width: int, height: int, pixel_ratio: float, dark: bool) -> QImage:
    # Imported here, since matplotlib is slow to load.
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    from planner_gui.reports.pdf.drawing import drawing

    with drawing(dark):
        figure = make((width / _DPI, height / _DPI), dark)
        figure.set_dpi(_DPI * pixel_ratio)
        pixels, (columns, rows) = FigureCanvasAgg(figure).print_to_buffer()
    image = QImage(pixels, columns, rows, QImage.Format.Format_RGBA8888).copy()
    image.setDevicePixelRatio(pixel_ratio)
    return image


class FigureView(QWidget):
    """A figure that fills the widget, and is drawn again when the size or the theme changes."""

    def __init__(
        self, preferences: Preferences, name: str, placeholder: str = "", least_width: int = _LEAST_WIDTH
    ) -> None:
        """`name` is for screen readers. `placeholder` is shown while there is no figure."""
        super().__init__()
        self.preferences = preferences
        self.placeholder = placeholder
        self.least_width = least_width
        self._jobs = Jobs(self)
        self.image: QImage | None = None
        self._make: FigureMaker | None = None
        self._draw_timer = QTimer(self, singleShot=True, interval=_DRAW_DELAY)
        self._draw_timer.timeout.connect(self._draw)
        self.setAccessibleName(name)
        preferences.look_changed.connect(self._draw_timer.start)

    def show_figure(self, make: FigureMaker | None) -> None:
        self._make = make
        self._draw_timer.start()
        self.update()

    def showEvent(self, event: object) -> None:
        self._draw_timer.start()

    def resizeEvent(self, event: object) -> None:
        self._draw_timer.start()

    def _draw(self) -> None:
        if not self.isVisible() or not self._make:
            return
        width = max(self.least_width, self.width() - 2 * _SIDE_MARGIN)
        height = max(_LEAST_HEIGHT, self.height() - 2 * _TOP_MARGIN)
        work = partial(_render, self._make, width, height, self.devicePixelRatioF(), self.preferences.theme.is_dark)
        self._jobs.start("draw", work, self._show)

    def _show(self, image: QImage) -> None:
        self.image = image
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self.preferences.theme.paper)
            if self.image and self._make:
                painter.drawImage(_SIDE_MARGIN, _TOP_MARGIN, self.image)
            else:
                painter.setPen(self.preferences.theme.muted)
                text = "Drawing…" if self._make else self.placeholder
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, text)

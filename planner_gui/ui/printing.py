"""Sends the pages of an export to a printer."""

import math
import os
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QGuiApplication, QImage, QPageLayout, QPainter
from PySide6.QtPrintSupport import QPrinter, QPrinterInfo

from planner_gui.model.problems import InputError, Problem
from planner_gui.project.base import Project

_DPI = 220  # at which a page is drawn, before it is scaled to the paper


def new_printer(what: str) -> QPrinter:
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    upright = what in ("run-sheets", "timetable")
    printer.setPageOrientation(QPageLayout.Orientation.Portrait if upright else QPageLayout.Orientation.Landscape)
    return printer


def print_pages(
    printer: QPrinter, what: str, project: Project, progress: Callable[[int], None] = lambda _: None
) -> None:
    """Prints the printer's range of the pages of an export. Raises InputError."""
    from planner_gui.reports.pdf.drawing import drawing  # matplotlib is slow to import

    painter = QPainter()
    if not painter.begin(printer):
        raise InputError([Problem("The printer does not answer.")])
    first = printer.fromPage() or 1
    last = printer.toPage() or math.inf
    try:
        project.require_export(what)
        with drawing():
            for number, figure in enumerate(project.pages(what), 1):
                if first <= number <= last:
                    if number > first:
                        printer.newPage()
                    _paint(painter, figure)
                progress(number)
    except BaseException:
        printer.abort()
        raise
    finally:
        painter.end()


def _paint(painter: QPainter, figure: Any) -> None:
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    figure.set_dpi(_DPI)
    pixels, (width, height) = FigureCanvasAgg(figure).print_to_buffer()
    with_alpha = QImage(pixels, width, height, QImage.Format.Format_RGBA8888)
    image = with_alpha.convertToFormat(QImage.Format.Format_RGB32)
    size = image.size().scaled(painter.viewport().size(), Qt.AspectRatioMode.KeepAspectRatio)
    painter.drawImage(QRectF(0, 0, size.width(), size.height()), image)


def print_by_default(what: str, project: Project) -> str:
    """Prints on the default printer with no window, and gives the printer's name. Raises InputError."""
    if os.name != "nt":
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    _app = QGuiApplication.instance() or QGuiApplication([])
    if QPrinterInfo.defaultPrinter().isNull():
        raise InputError([Problem("There is no default printer. Write a PDF with -o instead.")])
    printer = new_printer(what)
    print_pages(printer, what, project)
    return printer.printerName()

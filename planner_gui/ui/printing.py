"""Sends the pages of an export to a printer."""

import os
from collections.abc import Callable

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QGuiApplication, QImage, QPageLayout, QPainter
from PySide6.QtPrintSupport import QPrinter, QPrinterInfo

from planner_gui.model.problems import InputError, Problem
from planner_gui.project.exporting import figures
from planner_gui.project.opening import Project

_DPI = 220


def new_printer(what: str) -> QPrinter:
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    upright = what in ("run-sheets", "timetable")
    printer.setPageOrientation(QPageLayout.Orientation.Portrait if upright else QPageLayout.Orientation.Landscape)
    return printer


def print_pages(
    printer: QPrinter, what: str, opened: Project, progress: Callable[[int], None] = lambda _: None
) -> None:
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    from planner_gui.reports.pdf.drawing import drawing

    painter = QPainter()
    first = printer.fromPage() or 1
    if not painter.begin(printer):
        raise InputError([Problem("The printer does not answer.")])
    try:
        with drawing():
            for number, figure in enumerate(figures(what, opened), 1):
                if first <= number <= (printer.toPage() or number):
                    if number > first:
                        printer.newPage()
                    figure.set_dpi(_DPI)
                    pixels, (width, height) = FigureCanvasAgg(figure).print_to_buffer()
                    image = QImage(pixels, width, height, QImage.Format.Format_RGBA8888).convertToFormat(
                        QImage.Format.Format_RGB32
                    )
                    size = image.size().scaled(painter.viewport().size(), Qt.AspectRatioMode.KeepAspectRatio)
                    painter.drawImage(QRectF(0, 0, size.width(), size.height()), image)
                progress(number)
    except BaseException:
        printer.abort()
        raise
    finally:
        painter.end()


def print_by_default(what: str, opened: Project) -> str:
    """For the command line. Gives the printer's name."""
    if os.name != "nt":
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    _app = QGuiApplication.instance() or QGuiApplication([])
    if QPrinterInfo.defaultPrinter().isNull():
        raise InputError([Problem("There is no default printer. Write a PDF with -o instead.")])
    printer = new_printer(what)
    print_pages(printer, what, opened)
    return printer.printerName()

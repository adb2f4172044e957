"""The manual, from the pages that ship with the program."""

import re

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import QKeySequence, QShortcut, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QTextBrowser, QWidget

from planner_gui.bundled import DOCS
from planner_gui.ui.common.widgets import across, down, panel

_LINK = re.compile(r"\[([^]]+)\]\(([\w-]+\.md)\)")  # in Markdown, to another page: its title and its file
# In pixels.
_SIZE = QSize(1060, 660)
_CONTENTS_WIDTH = 210
_PAGE_MARGIN = 20
_CELL_PADDING = 4
_SPACE_BELOW_TABLE = 12


class Manual(QDialog):
    """The list of pages beside the page that is read, with a search."""

    def __init__(self, parent: QWidget, page: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Linehaul Planner manual")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        links = _LINK.findall((DOCS / "index.md").read_text(encoding="utf-8"))
        self._pages = ["index.md", *(name for _, name in links)]
        self.contents = QListWidget()
        self.text = QTextBrowser(openLinks=False)
        self.contents.setObjectName("recent")
        self.contents.setAccessibleName("Contents")
        self.search = QLineEdit(placeholderText="Find on this page", clearButtonEnabled=True)
        side = panel(down(self.search, self.contents, margins=(10, 10), spacing=8))
        side.setFixedWidth(_CONTENTS_WIDTH)
        self.setLayout(across(side, self.text, spacing=0))
        self.resize(_SIZE)
        self.contents.ensurePolished()  # or its rows are measured without their padding
        self.contents.addItems(["Contents", *(title for title, _ in links)])
        self.contents.currentRowChanged.connect(self._show)
        self.text.anchorClicked.connect(self._follow)
        self.search.returnPressed.connect(self._find)
        QShortcut(QKeySequence.StandardKey.Find, self, self.search.setFocus)
        self.contents.setCurrentRow(self._pages.index(page))

    def _show(self, row: int) -> None:
        self.text.setSource(QUrl.fromLocalFile(DOCS / self._pages[row]), QTextDocument.ResourceType.MarkdownResource)
        document = self.text.document()
        document.setDocumentMargin(_PAGE_MARGIN)
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                look = frame.format()
                look.setCellPadding(_CELL_PADDING)
                look.setBottomMargin(_SPACE_BELOW_TABLE)
                frame.setFormat(look)

    def _follow(self, link: QUrl) -> None:
        if link.fileName() in self._pages:
            self.contents.setCurrentRow(self._pages.index(link.fileName()))
        if link.fragment():  # go to the first heading with its words
            self.text.moveCursor(QTextCursor.MoveOperation.Start)
            while self.text.find(link.fragment().replace("-", " ")):
                if self.text.textCursor().blockFormat().headingLevel():
                    break

    def _find(self) -> None:
        if not self.text.find(self.search.text()):
            self.text.moveCursor(QTextCursor.MoveOperation.Start)
            self.text.find(self.search.text())

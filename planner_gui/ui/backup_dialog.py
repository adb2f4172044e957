"""Asks which earlier version of a file is to be put back."""

from collections.abc import Sequence

from PySide6.QtWidgets import QListWidget, QWidget

from planner_gui.files.backups import Backup
from planner_gui.ui.common.forms import FormDialog

_LINES = 6  # of the list, before it scrolls


class BackupDialog(FormDialog):
    """Lists the copies that were kept, the newest first."""

    def __init__(self, parent: QWidget, backups: Sequence[Backup]) -> None:
        super().__init__(parent, "Restore an earlier version", "Restore")
        self._backups = sorted(backups, key=lambda backup: backup.kept_at, reverse=True)
        self.versions = QListWidget()
        self.versions.setAccessibleName("Earlier versions")
        for backup in self._backups:
            self.versions.addItem(f"{backup.original.name}, as it was before {_when(backup)}")
        self.versions.setFixedHeight(_LINES * self.versions.sizeHintForRow(0) + 2 * self.versions.frameWidth())
        self.versions.setCurrentRow(0)
        self.versions.currentRowChanged.connect(self.review)
        self.form.addRow(self.versions)
        self.review()

    @property
    def chosen(self) -> Backup:
        return self._backups[self.versions.currentRow()]

    def describe(self) -> str:
        return f"This takes the place of {self.chosen.original.name}. The file as it is now joins this list."


def _when(backup: Backup) -> str:
    return f"{backup.kept_at:%H:%M:%S} on {backup.kept_at.day} {backup.kept_at:%B %Y}"

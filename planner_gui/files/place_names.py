"""Reads a column of places, which may be written by ID, by code or by name."""

from planner_gui.files.table import Table
from planner_gui.model.network import Network
from planner_gui.model.places import PlaceIndex, loose
from planner_gui.model.schedule import ROAD


class PlaceNames:
    """Where no locations are given, two spellings that differ only in case or spacing are one place."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.index = PlaceIndex(network.locations)
        self._spellings: dict[str, str] = {}

    def ids(self, table: Table, column: str, cells: list[str | None]) -> list[str | None]:
        """A place that is not known stays as it is written."""
        meant: dict[str | None, str | None] = {None: None}
        for row, written in zip(table.source.rows, cells, strict=True):
            if written not in meant:
                meant[written] = self.meant(table, row, column, written or "")
        return [meant[written] for written in cells]

    def meant(self, table: Table, row: int, column: str, written: str) -> str:
        if written.upper() == ROAD:
            return ROAD
        if not self.network.locations:
            is_own = table.source.layout is not None and not written.isdecimal()
            return self._spellings.setdefault(loose(written), written) if is_own else written
        found = self.index.matches(written)
        if len(found) > 1:
            table.error(row, column, f'"{written}" could be location {found[0]} or {found[1]}. Write its ID.')
        if found and written.isdecimal() and not self.index.is_exact(written):
            cause = f'"{written}" is read as location {found[0]}, and others like it likewise.'
            table.notice_once("padding", row, column, cause)
        return found[0] if found else written

"""Reads a column of places, which may be written by ID, by code or by name."""

from collections import defaultdict

from planner_gui.files.tables.reader import SheetReader
from planner_gui.files.values.titles import words_of
from planner_gui.model.network import Network
from planner_gui.model.places import PlaceIndex, loose
from planner_gui.model.schedule import ROAD

_PLACE_COLUMNS = frozenset(("origin", "destIn", "place", "ptA", "ptB"))
_REGION_WORDS = frozenset(("state", "st", "province", "prov", "country", "bundesland", "pays", "pais", "uf"))


class PlaceNames:
    """Finds the IDs of places as they are written.

    Where no locations are given, two spellings that differ only in case or spacing are one place.
    """

    def __init__(self, network: Network) -> None:
        self.network = network
        self.index = PlaceIndex(network.locations)
        self._spellings: dict[str, str] = {}  # the first that was met, by its loose form

    def ids(self, table: SheetReader, column: str, cells: list[str | None]) -> list[str | None]:
        """The ID for each cell of a column. A place that is not known stays as it is written."""
        cells = _with_regions(table, column, cells)
        meant: dict[str | None, str | None] = {None: None}
        for row, written in zip(table.source.rows, cells, strict=True):
            if written not in meant:
                meant[written] = self.meant(table, row, column, written or "")
        return [meant[written] for written in cells]

    def meant(self, table: SheetReader, row: int, column: str, written: str) -> str:
        if written.upper() == ROAD:
            return ROAD
        if not self.network.locations:
            has_our_columns = table.source.layout is None
            if has_our_columns or written.isdecimal():
                return written
            return self._spellings.setdefault(loose(written), written)
        found = self.index.matches(written)
        if len(found) > 1:
            table.error(row, column, f'"{written}" could be location {found[0]} or {found[1]}. Write its ID.')
        if found and written.isdecimal() and not self.index.is_exact(written):
            cause = f'"{written}" is read as location {found[0]}, and others like it likewise.'
            table.notice_once("padding", row, column, cause)
        return found[0] if found else written


def _with_regions(table: SheetReader, column: str, cells: list[str | None]) -> list[str | None]:
    """Two towns of one name are told apart by the state beside them: `Springfield, MO`."""
    regions = table.remembered("regions", lambda: _regions(table))
    if column not in regions:
        return cells
    ambiguous = table.remembered("ambiguous towns", lambda: _towns_in_several(table, regions))
    if not ambiguous:
        return cells
    table.assume("Places of one name are told apart by", "the state or country beside them")
    pairs = zip(cells, regions[column], strict=True)
    return [f"{town}, {region}" if town and region and loose(town) in ambiguous else town for town, region in pairs]


def _towns_in_several(table: SheetReader, regions: dict[str, list[str]]) -> set[str]:
    """The names, in their loose form, that stand beside more than one region."""
    regions_by_town: dict[str, set[str]] = defaultdict(set)
    for column, cells in regions.items():
        for town, region in zip(table.cells(column), cells, strict=True):
            if region:
                regions_by_town[loose(str(town))].add(loose(region))
    return {town for town, own in regions_by_town.items() if len(own) > 1}


def _regions(table: SheetReader) -> dict[str, list[str]]:
    """For each column of places that has one, the cells of the column of states or countries to its right."""
    source = table.source
    if source.layout is None:
        return {}
    regions = {}
    for name in _PLACE_COLUMNS.intersection(source.columns):
        index = source.columns[name] + 1
        if index < len(source.header) and not _REGION_WORDS.isdisjoint(words_of(source.header[index])):
            regions[name] = [str(source.value(row, index) or "").strip() for row in source.rows]
    return regions

"""Finds the location that a cell means: by its ID, its code or its name."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Mapping

from planner_gui.model.network import Location

_WHOLE_NUMBER = re.compile(r"0*(\d+?)(?:\.0+)?", re.ASCII)
_WITH_STROKES = str.maketrans("łøđ", "lod")  # Unicode does not take these apart


def loose(name: str) -> str:
    """A name without case, accents, spaces or punctuation. A whole number loses its padding: 007 and 7.0 are 7."""
    if number := _WHOLE_NUMBER.fullmatch(name):
        return number[1]
    letters = unicodedata.normalize("NFKD", name.casefold().translate(_WITH_STROKES))
    return "".join(letter for letter in letters if letter.isalnum()) or name


class PlaceIndex:
    """The locations, by every way to write them.

    An ID goes before a code, and both before a name. An exact spelling goes before a loose one.
    """

    def __init__(self, locations: Mapping[str, Location]) -> None:
        self._exact = {place.code: place.id for place in locations.values() if place.code}
        self._exact |= {name: name for name in locations}
        self._indexes: list[tuple[bool, dict[str, list[str]]]] = []
        for field, is_loose in (("name", False), ("id", True), ("code", True), ("name", True)):
            index: dict[str, list[str]] = defaultdict(list)
            for place in locations.values():
                if spelling := getattr(place, field):
                    key = loose(spelling) if is_loose else spelling
                    index[key].append(place.id)
            self._indexes.append((is_loose, index))

    def is_exact(self, written: str) -> bool:
        """Whether it is an ID or a code, letter for letter."""
        return written in self._exact

    def matches(self, written: str) -> list[str]:
        """The IDs of the locations that it could mean."""
        if written in self._exact:
            return [self._exact[written]]
        for is_loose, index in self._indexes:
            key = loose(written) if is_loose else written
            if key in index:
                return index[key]
        return []

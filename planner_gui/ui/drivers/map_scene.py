"""What is on the map: the places and the land round them, and the legs of the selection."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPolygonF

from planner_gui.checker.verdict import Verdict
from planner_gui.model.itinerary import itinerary_of
from planner_gui.model.network import Network
from planner_gui.reports.lanes import Point, outlines, places_of
from planner_gui.ui.document import Selection

LaneEnds = tuple[str, str]


@dataclass(frozen=True, slots=True)
class Geography:
    """The part of the map that depends on the network alone, and so is kept over an edit of the schedule."""

    network: Network
    places: dict[str, Point]
    has_coordinates: bool  # if not, the places are laid out from the travel times, and there is no land
    land: list[QPolygonF]
    borders: list[QPolygonF]


class RouteLeg(NamedTuple):
    """One move of the selected driver or load."""

    origin: str
    destination: str
    trailers: int
    has_selected_load: bool


def geography_of(verdict: Verdict) -> Geography:
    places, has_coordinates = places_of(verdict)

    def polygons(kind: str) -> list[QPolygonF]:
        if not has_coordinates:
            return []
        shapes = outlines(kind, list(places.values()))
        return [QPolygonF([QPointF(x, y) for x, y in shape]) for shape in shapes]

    return Geography(
        network=verdict.network,
        places=places,
        has_coordinates=has_coordinates,
        land=polygons("land"),
        borders=polygons("borders"),
    )


def route_of(verdict: Verdict, selection: Selection) -> list[RouteLeg]:
    """The legs of the selected driver, and those of others that carry the selected load.

    If there are none, a selected load goes straight from its origin to its destination.
    """
    drivers = [selection.driver]
    if selection.load:
        drivers += [handling.driver for handling in verdict.handled.get(selection.load, ())]
    route = []
    for driver in dict.fromkeys(drivers):
        if driver not in verdict.day_of:
            continue
        for leg in itinerary_of(verdict.day_of[driver].day).legs:
            has_load = bool(selection.load) and any(row.load == selection.load for row in leg.trailers)
            if has_load or driver == selection.driver:
                route.append(RouteLeg(leg.origin, leg.destination, leg.configuration, has_selected_load=has_load))
    load = verdict.network.loads.get(selection.load or "")
    if load and not route:
        return [RouteLeg(load.origin, load.destination, trailers=1, has_selected_load=True)]
    return route


def stops_of(route: Sequence[RouteLeg]) -> list[str]:
    """Both ends of every leg, in order."""
    return [place for leg in route for place in (leg.origin, leg.destination)]


def drivers_on(verdict: Verdict, lane: LaneEnds) -> list[str]:
    """The drivers who run the lane, in either direction."""
    drivers = []
    for day in verdict.days:
        legs = itinerary_of(day.day).legs
        if any({leg.origin, leg.destination} == set(lane) for leg in legs):
            drivers.append(day.day.driver)
    return drivers

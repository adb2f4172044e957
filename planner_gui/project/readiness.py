"""What a network still lacks before it can be planned."""

from functools import partial
from typing import NamedTuple

from planner_gui.files.drivers.road_reader import ROAD_PARTS, places_of
from planner_gui.model.network import DataSheet, Network
from planner_gui.model.wording import counted, some_listed

_NAMED_AT_MOST = 3  # of the places that no road leads to


class Need(NamedTuple):
    """One line of the checklist for a new network, with the sheet and the row in which to see to it."""

    title: str
    detail: str
    standing: str  # good; notice where a default stands in; warning; or error where planning has to wait for it
    part: DataSheet
    row: int | None = None


def needs_of(network: Network) -> list[Need]:
    roads = _roads(network)
    if roads.part is DataSheet.ARCS:  # else it points to the places, whose unfinished row is told with those
        roads = _with_unfinished_row(roads, network)
    return [
        _with_unfinished_row(_places(network), network),
        _with_unfinished_row(_loads(network), network),
        roads,
        _with_unfinished_row(_work_rules(network), network),
        _with_unfinished_row(_costs(network), network),
    ]


def _is_given(network: Network, part: DataSheet) -> bool:
    return part in network.sources and bool(network.sources[part].rows)


def _places(network: Network) -> Need:
    need = partial(Need, "Places", part=DataSheet.LOCATIONS)
    if _is_given(network, DataSheet.LOCATIONS):
        return need(counted(len(network.locations), "place"), "good")
    if network.locations:
        return need(f"The {len(network.locations):,} that the loads name", "good")
    return need("Type or paste them, with latitude and longitude", "error")


def _loads(network: Network) -> Need:
    need = partial(Need, "Loads", part=DataSheet.REQUIREMENTS)
    if network.loads:
        return need(counted(len(network.loads), "load"), "good")
    return need("Type or paste them: from, to, available and due", "error")


def _roads(network: Network) -> Need:
    need = partial(Need, "Roads", part=DataSheet.ARCS)
    is_given = any(_is_given(network, part) for part in ROAD_PARTS)
    cut_off = _places_with_no_road(network)
    if not cut_off:
        if is_given:
            return need(counted(len(network.arcs), "road"), "good")
        return need("Estimated from the coordinates, unless you type them", "notice")

    names = some_listed([network.place_name(place) for place in cut_off], _NAMED_AT_MOST)
    if is_given:
        return need(f"None leads to {names}", "warning")
    detail = f"Give the coordinates of {names}, or type the roads"
    standing = "warning" if network.arcs else "error"
    location = network.locations.get(cut_off[0])
    if location and location.row > 0:
        return need(detail, standing, part=DataSheet.LOCATIONS, row=location.row)
    return need(detail, standing)


def _places_with_no_road(network: Network) -> list[str]:
    """Of those that a load is hauled from or to."""
    joined = set(places_of(network.arcs))
    hauled = [load for load in network.loads.values() if load.hauled]
    ends = dict.fromkeys(place for load in hauled for place in (load.origin, load.destination))
    return [place for place in ends if place not in joined]


def _work_rules(network: Network) -> Need:
    need = partial(Need, "Drivers' rules", part=DataSheet.WORK_RULES)
    if _is_given(network, DataSheet.WORK_RULES):
        return need(counted(len(network.domiciles), "domicile"), "good")
    return need("The usual ones, unless you type yours", "notice")


def _costs(network: Network) -> Need:
    need = partial(Need, "Costs", part=DataSheet.COSTS)
    has_default_rates = any(
        assumption.sheet == DataSheet.COSTS and assumption.setting for assumption in network.assumed
    )
    if network.costs and not has_default_rates:
        return need("Your rates", "good")
    return need("The usual rates, unless you change them under Assumed", "notice")


def _with_unfinished_row(need: Need, network: Network) -> Need:
    source = network.sources.get(need.part)
    for problem in network.unfinished:
        if source and problem.sheet == source.sheet:
            return need._replace(detail=f"Row {problem.row} is not finished", standing="error", row=problem.row)
    return need

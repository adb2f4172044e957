"""What a network still lacks before it can be planned."""

from typing import NamedTuple

from planner_gui.files.drivers.road_reader import ROAD_PARTS, places_of
from planner_gui.model.network import Network, Part
from planner_gui.model.wording import counted, some_listed

_NAMED_AT_MOST = 3


class Need(NamedTuple):
    title: str
    detail: str
    standing: str  # good, notice where a default stands in, or error where planning has to wait for it
    part: Part
    row: int | None = None


def needs_of(network: Network) -> list[Need]:
    needs = [_places(network), _loads(network), _roads(network), _drivers(network), _costs(network)]
    return [_with_unfinished_row(need, network) for need in needs]


def _is_given(network: Network, part: Part) -> bool:
    return part in network.sources and bool(network.sources[part].rows)


def _places(network: Network) -> Need:
    if _is_given(network, Part.LOCATIONS):
        return Need("Places", counted(len(network.locations), "place"), "good", Part.LOCATIONS)
    if network.locations:
        return Need("Places", f"The {len(network.locations):,} that the loads name", "good", Part.LOCATIONS)
    return Need("Places", "Type or paste them, with latitude and longitude", "error", Part.LOCATIONS)


def _loads(network: Network) -> Need:
    if network.loads:
        return Need("Loads", counted(len(network.loads), "load"), "good", Part.REQUIREMENTS)
    return Need("Loads", "Type or paste them: from, to, available and due", "error", Part.REQUIREMENTS)


def _roads(network: Network) -> Need:
    joined = set(places_of(network.arcs))
    ends = (place for load in network.loads.values() if load.hauled for place in (load.origin, load.destination))
    cut_off = [place for place in dict.fromkeys(ends) if place not in joined]
    is_given = any(_is_given(network, part) for part in ROAD_PARTS)
    if cut_off:
        names = some_listed([network.place_name(place) for place in cut_off], _NAMED_AT_MOST)
        if is_given:
            return Need("Roads", f"None leads to {names}", "warning", Part.ARCS)
        location = network.locations.get(cut_off[0])
        is_listed = location is not None and location.row > 0
        detail = f"Give the coordinates of {names}, or type the roads"
        part, row = (Part.LOCATIONS, location.row) if location and is_listed else (Part.ARCS, None)
        return Need("Roads", detail, "warning" if network.arcs else "error", part, row)
    if is_given:
        return Need("Roads", counted(len(network.arcs), "road"), "good", Part.ARCS)
    return Need("Roads", "Estimated from the coordinates, unless you type them", "notice", Part.ARCS)


def _drivers(network: Network) -> Need:
    if _is_given(network, Part.WORK_RULES):
        return Need("Drivers' rules", counted(len(network.domiciles), "domicile"), "good", Part.WORK_RULES)
    return Need("Drivers' rules", "The usual ones, unless you type yours", "notice", Part.WORK_RULES)


def _costs(network: Network) -> Need:
    if network.costs and not any(each.sheet == Part.COSTS and each.setting for each in network.assumed):
        return Need("Costs", "Your rates", "good", Part.COSTS)
    return Need("Costs", "The usual rates, unless you change them under Assumed", "notice", Part.COSTS)


def _with_unfinished_row(need: Need, network: Network) -> Need:
    source = network.sources.get(need.part)
    problems = [problem for problem in network.unfinished if source and problem.sheet == source.sheet]
    if not problems or (need.title == "Roads" and need.part is not Part.ARCS):
        return need
    row = problems[0].row
    return need._replace(detail=f"Row {row} is not finished", standing="error", row=row)

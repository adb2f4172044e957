"""The product mix: which cases go on which trip of a lane."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from planner_gui.freight.shuttles.fleet import ShuttleFleet, Tour
from planner_gui.freight.shuttles.model import Cargo

_TOLERANCE = 1e-9  # so that rounding does not turn away a case that just fits


class LaneLoading(NamedTuple):
    """A lane's cargo, shared among its trips."""

    on_trips: list[Cargo]
    left: Cargo  # for which there is no room


def load_trips(cargo: Cargo, density: Mapping[str, float], volumes: Sequence[float]) -> LaneLoading:
    """Fills trips of these volumes in turn. The bulkiest cases go first, and small ones fill the gaps."""
    left = dict(cargo)
    on_trips: list[Cargo] = []
    products = sorted(cargo, key=lambda product: (density[product], product))
    for volume in volumes:
        aboard = {}
        room = volume
        for product in products:
            cases = min(left[product], math.floor(room * density[product] + _TOLERANCE))
            if cases:
                aboard[product] = cases
                left[product] -= cases
                room -= cases / density[product]
        on_trips.append(aboard)
    return LaneLoading(on_trips, {product: cases for product, cases in left.items() if cases})


def left_on_lane(fleet: ShuttleFleet, lane: int, volumes: Iterable[float]) -> Cargo:
    """What trips of these volumes leave of the lane's demand, when the largest are filled first."""
    case = fleet.case
    return load_trips(case.demand[fleet.lanes[lane]], case.density, sorted(volumes, reverse=True)).left


def cargo_left(fleet: ShuttleFleet, tours: Iterable[Tour]) -> dict[int, Cargo]:
    """What the tours leave of the demand, for each lane on which they leave anything."""
    volumes = defaultdict(list)
    for tour in tours:
        for lane in tour.lanes:
            volumes[lane].append(fleet.rigs[tour.rig].volume)
    by_lane = {}
    for lane in range(len(fleet.lanes)):
        if left := left_on_lane(fleet, lane, volumes[lane]):
            by_lane[lane] = left
    return by_lane


def usable_volume(cargo: Cargo, density: Mapping[str, float], volume: float, is_relaxed: bool) -> float:
    """How much of a trip's volume whole cases of this cargo can fill.

    For cases of one size it is exact. For a mix it is what they are sure to fill or, if relaxed, the most they might.
    """
    densities = {density[product] for product in cargo}
    bulkiest = min(densities)
    if len(densities) == 1:
        return math.floor(volume * bulkiest + _TOLERANCE) / bulkiest
    all_fits = sum(cases / density[product] for product, cases in cargo.items()) <= volume + _TOLERANCE
    if is_relaxed or all_fits:
        return volume
    return max(0.0, volume - 1 / bulkiest)  # the gap that is left is smaller than one case

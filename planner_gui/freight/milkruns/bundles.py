"""Bundles, the loads that the search moves: shipments of one supplier and warehouse that travel together."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from planner_gui.freight.milkruns.model import Bin, MilkRunCase, TruckModel
from planner_gui.freight.milkruns.params import BUNDLING
from planner_gui.freight.milkruns.splitting import ShipmentPart, parts_of, truck_share_of

_FAR_FUTURE = 1e7  # seconds; a window that never closes is measured up to here


class BundleWindow(NamedTuple):
    """When the first part of a bundle may start to go on, or off, so that every part keeps its own window."""

    opens: float
    closes: float  # infinite for never

    @property
    def length(self) -> float:
        return min(self.closes, _FAR_FUTURE) - self.opens


class BundleStack(NamedTuple):
    """A stack of a bundle, before it has a place on a floor."""

    part: ShipmentPart
    bin_type: Bin
    bins: int


class Bundle(NamedTuple):
    """Parts of shipments that go on and off at the same stops, one after another."""

    id: int  # a leg to or from a hub has that of the whole journey
    origin: str
    destination: str
    parts: tuple[ShipmentPart, ...]
    pickup: BundleWindow
    delivery: BundleWindow

    @property
    def ends(self) -> tuple[str, str]:
        return self.origin, self.destination

    def service_time(self, unloads: bool) -> int:
        return sum(part.shipment.service_time(unloads, part.amount) for part in self.parts)

    def stacks_on(self, model: TruckModel) -> Iterator[BundleStack]:
        """Its bins in stacks that are as high as this model allows."""
        for part in self.parts:
            bin_type = part.shipment.bin
            if bin_type is None:
                continue
            per_stack = bin_type.per_stack(model.height)
            if per_stack == 0:
                continue
            for bins_left in range(int(part.amount), 0, -per_stack):
                yield BundleStack(part, bin_type, min(per_stack, bins_left))


def with_offsets(parts: Sequence[ShipmentPart], unloads: bool) -> Iterator[tuple[ShipmentPart, int]]:
    """Each part with the time at which it starts to go on, or off, counted from the start of the first."""
    service_times = (part.shipment.service_time(unloads, part.amount) for part in parts)
    return zip(parts, accumulate(service_times, initial=0), strict=False)


def bundle_of(number: int, parts: Sequence[ShipmentPart]) -> Bundle:
    shipment = parts[0].shipment
    return Bundle(
        id=number,
        origin=shipment.origin,
        destination=shipment.destination,
        parts=tuple(parts),
        pickup=_shared_window(parts, unloads=False),
        delivery=_shared_window(parts, unloads=True),
    )


def _shared_window(parts: Sequence[ShipmentPart], unloads: bool) -> BundleWindow:
    opens = 0
    closes = math.inf
    for part, offset in with_offsets(parts, unloads):
        window = part.shipment.window(unloads)
        opens = max(opens, window.opens or 0)
        if window.closes is not None:
            closes = min(closes, window.closes - offset)
    return BundleWindow(float(opens), closes)


def grouped_parts(case: MilkRunCase) -> Iterator[list[ShipmentPart]]:
    """The parts of all shipments, in the groups that are to be bundles."""
    by_lane: dict[tuple[str, str], list[ShipmentPart]] = defaultdict(list)
    for shipment in case.shipments.values():
        by_lane[shipment.ends] += parts_of(case, shipment)

    for lane, parts in by_lane.items():
        shares = {part: truck_share_of(case, part) for part in parts}
        parts.sort(key=lambda part: (part.shipment.pickup.opens or 0, -shares[part]))
        if any(case.sites[place].max_visits == 1 for place in lane):  # a single truck has to take them all
            yield parts
        elif len(case.shipments) <= BUNDLING.unbundled_up_to:
            yield from ([part] for part in parts)
        else:
            yield from _first_fit(parts, shares)


def _first_fit(parts: Sequence[ShipmentPart], truck_shares: dict[ShipmentPart, float]) -> list[list[ShipmentPart]]:
    """Puts each part into the first of the latest groups that stays small with it and keeps its windows."""
    groups: list[list[ShipmentPart]] = []
    for part in parts:
        for group in groups[-BUNDLING.open_bundles :]:
            joined = [*group, part]
            is_small = sum(truck_shares[member] for member in joined) <= BUNDLING.max_truck_share
            if is_small and _keeps_windows(joined):
                group.append(part)
                break
        else:
            groups.append([part])
    return groups


def _keeps_windows(parts: Sequence[ShipmentPart]) -> bool:
    """Whether, as one bundle, each part keeps most of the leeway that it has alone."""
    together = _leeways(parts)
    for part in parts:
        for shared, own in zip(together, _leeways([part]), strict=True):
            if shared < BUNDLING.min_window_share * own:
                return False
    return True


def _leeways(parts: Sequence[ShipmentPart]) -> tuple[float, float, float]:
    """The lengths of their shared windows: for the pickup, for the delivery, and from the one to the other."""
    pickup = _shared_window(parts, unloads=False)
    delivery = _shared_window(parts, unloads=True)
    return pickup.length, delivery.length, BundleWindow(pickup.opens, delivery.closes).length

"""What the search moves: shipments split to fit a truck, and then bundled by supplier and warehouse."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from planner_gui.freight.milkruns.model import HAIR, Bin, MilkRunCase, MilkRunShipment, TruckModel

_UNBUNDLED = 100  # shipments, up to which each moves alone
MOST_PARTS = 200
_LONGEST_STAY = 10 * 3600  # at a hub
_SHARE, _WINDOW_KEPT = 0.34, 0.8  # of a truck, that a bundle may take; of each member's windows, that it must keep


class ShipmentPart(NamedTuple):
    shipment: MilkRunShipment
    part: str | None
    amount: float

    @property
    def weight(self) -> float:
        return self.shipment.weight * self.shipment.share(self.amount)


class Bundle(NamedTuple):
    """Its pieces are handled one after another. A leg to or from a hub has the `id` of the whole."""

    id: int
    origin: str
    destination: str
    pieces: tuple[ShipmentPart, ...]
    windows: tuple[tuple[float, float], ...]  # for the start of the first piece, on and off

    def times(self, unloads: bool) -> list[int]:
        """When each piece starts, counted from the first; and when the last is done."""
        return [*accumulate((piece.shipment.time(unloads, piece.amount) for piece in self.pieces), initial=0)]


def bundle_of(number: int, pieces: Sequence[ShipmentPart]) -> Bundle:
    bundle = Bundle(number, *pieces[0].shipment[1:3], tuple(pieces), ())
    windows = []
    for unloads in (False, True):
        own = [(*piece.shipment.windows[unloads], at) for piece, at in zip(pieces, bundle.times(unloads), strict=False)]
        closes = min(math.inf if last is None else last - at for _, last, at in own)
        windows.append((float(max(first or 0 for first, _, _ in own)), closes))
    return bundle._replace(windows=tuple(windows))


def places_on(kind: Bin, model: TruckModel) -> int:
    """Columns, in rows."""
    sizes = [(kind.length, kind.width), (kind.width, kind.length)][: 1 + kind.may_turn]
    return max(int(((model.length or 0) + HAIR) // a) * int(((model.width or 0) + HAIR) // b) for a, b in sizes)


def models_for(case: MilkRunCase, shipment: MilkRunShipment) -> list[TruckModel]:
    return [m for m in case.models if m.number != 0 and all(case.sites[place].takes(m) for place in shipment[1:3])]


def room_for(shipment: MilkRunShipment, model: TruckModel) -> float:
    """The largest amount of it that the truck holds."""
    most = shipment.amount * model.payload / shipment.weight if shipment.weight else math.inf
    if shipment.bin is None:
        return most
    return int(
        min(
            most + HAIR,
            places_on(shipment.bin, model) * shipment.bin.a_column(model.height),
            400 * shipment.bin.a_column(model.height),
        )
    )


def _has_time(case: MilkRunCase, shipment: MilkRunShipment, model: TruckModel) -> bool:
    """By the driving alone."""
    clock = float(model.opens)
    place = model.yard
    for site, (opens, closes) in zip(shipment[1:3], shipment.windows, strict=True):
        clock = max(clock + case.way(place, site)[0], opens or 0)
        place = site
        if closes is not None and clock > closes + HAIR:
            return False
        clock += case.sites[site].handling
    return clock + case.way(place, model.yard)[0] <= (model.closes or case.network.horizon[1]) + HAIR


def pieces_of(case: MilkRunCase, shipment: MilkRunShipment) -> list[ShipmentPart]:
    """Full trucks and a rest."""
    models = models_for(case, shipment)
    room = max(
        (room_for(shipment, m) for m in [m for m in models if _has_time(case, shipment, m)] or models), default=0
    )
    if not room or shipment.amount <= room + 1e-9 or shipment.amount / room > MOST_PARTS:
        return [ShipmentPart(shipment, None, shipment.amount)]
    full = math.ceil(shipment.amount / room - 1e-9) - 1
    return [
        ShipmentPart(shipment, str(n + 1), room if n < full else round(shipment.amount - full * room, 9))
        for n in range(full + 1)
    ]


def share_of(case: MilkRunCase, piece: ShipmentPart) -> float:
    """Of the largest truck that it can use."""
    kind = piece.shipment.bin
    shares = [math.inf]
    for model in models_for(case, piece.shipment):
        floor = 0.0
        if kind and model.length and model.width:
            floor = (
                math.ceil(piece.amount / max(1, kind.a_column(model.height)))
                * kind.length
                * kind.width
                / (model.length * model.width)
            )
        shares.append(max(floor, piece.weight / model.payload))
    return min(shares)


def _keeps_windows(pieces: Sequence[ShipmentPart]) -> bool:
    both = bundle_of(0, pieces).windows
    for (ready, pick_by), (drop_from, due) in (bundle_of(0, [piece]).windows for piece in pieces):
        spans = (ready, pick_by, both[0]), (drop_from, due, both[1]), (ready, due, (both[0][0], both[1][1]))
        if any(min(b, 1e7) - a < _WINDOW_KEPT * (min(last, 1e7) - first) for first, last, (a, b) in spans):
            return False
    return True


def bundled(case: MilkRunCase) -> Iterator[list[ShipmentPart]]:
    lanes: dict[tuple[str, str], list[ShipmentPart]] = defaultdict(list)
    for shipment in case.shipments.values():
        lanes[shipment.origin, shipment.destination] += pieces_of(case, shipment)
    for lane, pieces in lanes.items():
        is_once = any(case.sites[place].max_visits == 1 for place in lane)
        most = math.inf if is_once else _SHARE if len(case.shipments) > _UNBUNDLED else -1
        shares = {piece: share_of(case, piece) for piece in pieces}
        groups = list[list[ShipmentPart]]()
        for piece in sorted(pieces, key=lambda piece: (piece.shipment.windows[0][0] or 0, -shares[piece])):
            roomy = (group for group in groups[-4:] if sum(map(shares.__getitem__, [*group, piece])) <= most)
            if (group := next((group for group in roomy if is_once or _keeps_windows([*group, piece])), None)) is None:
                groups.append(group := [])
            group.append(piece)
        yield from groups


def through_hubs(case: MilkRunCase, bundle: Bundle) -> Iterator[tuple[Bundle, Bundle]]:
    """The legs of a small bundle by the hub nearest its way, with an early and a late time for changing trucks."""

    def detour(hub: str) -> float:
        return case.way(bundle.origin, hub)[0] + case.way(hub, bundle.destination)[0]

    hubs = [
        name for name, site in case.sites.items() if site.is_hub and name not in bundle[1:3] and detour(name) < math.inf
    ]
    if not hubs or sum(share_of(case, piece) for piece in bundle.pieces) > _SHARE / 2:
        return
    hub = min(hubs, key=detour)
    (pick, drop) = bundle.windows
    on = bundle.times(False)[-1]
    off = bundle.times(True)[-1]
    first = (
        max(pick[0], min(model.opens for model in case.models))
        + on
        + case.sites[bundle.origin].handling
        + case.way(bundle.origin, hub)[0]
        + off
    )
    last = (
        min(drop[1], max(m.closes or case.network.horizon[1] for m in case.models))
        - case.way(hub, bundle.destination)[0]
        - case.sites[hub].handling
        - on
    )
    last = min(last, first + _LONGEST_STAY)
    for change in {math.ceil((first + share * (last - first)) / 1800) * 1800 for share in (0.4, 0.75)}:
        if first <= change <= last:
            yield (
                bundle._replace(destination=hub, windows=(pick, (0, change - off))),
                bundle._replace(origin=hub, windows=((change, math.inf), drop)),
            )

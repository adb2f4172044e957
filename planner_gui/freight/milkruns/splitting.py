"""How much of a shipment a truck holds, and the parts into which a larger shipment is split."""

import math
from typing import NamedTuple

from planner_gui.freight.milkruns.model import TOLERANCE, Bin, MilkRunCase, MilkRunShipment, TruckModel, times_it_fits

MOST_PARTS = 200  # a shipment that needs more is not split, and so is left out
FIRST_PART = "1"  # parts are numbered from this
_MOST_STACKS_OF_A_PART = 400  # fewer than the packer has room for
_AMOUNT_DECIMALS = 9  # the amount of the last part is rounded to so many
_AMOUNT_TOLERANCE = 1e-9  # a rest of this size makes no further part


class ShipmentPart(NamedTuple):
    """A whole shipment, or as much of one as goes on one truck."""

    shipment: MilkRunShipment
    name: str | None  # None for the whole
    amount: float

    @property
    def weight(self) -> float:
        return self.shipment.weight_of(self.amount)


def stacks_in_rows(bin_type: Bin, model: TruckModel) -> int:
    """How many stacks the floor holds if all stand the same way."""
    length = model.length or 0
    width = model.width or 0
    straight = times_it_fits(bin_type.length, length) * times_it_fits(bin_type.width, width)
    if not bin_type.may_turn:
        return straight
    turned = times_it_fits(bin_type.width, length) * times_it_fits(bin_type.length, width)
    return max(straight, turned)


def models_for(case: MilkRunCase, shipment: MilkRunShipment) -> list[TruckModel]:
    """The models of which there are any trucks, and that both its sites admit."""
    supplier = case.sites[shipment.origin]
    warehouse = case.sites[shipment.destination]
    return [
        model for model in case.models if model.available != 0 and supplier.admits(model) and warehouse.admits(model)
    ]


def truckload_of(shipment: MilkRunShipment, model: TruckModel) -> float:
    """The largest amount of the shipment that one truck holds."""
    by_weight = shipment.amount * model.payload / shipment.weight if shipment.weight else math.inf
    if shipment.bin is None:
        return by_weight
    stacks = min(stacks_in_rows(shipment.bin, model), _MOST_STACKS_OF_A_PART)
    by_floor = stacks * shipment.bin.per_stack(model.height)
    return int(min(by_weight + TOLERANCE, by_floor))


def truck_share_of(case: MilkRunCase, part: ShipmentPart) -> float:
    """The share that it takes of the largest truck that it can use, by floor or by weight. Infinite with no truck."""
    shares = (max(_floor_share(part, model), part.weight / model.payload) for model in models_for(case, part.shipment))
    return min(shares, default=math.inf)


def _floor_share(part: ShipmentPart, model: TruckModel) -> float:
    bin_type = part.shipment.bin
    if not (bin_type and model.length and model.width):
        return 0.0
    stacks = math.ceil(part.amount / max(1, bin_type.per_stack(model.height)))
    return stacks * bin_type.length * bin_type.width / (model.length * model.width)


def parts_of(case: MilkRunCase, shipment: MilkRunShipment) -> list[ShipmentPart]:
    """Full truckloads and a rest, for the largest truck that has time for it, or else for the largest of all."""
    models = models_for(case, shipment)
    in_time = [model for model in models if _has_time(case, shipment, model)]
    truckload = max((truckload_of(shipment, model) for model in in_time or models), default=0)
    fits_one_truck = shipment.amount <= truckload + _AMOUNT_TOLERANCE
    if not truckload or fits_one_truck or shipment.amount / truckload > MOST_PARTS:
        return [ShipmentPart(shipment, None, shipment.amount)]

    num_full = math.ceil(shipment.amount / truckload - _AMOUNT_TOLERANCE) - 1
    rest = round(shipment.amount - num_full * truckload, _AMOUNT_DECIMALS)
    amounts = [truckload] * num_full + [rest]
    return [ShipmentPart(shipment, str(number), amount) for number, amount in enumerate(amounts, int(FIRST_PART))]


def _has_time(case: MilkRunCase, shipment: MilkRunShipment, model: TruckModel) -> bool:
    """Whether a truck could keep the windows and its own hours, if loading and unloading took no time."""
    clock = float(model.opens)
    place = model.yard
    for site, window in ((shipment.origin, shipment.pickup), (shipment.destination, shipment.delivery)):
        clock = max(clock + case.travel_time(place, site), window.opens or 0)
        if window.closes is not None and clock > window.closes + TOLERANCE:
            return False
        clock += case.sites[site].handling
        place = site
    return clock + case.travel_time(place, model.yard) <= case.latest_return(model) + TOLERANCE

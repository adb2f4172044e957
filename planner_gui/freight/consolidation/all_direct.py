"""What it would cost to send every shipment direct on its ready day. A plan's saving is measured against that."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from planner_gui.freight.consolidation.model import KG_TOLERANCE, ConsolidationCase, FactoryShipment

_LATEST_TRIED = 10  # of a customer's movements on one day, for a further shipment to join; more would be slow


class DirectMovement(NamedTuple):
    """Shipments of one factory, customer and ready day, on one truck or one waybill."""

    price: float
    shipments: list[FactoryShipment]


def all_direct(case: ConsolidationCase) -> list[DirectMovement]:
    """Each shipment that can go direct, with others of its customer where that saves. The heaviest are placed first."""
    groups: dict[tuple[str, str, int], list[DirectMovement]] = defaultdict(list)
    for shipment in sorted(case.shipments.values(), key=lambda shipment: -shipment.kg):
        price_alone = _direct_price(case, [shipment])
        if price_alone is None:
            continue
        movements = groups[shipment.factory, shipment.customer, shipment.ready]
        for index in range(max(0, len(movements) - _LATEST_TRIED), len(movements)):
            together = [*movements[index].shipments, shipment]
            price = _direct_price(case, together)
            if price is not None and price < movements[index].price + price_alone:
                movements[index] = DirectMovement(price, together)
                break
        else:
            movements.append(DirectMovement(price_alone, [shipment]))
    return [movement for movements in groups.values() for movement in movements]


def _direct_price(case: ConsolidationCase, shipments: Sequence[FactoryShipment]) -> float | None:
    """The cheaper of one truck and one waybill for them all, of those that come in time."""
    first = shipments[0]
    kg = sum(shipment.kg for shipment in shipments)
    prices = []
    rate = case.rate_to(first.factory, first)
    if rate and kg <= case.truck_kg + KG_TOLERANCE and _come_in_time(shipments, rate.days):
        prices.append(rate.price)
    tariff = case.tariffs.get((first.factory, first.zone))
    if tariff and _come_in_time(shipments, tariff.days):
        price = tariff.price(kg)
        if price is not None:
            prices.append(price)
    return min(prices, default=None)


def _come_in_time(shipments: Sequence[FactoryShipment], days: int) -> bool:
    return all(shipment.due is None or shipment.ready + days <= shipment.due for shipment in shipments)

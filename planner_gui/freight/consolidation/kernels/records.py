"""The arrays that the kernels of consolidation work on. Shipments, paths and services are indexes.

A service, as in service network design, is the trucks of one lane on one day, or the waybills that some shipments can
share. Its members are the shipments that have a path over it, and a service with one of its members is a pair.
"""

from typing import NamedTuple

from planner_gui.solver.kernels.jit import jit_inline
from planner_gui.solver.kernels.records import FLOAT, INFEASIBLE, INT, Array, record

KG_TOLERANCE = 1e-6  # the model's; it stands here too, since only an edit in this folder makes the kernels compile anew

# The legs of a path, any of which it may lack.
FIRST_TRUCK = 0
SECOND_TRUCK = 1
WAYBILL = 2
NUM_TRUCK_LEGS = 2
NUM_LEGS = 3

# The entries of `LoadingState.totals`.
COST = 0
NUM_TRUCKS = 1
SLACK = 2  # what the trucks' free room is worth
NUM_TOTALS = 3

# Each tariff has two curves of price by weight: its own, and so much further on, one that bounds it from below.
LOWER_CURVE = 1
CURVES_PER_TARIFF = 2

PATH = record(
    handling=FLOAT,
    own_waybill=FLOAT,  # the price of a waybill for this shipment alone; 0 if a truck brings it to the customer
    shipment=INT,
    services=(INT, (NUM_LEGS,)),  # by leg, or NONE
    pairs=(INT, (NUM_LEGS,)),  # by leg: the pair of that service and the shipment
)

SERVICE = record(
    price=FLOAT,  # of one truck
    curve=INT,  # of the waybills' tariff; NONE for trucks
    # The range of its pairs, and also of its slots: it never needs more trucks or waybills than it has members.
    first=INT,
    end=INT,
)

# One truck or one waybill of a service.
SLOT = record(
    kg=FLOAT,
    num_shipments=INT,
    trucks=(INT, (NUM_TRUCK_LEGS,)),  # of a waybill: the slots of the trucks that its shipments came on
)

# How one shipment travels.
PLACEMENT = record(
    path=INT,  # or NONE
    slots=(INT, (NUM_LEGS,)),  # by leg
)


class ServiceData(NamedTuple):
    """The shipments, their paths and the services on those. No kernel changes it."""

    kg: Array  # by shipment
    first_path: Array  # by shipment, and one more for the end
    paths: Array  # PATH
    services: Array  # SERVICE
    members: Array  # the shipment of each pair
    points: Array  # [point, kg or price], of all curves
    first_point: Array  # by curve, and one more for the end
    capacity: float  # of a truck
    num_truck_services: int  # they come before those of waybills


class LoadingState(NamedTuple):
    """One thread's solution under ruin and recreate, with its scratch space."""

    placements: Array  # PLACEMENT, by shipment
    saved: Array  # the same, as they were before this step removed them
    slots: Array  # SLOT
    slots_reached: Array  # by service: none of its slots past so many is in use
    prepaid_trucks: Array  # by service: so many of its trucks count as paid for when a shipment is inserted
    queue: Array  # the shipments that wait to be inserted
    queue_keys: Array  # by which they are sorted
    rng: Array
    totals: Array
    slack_weight: Array  # one number: the share of the free room's worth that is taken off the cost


@jit_inline
def curve_price(data: ServiceData, curve: int, kg: float) -> float:
    """INFEASIBLE above the curve's last point."""
    points = data.points
    for point in range(data.first_point[curve] + 1, data.first_point[curve + 1]):
        heavy = points[point, 0]
        if kg <= heavy + KG_TOLERANCE:
            light = points[point - 1, 0]
            low_price = points[point - 1, 1]
            share = min(1.0, (kg - light) / (heavy - light))
            return low_price + (points[point, 1] - low_price) * share
    return INFEASIBLE

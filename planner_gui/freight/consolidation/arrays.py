"""Turns the paths of a case into the arrays that the kernels work on, and their solutions back into plans."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from planner_gui.freight.consolidation.kernels.lagrangian import Multipliers
from planner_gui.freight.consolidation.kernels.records import (
    CURVES_PER_TARIFF,
    FIRST_TRUCK,
    NUM_LEGS,
    NUM_TOTALS,
    NUM_TRUCK_LEGS,
    PATH,
    PLACEMENT,
    SERVICE,
    SLOT,
    WAYBILL,
    LoadingState,
    ServiceData,
)
from planner_gui.freight.consolidation.model import TariffPoint
from planner_gui.freight.consolidation.paths import Assignment, PathSet
from planner_gui.solver.kernels.records import FLOAT, INT, LONG, NONE


def lower_curve(points: Sequence[TariffPoint], heaviest: float) -> list[TariffPoint]:
    """The least that a weight can cost on any number of waybills: all of it at the best rate up to that weight."""
    curve = [points[0]]
    best_rate = math.inf
    for (light, low_price), (heavy, high_price) in pairwise(points):
        if high_price / heavy < best_rate:
            if best_rate < math.inf and low_price > best_rate * light:
                slope = (high_price - low_price) / (heavy - light)
                crossing = (low_price - slope * light) / (best_rate - slope)  # where the tariff falls below that rate
                if light < crossing < heavy:
                    curve.append((crossing, best_rate * crossing))
            best_rate = high_price / heavy
        curve.append((heavy, best_rate * heavy))
    limit, _ = points[-1]
    beyond = max(heaviest, limit) + 1
    return [*curve, (beyond, best_rate * beyond)]


def service_data(path_set: PathSet) -> ServiceData:
    case = path_set.case
    kg = np.array([shipment.kg for shipment in path_set.shipments], FLOAT)
    paths = np.zeros(len(path_set.paths), PATH)
    for name in ("shipment", "handling", "own_waybill"):
        paths[name] = [getattr(path, name) for path in path_set.paths]
    services_by_leg = _services_by_leg(path_set)
    paths["services"] = services_by_leg

    # Each pair gets a key that sorts by service, and then by shipment.
    stride = max(1, len(kg))
    has_leg = services_by_leg != NONE
    keys = services_by_leg * stride + paths["shipment"][:, None]
    pair_keys, pairs = np.unique(keys[has_leg], return_inverse=True)
    paths["pairs"][has_leg] = pairs
    service_of_pair, shipment_of_pair = np.divmod(pair_keys, stride)

    curves: list[Sequence[TariffPoint]] = []
    total_kg = kg.sum()
    for tariff in case.tariffs.values():
        curves += [tariff.points, lower_curve(tariff.points, total_kg)]
    return ServiceData(
        kg=kg,
        first_path=np.array(path_set.first_path, INT),
        paths=paths,
        services=_services(path_set, service_of_pair),
        members=shipment_of_pair.astype(INT),
        points=np.array([point for curve in curves for point in curve], FLOAT).reshape(-1, 2),
        first_point=np.cumsum([0, *map(len, curves)], dtype=INT),
        capacity=float(case.truck_kg),
        num_truck_services=len(path_set.truck_services),
    )


def _services_by_leg(path_set: PathSet) -> np.ndarray:
    """[path, leg]. The services of waybills are numbered on from those of trucks."""
    no_trucks = (NONE,) * NUM_TRUCK_LEGS
    rows = []
    for path in path_set.paths:
        trucks = path.truck_services + no_trucks
        rows.append((*trucks[:NUM_TRUCK_LEGS], path.waybill_service))
    services = np.array(rows, LONG).reshape(-1, NUM_LEGS)
    has_waybill = services[:, WAYBILL] != NONE
    services[has_waybill, WAYBILL] += len(path_set.truck_services)
    return services


def _services(path_set: PathSet, service_of_pair: np.ndarray) -> np.ndarray:
    num_truck_services = len(path_set.truck_services)
    services = np.zeros(num_truck_services + len(path_set.waybill_services), SERVICE)
    first_pair = np.searchsorted(service_of_pair, np.arange(len(services) + 1))
    services["first"] = first_pair[:-1]
    services["end"] = first_pair[1:]

    of_trucks = services[:num_truck_services]
    of_trucks["price"] = [service.price for service in path_set.truck_services]
    of_trucks["curve"] = NONE
    of_waybills = services[num_truck_services:]
    curves = {lane: CURVES_PER_TARIFF * index for index, lane in enumerate(path_set.case.tariffs)}
    of_waybills["curve"] = [curves[service.origin, service.zone] for service in path_set.waybill_services]
    return services


def _num_members(data: ServiceData) -> np.ndarray:
    return data.services["end"] - data.services["first"]


def first_multipliers(data: ServiceData) -> Multipliers:
    """To begin with, each shipment pays its share of a full truck, or a half of a waybill of its own."""
    num_pairs = len(data.members)
    kg = data.kg[data.members]
    value = np.repeat(data.services["price"], _num_members(data)) * kg / data.capacity
    with_waybill = data.paths[data.paths["services"][:, WAYBILL] != NONE]
    value[with_waybill["pairs"][:, WAYBILL]] = with_waybill["own_waybill"] / 2
    return Multipliers(
        value=value,
        subgradient=np.zeros(num_pairs),
        direction=np.zeros(num_pairs),
        per_kg=value / kg,
        kg=kg,
        order=np.arange(num_pairs, dtype=INT),
        in_trial=np.zeros(num_pairs, np.int8),
        in_best=np.zeros(num_pairs, np.int8),
        mean_trucks=np.zeros(len(data.services)),
    )


def promising_paths(data: ServiceData, multipliers: Multipliers, margin: float) -> np.ndarray:
    """The paths that need no truck, or at these multipliers cost at most `margin` times their shipment's cheapest."""
    paths = data.paths
    services = paths["services"]
    is_relaxed = (services != NONE) & ((services < data.num_truck_services) | (_num_members(data)[services] > 1))
    on_services = np.where(is_relaxed, multipliers.value[paths["pairs"]], 0.0).sum(axis=1)
    own_waybills = np.where(is_relaxed[:, WAYBILL], 0.0, paths["own_waybill"])
    costs = paths["handling"] + on_services + own_waybills
    least = np.full(len(data.kg), np.inf)
    np.minimum.at(least, paths["shipment"], costs)
    is_cheap = costs <= least[paths["shipment"]] * margin
    return np.flatnonzero(is_cheap | (services[:, FIRST_TRUCK] == NONE))


def with_only(data: ServiceData, kept_paths: np.ndarray) -> ServiceData:
    """The same services with fewer paths, which are numbered anew."""
    paths = data.paths[kept_paths]
    first_path = np.searchsorted(paths["shipment"], np.arange(len(data.kg) + 1)).astype(INT)
    return data._replace(paths=paths, first_path=first_path)


def empty_state(data: ServiceData, seed: int) -> LoadingState:
    num_shipments = len(data.kg)
    unplaced = np.zeros(num_shipments, PLACEMENT)
    unplaced["path"] = NONE
    return LoadingState(
        placements=unplaced,
        saved=unplaced.copy(),
        slots=np.zeros(len(data.members), SLOT),
        slots_reached=np.zeros(len(data.services), INT),
        prepaid_trucks=np.zeros(len(data.services), INT),
        queue=np.zeros(num_shipments, INT),
        queue_keys=np.zeros(num_shipments),
        rng=np.random.SeedSequence(abs(seed)).generate_state(1, np.uint64),
        totals=np.zeros(NUM_TOTALS),
        slack_weight=np.zeros(1),
    )


def plan_of(placements: np.ndarray) -> list[Assignment]:
    """The slots serve as the numbers of trucks and waybills."""
    return [
        Assignment(path, trucks=tuple(slots[:NUM_TRUCK_LEGS]), waybill=slots[WAYBILL])
        for path, slots in zip(placements["path"].tolist(), placements["slots"].tolist(), strict=True)
        if path != NONE
    ]

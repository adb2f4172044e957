"""The exact model, in PuLP.

It chooses columns, and counts the trucks of each service without saying what goes in which. The chosen columns are then
packed, and wherever they need more trucks than were counted, a cut is added and the model is solved again.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import pulp

from planner_gui.freight.consolidation.bin_packing import packed
from planner_gui.freight.consolidation.model import KG_TOLERANCE
from planner_gui.freight.consolidation.paths import Assignment, PathSet
from planner_gui.solver.budget import Budget
from planner_gui.solver.kernels.records import NONE
from planner_gui.solver.mip import MipSolver

_MOST_COLUMNS = 30_000  # with more, the exact model is not tried
_ROUNDING_PARTS = (1, 2, 3)  # each gives a service one more capacity row; see `_rounded_share`
_ROUNDING_TOLERANCE = 1e-7  # keeps a share that is just on a step from being rounded up
_HALF = 0.5  # by which the solver's nearly whole numbers are told apart


class PathColumn(NamedTuple):
    """One shipment on one path; or several that share a waybill, and so all their trucks."""

    paths: tuple[int, ...]
    shipments: tuple[int, ...]
    kg: float
    cost: float  # of the waybill and the handling


def columns_of(path_set: PathSet) -> list[PathColumn] | None:
    """None if they are too many."""
    if len(path_set.paths) > _MOST_COLUMNS:
        return None
    singles_by_service: dict[int, list[PathColumn]] = defaultdict(list)
    for index, path in enumerate(path_set.paths):
        single = PathColumn(
            paths=(index,),
            shipments=(path.shipment,),
            kg=path_set.shipments[path.shipment].kg,
            cost=path.handling + path.own_waybill,
        )
        singles_by_service[path.waybill_service].append(single)

    columns = singles_by_service.pop(NONE, [])
    for service, singles in singles_by_service.items():
        waybills = _possible_waybills(path_set, service, singles, most=_MOST_COLUMNS - len(columns))
        if waybills is None:
            return None
        columns += waybills
    return columns


def _possible_waybills(
    path_set: PathSet, service: int, singles: Sequence[PathColumn], most: int
) -> list[PathColumn] | None:
    """Every set of these shipments that is light enough for one waybill. None if they are more than `most`."""
    tariff = path_set.tariff_of(service)
    limit = tariff.limit
    if path_set.waybill_services[service].truck_services:
        limit = min(limit, path_set.case.truck_kg)
    waybills: list[PathColumn] = []
    for single in singles:
        with_room = [waybill for waybill in waybills if waybill.kg + single.kg <= limit + KG_TOLERANCE]
        for waybill in with_room:
            paths = waybill.paths + single.paths
            kg = waybill.kg + single.kg
            cost = (tariff.price(kg) or 0.0) + sum(path_set.paths[path].handling for path in paths)
            waybills.append(PathColumn(paths=paths, shipments=waybill.shipments + single.shipments, kg=kg, cost=cost))
        waybills.append(single)
        if len(waybills) > most:
            return None
    return waybills


def _rounded_share(share: float, parts: int) -> float:
    """A share of a truck in whole `parts`, such that those of one truck still add up to 1 at most.

    This is a dual feasible function, after Fekete and Schepers.
    """
    return max(0, math.ceil(share * (parts + 1) - _ROUNDING_TOLERANCE) - 1) / parts


class ExactModel:
    """A set partitioning of the shipments into columns, with a whole number of trucks for each truck service."""

    def __init__(self, path_set: PathSet, columns: Sequence[PathColumn]) -> None:
        self._path_set = path_set
        self._columns = columns
        self._capacity = path_set.case.truck_kg
        self._columns_on: dict[int, list[int]] = defaultdict(list)  # by truck service
        for index, column in enumerate(columns):
            for service in self._truck_services(column):
                self._columns_on[service].append(index)

        self._problem = pulp.LpProblem("consolidation")
        add_variable = self._problem.add_variable
        self._is_chosen = [add_variable(f"x{index}", 0, 1, pulp.LpInteger) for index in range(len(columns))]
        self._num_trucks = {
            service: add_variable(f"y{service}", 0, len(indexes), pulp.LpInteger)
            for service, indexes in self._columns_on.items()
        }
        self._add_objective()
        self._add_partition_rows()
        for service in self._columns_on:
            self._add_capacity_rows(service)

    def _truck_services(self, column: PathColumn) -> tuple[int, ...]:
        return self._path_set.paths[column.paths[0]].truck_services

    def _add_objective(self) -> None:
        terms = [(variable, column.cost) for variable, column in zip(self._is_chosen, self._columns, strict=True)]
        for service, variable in self._num_trucks.items():
            terms.append((variable, self._path_set.truck_services[service].price))
        self._problem += pulp.LpAffineExpression(terms)

    def _add_partition_rows(self) -> None:
        variables_by_shipment: dict[int, list[Any]] = defaultdict(list)
        for variable, column in zip(self._is_chosen, self._columns, strict=True):
            for shipment in column.shipments:
                variables_by_shipment[shipment].append(variable)
        for variables in variables_by_shipment.values():
            self._problem += pulp.lpSum(variables) == 1

    def _add_capacity_rows(self, service: int) -> None:
        """Any one shipment needs a truck. Where not all fit in one, their weights and rounded weights count too."""
        columns = {index: self._columns[index] for index in self._columns_on[service]}
        shipments = {shipment for column in columns.values() for shipment in column.shipments}
        for shipment in shipments:
            with_it = {index: 1.0 for index, column in columns.items() if shipment in column.shipments}
            self._require_trucks(service, with_it)
        if sum(self._path_set.shipments[shipment].kg for shipment in shipments) > self._capacity:
            shares = {index: column.kg / self._capacity for index, column in columns.items()}
            self._require_trucks(service, shares)
            for parts in _ROUNDING_PARTS:
                self._require_trucks(service, {index: _rounded_share(share, parts) for index, share in shares.items()})

    def _require_trucks(self, service: int, share_by_column: Mapping[int, float]) -> None:
        terms = [(self._is_chosen[index], share) for index, share in share_by_column.items() if share]
        if terms:
            self._problem += pulp.LpAffineExpression(terms) <= self._num_trucks[service]

    def solve(
        self, budget: Budget, best_plan: Callable[[], Sequence[Assignment]], gap: float
    ) -> Iterator[tuple[float, list[Assignment]]]:
        """A proven bound and a legal plan, for as long as the trucks that were counted turn out too few.

        The plan is empty where the solver found none.
        """
        has_new_cuts = True
        while has_new_cuts and not budget.is_over():
            solver = MipSolver(budget, 1.0, gap, self._values_of(best_plan()))
            self._problem.solve(solver)
            chosen = set()
            if solver.found:
                chosen = {index for index, variable in enumerate(self._is_chosen) if variable.varValue > _HALF}
            trucks, has_new_cuts = self._pack_and_cut(chosen)
            plan = []
            for index in sorted(chosen):
                column = self._columns[index]
                its_trucks = tuple(trucks[index, service] for service in self._truck_services(column))
                plan += [Assignment(path, its_trucks, waybill=index) for path in column.paths]
            yield solver.bound, plan

    def _values_of(self, plan: Sequence[Assignment]) -> dict[str, float]:
        """The plan as a start for the solver: the variables that are not 0, by name."""
        paths_by_column = defaultdict(list)
        trucks_by_service = defaultdict(set)
        for assignment in sorted(plan):
            path = self._path_set.paths[assignment.path]
            number = assignment.path if path.waybill_service == NONE else assignment.waybill
            paths_by_column[path.waybill_service, number].append(assignment.path)
            for service, truck in zip(path.truck_services, assignment.trucks, strict=False):
                trucks_by_service[service].add(truck)

        used = {tuple(paths) for paths in paths_by_column.values()}
        values = {}
        for variable, column in zip(self._is_chosen, self._columns, strict=True):
            if column.paths in used:
                values[variable.name] = 1.0
        for service, trucks in trucks_by_service.items():
            values[self._num_trucks[service].name] = len(trucks)
        return values

    def _pack_and_cut(self, chosen: set[int]) -> tuple[dict[tuple[int, int], int], bool]:
        """The truck of each chosen column, by column and service; and whether any service needed a cut."""
        trucks = {}
        has_new_cuts = False
        for service, indexes in self._columns_on.items():
            aboard = [index for index in indexes if index in chosen]
            if not aboard:
                continue
            columns = [self._columns[index] for index in aboard]
            packing = packed([column.kg for column in columns], self._capacity)
            for index, truck in zip(aboard, packing.trucks, strict=True):
                trucks[index, service] = truck
            if packing.is_optimal and packing.num_trucks > self._num_trucks[service].varValue + _HALF:
                has_new_cuts = True
                self._add_cuts(self._fewest_that_need(columns, packing.num_trucks), packing.num_trucks)
        return trucks, has_new_cuts

    def _fewest_that_need(self, columns: list[PathColumn], num_trucks: int) -> list[PathColumn]:
        """Leaves out, from the lightest up, each column without which the rest still need so many trucks."""
        for column in sorted(columns, key=lambda column: column.kg):
            rest = [other for other in columns if other is not column]
            if not rest:
                continue
            packing = packed([other.kg for other in rest], self._capacity)
            if packing.is_optimal and packing.num_trucks == num_trucks:
                columns = rest
        return columns

    def _add_cuts(self, columns: Sequence[PathColumn], num_trucks: int) -> None:
        """Wherever these columns meet they take so many trucks, and each that stays away frees one at most."""
        for service in self._columns_on:
            variables_by_column = [self._variables_with(column.shipments, service) for column in columns]
            if all(variables_by_column):
                num_present = pulp.lpSum(variable for variables in variables_by_column for variable in variables)
                self._problem += num_present + num_trucks - len(columns) <= self._num_trucks[service]

    def _variables_with(self, shipments: Sequence[int], service: int) -> list[Any]:
        """Those of the service's columns that hold all these shipments."""
        wanted = set(shipments)
        indexes = self._columns_on[service]
        return [self._is_chosen[index] for index in indexes if wanted.issubset(self._columns[index].shipments)]

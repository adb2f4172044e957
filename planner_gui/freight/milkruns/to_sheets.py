"""Timed routes as the rows of Stops and Stowage."""

import datetime as dt
from collections.abc import Iterator

from planner_gui.files.new_workbook import NamedCells, OutputSheet, identifier
from planner_gui.freight.milkruns import sheets
from planner_gui.freight.milkruns.bundles import with_offsets
from planner_gui.freight.milkruns.problem import MilkRunInstance
from planner_gui.solver.docks.occupancy import Rows, RowsByRoute
from planner_gui.solver.kernels import floor_packing, floor_placement
from planner_gui.solver.kernels.events import is_drop, load_of
from planner_gui.solver.kernels.records import STACK_LENGTH, new_scratch
from planner_gui.solver.solution import Route, pack


def plan_sheets(instance: MilkRunInstance, timed: RowsByRoute) -> list[OutputSheet]:
    """Stops and Stowage. The trucks are numbered in the order of their first stops."""
    stops: list[NamedCells] = []
    stowage: list[NamedCells] = []
    in_order = sorted(timed, key=lambda route: (timed[route][0].start, route))
    for number, route in enumerate(in_order, 1):
        stops += stop_rows(instance, str(number), route, timed[route])
        stowage += stowage_rows(instance, str(number), route)
    return [OutputSheet.of(sheets.STOPS, stops), OutputSheet.of(sheets.STOWAGE, stowage)]


def stop_rows(instance: MilkRunInstance, truck: str, route: Route, turns: Rows) -> Iterator[NamedCells]:
    """Starts are written only where there are doors to share, so that elsewhere they follow an edit."""
    model = instance.case.models[route.depot]
    for event, turn in zip(route.events, turns, strict=True):
        unloads = is_drop(event)
        for part, offset in with_offsets(instance.loads[load_of(event)].parts, unloads):
            yield {
                "truckID": identifier(truck),
                "modelID": identifier(model.id),
                "yard": identifier(model.yard),
                "action": sheets.UNLOAD if unloads else sheets.LOAD,
                "shipID": identifier(part.shipment.id),
                "locID": identifier(turn.origin),
                "part": identifier(part.name),
                "amount": part.amount if part.name else None,
                "start": dt.timedelta(seconds=turn.start + offset) if instance.network.docked else None,
            }


def stowage_rows(instance: MilkRunInstance, truck: str, route: Route) -> Iterator[NamedCells]:
    """Packs each trip once more, since the search remembers only that it fits."""
    if not instance.has_bins:
        return
    model = instance.case.models[route.depot]
    scratch = new_scratch(0)
    work = scratch.work
    for first, end in _trips(route):
        floor_packing.floor_plan(instance.data, pack([route]), first, end, scratch)
        bundles = [instance.loads[load_of(event)] for event in route.events[first:end] if not is_drop(event)]
        stacks = [stack for bundle in bundles for stack in bundle.stacks_on(model)]
        for index, stack in enumerate(stacks):
            unturned_length = instance.data.stacks[work[floor_placement.SOURCE, index], STACK_LENGTH]
            is_turned = work[floor_placement.LENGTH, index] != unturned_length
            yield {
                "truckID": identifier(truck),
                "shipID": identifier(stack.part.shipment.id),
                "part": identifier(stack.part.name),
                "bins": stack.bins,
                "fromCab": int(work[floor_placement.X, index]) / instance.size_scale,
                "fromLeft": int(work[floor_placement.Y, index]) / instance.size_scale,
                "turned": "Y" if is_turned else None,
            }


def _trips(route: Route) -> Iterator[tuple[int, int]]:
    """The position of each trip's first event, and of the one after its last. A trip ends when the truck is empty."""
    first = 0
    aboard = 0
    for end, event in enumerate(route.events, 1):
        aboard += -1 if is_drop(event) else 1
        if aboard == 0:
            yield first, end
            first = end

"""Checks the floor plans by playing each stop through, column by column. It shares no code with the packer."""

from collections.abc import Iterator, Sequence
from itertools import combinations, groupby
from typing import NamedTuple

from planner_gui.checker.findings import Finding
from planner_gui.freight.milkruns.model import HAIR, MilkRunCase, MilkRunStop, Stack, TruckModel
from planner_gui.model.wording import counted, say


class Floor(NamedTuple):
    """Loading, or unloading, at one stop."""

    stops: Sequence[MilkRunStop]
    staying: Sequence[Stack]
    moves: Sequence[tuple[Stack, str | None]]  # in the forklift's order, each with its side; None if it is blocked


def _shares(start: float, length: float, other: float, other_length: float) -> bool:
    return start < other + other_length - HAIR and other < start + length - HAIR


def _blocks(other: Stack, column: Stack, side: str) -> bool:
    if side == "rear":
        return other.x > column.x and _shares(column.y, column.width, other.y, other.width)
    is_beside = other.y < column.y if side == "left" else other.y > column.y
    return is_beside and _shares(column.x, column.length, other.x, other.length)


def _slid_out(
    moving: Sequence[Stack], staying: Sequence[Stack], sides: Sequence[str]
) -> list[tuple[Stack, str | None]]:
    """To take one out never hinders another, so any that is free may go next."""
    left = sorted(moving, key=lambda column: (-column.x, column.y))
    gone = list[tuple[Stack, str | None]]()
    while left:
        free = (
            (column, side)
            for side in sides
            for column in left
            if not any(_blocks(other, column, side) for other in (*left, *staying))
        )
        gone.append(next(free, (left[0], None)))
        left.remove(gone[-1][0])
    return gone


def floors_of(model: TruckModel, stops: Sequence[MilkRunStop], columns: Sequence[Stack]) -> list[Floor]:
    floors = []
    aboard = list[Stack]()
    for (_, unloads), group in groupby(stops, lambda stop: (stop.place, stop.unloads)):
        here = list(group)
        pieces = {stop.piece for stop in here}
        staying = [column for column in aboard if column.piece not in pieces]
        moving = [column for column in (aboard if unloads else columns) if column.piece in pieces]
        floors.append(Floor(here, staying, _slid_out(moving, staying, model.sides)[:: 1 if unloads else -1]))
        aboard = staying + moving * (not unloads)
    return floors


def floor_findings(case: MilkRunCase, truck: str, floors: Sequence[Floor]) -> Iterator[Finding]:
    def fault(rule: str, stop: MilkRunStop, template: str, *values: object) -> Finding:
        return Finding(rule, say("On truck {}, " + template, truck, *values), truck, stop.row, load=stop.shipment.id)

    model = case.trucks[truck]
    sheet = case.sheets.get("Stowage", "Stowage")
    for floor in floors:
        place = case.network.place_name(floor.stops[0].place)
        stop_of = {stop.piece: stop for stop in floor.stops}
        moved = [column for column, _ in floor.moves]
        overlapping = set[Stack]()
        for stop in () if floor.stops[0].unloads else (stop for stop in floor.stops if stop.shipment.bin):
            if (bins := sum(column.bins for column in moved if column.piece == stop.piece)) != stop.amount:
                template = "the columns of shipment {} hold {}, and it has {}."
                yield fault("stow.bins", stop, template, stop.shipment.id, counted(bins, "bin"), f"{stop.amount:g}")
        for column in () if floor.stops[0].unloads else moved:
            for rule, why in _misfits(case, model, column):
                values = column.piece[0], sheet, column.row, why
                yield fault(rule, stop_of[column.piece], "the column of shipment {} in {} row {} {}.", *values)
        for one, other in (*combinations(moved, 2), *((one, other) for one in moved for other in floor.staying)):
            if _shares(one.x, one.length, other.x, other.length) and _shares(one.y, one.width, other.y, other.width):
                overlapping.add(one)
                if not floor.stops[0].unloads:
                    template = "columns of shipments {} and {} share floor from {} on ({} rows {} and {})."
                    values = one.piece[0], other.piece[0], place, sheet, one.row, other.row  # type: ignore[assignment]
                    yield fault("stow.overlap", stop_of[one.piece], template, *values)
        blocked = {column.piece: column for column, side in floor.moves if side is None and not overlapping}
        for piece, column in blocked.items():
            way = "off" if floor.stops[0].unloads else "on"
            template = "a column of shipment {} cannot slide {} at {} ({} row {})."
            yield fault("stow.blocked", stop_of[piece], template, piece[0], way, place, sheet, column.row)


def _misfits(case: MilkRunCase, model: TruckModel, column: Stack) -> Iterator[tuple[str, str]]:
    kind = case.shipments[column.piece[0]].bin
    if kind and column.bins > (most := kind.a_column(model.height)):
        yield "stow.stack", f"has {counted(column.bins, 'bin')}, and may have {most}"
    if kind and column.turned and not kind.may_turn:
        yield "stow.stack", "is turned, and may not be"
    if column.x + column.length > (model.length or 0) + HAIR or column.y + column.width > (model.width or 0) + HAIR:
        yield "stow.outside", "is not within the floor"

"""Checks the floor plans by playing each visit through, stack by stack. It shares no code with the packer."""

from collections.abc import Iterator, Sequence
from itertools import chain, combinations, groupby, product
from typing import NamedTuple

from planner_gui.checker.findings import Finding
from planner_gui.freight.milkruns.model import LEFT, REAR, TOLERANCE, MilkRunCase, MilkRunStop, Stack, TruckModel
from planner_gui.model.wording import counted, say


class StackMove(NamedTuple):
    """A stack that the forklift slides on or off."""

    stack: Stack
    side: str | None  # None if every way is blocked


class FloorAtVisit(NamedTuple):
    """A truck's floor during the loading, or the unloading, of one visit."""

    stops: Sequence[MilkRunStop]
    staying: Sequence[Stack]
    moves: Sequence[StackMove]  # in the forklift's order

    @property
    def unloads(self) -> bool:
        return self.stops[0].unloads

    @property
    def place(self) -> str:
        return self.stops[0].place

    @property
    def moving(self) -> list[Stack]:
        return [move.stack for move in self.moves]


def floors_of(model: TruckModel, stops: Sequence[MilkRunStop], stacks: Sequence[Stack]) -> list[FloorAtVisit]:
    """The floors of one truck, in order, from all its stops and stacks."""
    floors = []
    aboard: list[Stack] = []
    for (_, unloads), group in groupby(stops, lambda stop: (stop.place, stop.unloads)):
        stops_here = list(group)
        parts = {stop.part_id for stop in stops_here}
        staying = [stack for stack in aboard if stack.part_id not in parts]
        if unloads:
            moving = [stack for stack in aboard if stack.part_id in parts]
            moves = _unloading_order(moving, staying, model.sides)
            aboard = staying
        else:
            moving = [stack for stack in stacks if stack.part_id in parts]
            moves = _unloading_order(moving, staying, model.sides)[::-1]  # to load is to unload backwards
            aboard = staying + moving
        floors.append(FloorAtVisit(stops_here, staying, moves))
    return floors


def _unloading_order(moving: Sequence[Stack], staying: Sequence[Stack], sides: Sequence[str]) -> list[StackMove]:
    """To take one stack out never hinders another, so any that is free may go next."""
    remaining = sorted(moving, key=lambda stack: (-stack.x, stack.y))
    moves = []
    while remaining:
        move = _next_move(remaining, staying, sides)
        moves.append(move)
        remaining.remove(move.stack)
    return moves


def _next_move(remaining: Sequence[Stack], staying: Sequence[Stack], sides: Sequence[str]) -> StackMove:
    """The first of the remaining stacks that can slide out; or else the first of all, as blocked."""
    aboard = (*remaining, *staying)
    for side in sides:
        for stack in remaining:
            if not any(_blocks(other, stack, side) for other in aboard):
                return StackMove(stack, side)
    return StackMove(remaining[0], None)


def _blocks(other: Stack, stack: Stack, side: str) -> bool:
    """Whether the other stands between the stack and this side."""
    if side == REAR:
        return other.x > stack.x and _overlap_across(stack, other)
    is_nearer_side = other.y < stack.y if side == LEFT else other.y > stack.y
    return is_nearer_side and _overlap_along(stack, other)


def _overlap_along(one: Stack, other: Stack) -> bool:
    """Whether they share some of the truck's length."""
    return one.x < other.x + other.length - TOLERANCE and other.x < one.x + one.length - TOLERANCE


def _overlap_across(one: Stack, other: Stack) -> bool:
    """Whether they share some of the truck's width."""
    return one.y < other.y + other.width - TOLERANCE and other.y < one.y + one.width - TOLERANCE


def stray_stack_findings(case: MilkRunCase) -> Iterator[Finding]:
    """For the rows of Stowage that belong to no stop."""
    loaded = {(stop.truck, stop.part_id) for stop in case.all_stops() if not stop.unloads}
    for stack in case.stacks:
        if (stack.truck, stack.part_id) not in loaded:
            template = "Truck {} has a column of shipment {}, which it does not load."
            sentence = say(template, stack.truck, stack.part_id.shipment)
            yield Finding("stow.bins", sentence, driver=None, row=stack.row, sheet=case.sheet_names.get("Stowage"))


def floor_findings(case: MilkRunCase, truck: str, floors: Sequence[FloorAtVisit]) -> Iterator[Finding]:
    for floor in floors:
        yield from _FloorCheck(case, truck, floor).findings()


class _FloorCheck:
    """The rules of stowage, for one floor. What is wrong with a stack's place is told once, where it is loaded."""

    def __init__(self, case: MilkRunCase, truck: str, floor: FloorAtVisit) -> None:
        self.case = case
        self.truck = truck
        self.floor = floor
        self.moving = floor.moving
        self.place = case.network.place_name(floor.place)
        self.sheet = case.sheet_names.get("Stowage", "Stowage")
        self.stop_of = {stop.part_id: stop for stop in floor.stops}

    def findings(self) -> Iterator[Finding]:
        pairs = chain(combinations(self.moving, 2), product(self.moving, self.floor.staying))
        overlaps = [(one, other) for one, other in pairs if _overlap_along(one, other) and _overlap_across(one, other)]
        if not self.floor.unloads:
            yield from self._miscounts()
            yield from self._misfits()
            for one, other in overlaps:
                yield self._overlap(one, other)
        if not overlaps:  # stacks that overlap would block each other too
            yield from self._blocked()

    def _finding(self, rule: str, stop: MilkRunStop, template: str, *values: object) -> Finding:
        sentence = say("On truck {}, " + template, self.truck, *values)
        return Finding(rule, sentence, driver=self.truck, row=stop.row, load=stop.shipment.id)

    def _miscounts(self) -> Iterator[Finding]:
        for stop in self.floor.stops:
            if stop.shipment.bin is None:
                continue
            bins = sum(stack.bins for stack in self.moving if stack.part_id == stop.part_id)
            if bins != stop.amount:
                template = "the columns of shipment {} hold {}, and it has {}."
                stowed = counted(bins, "bin")
                yield self._finding("stow.bins", stop, template, stop.shipment.id, stowed, f"{stop.amount:g}")

    def _misfits(self) -> Iterator[Finding]:
        model = self.case.trucks[self.truck]
        for stack in self.moving:
            bin_type = self.case.shipments[stack.part_id.shipment].bin
            if bin_type:
                most = bin_type.per_stack(model.height)
                if stack.bins > most:
                    yield self._misfit("stow.stack", stack, f"has {counted(stack.bins, 'bin')}, and may have {most}")
                if stack.turned and not bin_type.may_turn:
                    yield self._misfit("stow.stack", stack, "is turned, and may not be")
            is_past_rear = stack.x + stack.length > (model.length or 0) + TOLERANCE
            is_past_side = stack.y + stack.width > (model.width or 0) + TOLERANCE
            if is_past_rear or is_past_side:
                yield self._misfit("stow.outside", stack, "is not within the floor")

    def _misfit(self, rule: str, stack: Stack, fault: str) -> Finding:
        stop = self.stop_of[stack.part_id]
        template = "the column of shipment {} in {} row {} {}."
        return self._finding(rule, stop, template, stop.shipment.id, self.sheet, stack.row, fault)

    def _overlap(self, one: Stack, other: Stack) -> Finding:
        return self._finding(
            "stow.overlap",
            self.stop_of[one.part_id],
            "columns of shipments {} and {} share floor from {} on ({} rows {} and {}).",
            one.part_id.shipment,
            other.part_id.shipment,
            self.place,
            self.sheet,
            one.row,
            other.row,
        )

    def _blocked(self) -> Iterator[Finding]:
        """One finding for each part that has a blocked stack."""
        blocked = {stack.part_id: stack for stack, side in self.floor.moves if side is None}
        way = "off" if self.floor.unloads else "on"
        template = "a column of shipment {} cannot slide {} at {} ({} row {})."
        for part_id, stack in blocked.items():
            stop = self.stop_of[part_id]
            yield self._finding(
                "stow.blocked", stop, template, part_id.shipment, way, self.place, self.sheet, stack.row
            )

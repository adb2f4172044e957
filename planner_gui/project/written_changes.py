"""The changes of a scenario, read from `CHANGE[:ITEM][=VALUE]` as docs/commands.md describes it."""

import re
from typing import NamedTuple

from planner_gui.files.drivers.scenario_sheets import kind_named, value_of
from planner_gui.files.values import cell_values
from planner_gui.freight.consolidation.changes import FreightChange
from planner_gui.model.amendment_kinds import KINDS
from planner_gui.model.clock import Unit
from planner_gui.model.network import Network
from planner_gui.model.problems import InputError, Problem
from planner_gui.model.scenario import Amendment

_PATTERN = re.compile(r"([^:=]+)(?::([^=]*))?(?:=(.*))?", re.DOTALL)
_LOAD_CELLS = 5  # of an added load; its yard time may follow


class _Written(NamedTuple):
    """The three parts of the text. A blank item or value is None."""

    change: str
    item: str | None
    value: str | None


def _split(text: str) -> _Written:
    match = _PATTERN.fullmatch(text)
    if match is None:
        return _Written(text, None, None)
    change, item, value = match.groups(default="")
    return _Written(change, item.strip() or None, value.strip() or None)


def freight_change(text: str) -> FreightChange:
    written = _split(text)
    return FreightChange(written.change.strip(), written.item, written.value)


def amendment_of(text: str, network: Network) -> Amendment:
    """A change to drivers' data. Raises InputError."""
    written = _split(text)
    unit = network.settings.unit
    try:
        change = kind_named(written.change)
        if change == "addLoad":
            return _added_load(written.item, written.value or "", unit)
        return _amendment(change, written.item, written.value, unit)
    except ValueError as error:
        raise InputError([Problem(f"{text}: {error}.")]) from None


def _added_load(load: str | None, value: str, unit: Unit) -> Amendment:
    """Raises ValueError."""
    cells = [cell.strip() for cell in value.split(",")]
    if len(cells) not in (_LOAD_CELLS, _LOAD_CELLS + 1):
        raise ValueError("write it as addLoad:ID=ptA,ptB,eavl,larr,trlrTypeID")
    origin, destination, eavl, larr, trailer, *yard_time = cells
    return Amendment(
        change="addLoad",
        item=load,
        origin=origin,
        destination=destination,
        eavl=cell_values.time(eavl, unit),
        larr=cell_values.time(larr, unit),
        trailer=trailer,
        value=cell_values.time(yard_time[0], unit) if yard_time else None,
    )


def _amendment(change: str, item: str | None, value: str | None, unit: Unit) -> Amendment:
    """For some changes the item is a road, and for some the value is a trailer type. Raises ValueError."""
    kind = KINDS[change]
    trailer = None
    if kind.reads("trailer"):
        trailer = value
        value = None
    has_stray_item = item and not (kind.reads("item") or kind.reads("origin"))
    has_stray_value = value and not kind.reads("value")
    if has_stray_item or has_stray_value:
        stray = "item" if item and not kind.reads("item") else "value"
        raise ValueError(f"{change} takes no {stray}")
    number = None if value is None else value_of(change, value, unit)
    if item and kind.reads("origin"):
        origin, _, destination = item.partition(",")
        return Amendment(
            change, value=number, origin=origin.strip(), destination=destination.strip() or None, trailer=trailer
        )
    return Amendment(change, item, number, trailer=trailer)

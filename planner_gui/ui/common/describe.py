"""A row, a day or a load in a few lines, for tooltips, the status bar and screen readers."""

from planner_gui.checker.days import CheckedDay
from planner_gui.checker.verdict import Verdict
from planner_gui.model.clock import TimeStyle
from planner_gui.model.network import Load, Network
from planner_gui.model.schedule import ACTIVITY_NAMES, ROAD, Activity
from planner_gui.reports.bars import FREIGHT_NAMES


def describe_load(load: Load, network: Network, style: TimeStyle) -> list[str]:
    route = network.place_name(load.origin)
    if load.hauled:
        route += f" → {network.place_name(load.destination)}"
    return [f"Load {load.id}: {route}", f"Available {style.moment(load.eavl)}, due {style.moment(load.larr)}"]


def describe_day(day: CheckedDay, network: Network, style: TimeStyle) -> list[str]:
    return [
        f"{network.settings.actor.title()} {day.day.driver} {day.day.name or ''}",
        f"{style.moment(day.start)} to {style.moment(day.end)}",
    ]


def describe_row(driver: str, row: Activity, verdict: Verdict, style: TimeStyle) -> list[str]:
    network = verdict.network
    actor = network.settings.actor
    activity_names = ACTIVITY_NAMES if actor == "driver" else FREIGHT_NAMES
    lines = [
        f"{actor.title()} {driver}: {activity_names[row.code]}",
        _where(row, network),
        f"{style.moment(row.start)} to {style.moment(row.end)} ({style.length(abs(row.end - row.start))})",
    ]
    if row.fills_a_gap:
        lines.append("Inferred: the sheet does not list it")
    if load := network.loads.get(row.load or ""):
        lines += describe_load(load, network, style)
        lines += _describe_relays(load, verdict, style)
        if load.id in verdict.pins.loads:
            lines.append("Pinned to its driver")
    elif row.earl is not None and row.larr is not None:
        lines.append(f"Available {style.moment(row.earl)}, due {style.moment(row.larr)}")
    return lines


def _where(row: Activity, network: Network) -> str:
    def name_of(place: str) -> str:
        return "the road" if place == ROAD else network.place_name(place)

    if row.origin != row.destination:
        return f"{name_of(row.origin)} → {name_of(row.destination)}"
    return "on the road" if row.origin == ROAD else name_of(row.origin)


def _describe_relays(load: Load, verdict: Verdict, style: TimeStyle) -> list[str]:
    return [
        f"Relay at {verdict.network.place_name(second.origin)}: driver {first.driver} drops it at "
        f"{style.moment(first.dropped)}, and driver {second.driver} takes it at {style.moment(second.taken)}"
        for first, second in verdict.hand_overs
        if first.load == load.id
    ]

"""A row or a load in a few lines, for tooltips, the status bar and screen readers."""

from planner_gui.checker.verdict import Verdict
from planner_gui.model.clock import TimeStyle
from planner_gui.model.network import Load, Network
from planner_gui.model.schedule import ACTIVITY_NAMES, ROAD, Activity
from planner_gui.reports.bars import FREIGHT_NAMES


def where(row: Activity, network: Network) -> str:
    origin, destination = ("the road" if p == ROAD else network.place_name(p) for p in (row.origin, row.destination))
    if row.origin != row.destination:
        return f"{origin} → {destination}"
    return "on the road" if row.origin == ROAD else origin


def describe_load(load: Load, network: Network, style: TimeStyle) -> list[str]:
    route = network.place_name(load.origin) + (f" → {network.place_name(load.destination)}" if load.hauled else "")
    return [f"Load {load.id}: {route}", f"Available {style.moment(load.eavl)}, due {style.moment(load.larr)}"]


def describe_row(driver: str, row: Activity, verdict: Verdict, style: TimeStyle) -> list[str]:
    actor = verdict.network.settings.actor
    lines = [
        f"{actor.title()} {driver}: {(ACTIVITY_NAMES if actor == 'driver' else FREIGHT_NAMES)[row.code]}",
        where(row, verdict.network),
        f"{style.moment(row.start)} to {style.moment(row.end)} ({style.length(abs(row.end - row.start))})",
    ]
    if row.fills_a_gap:
        lines.append("Inferred: the sheet does not list it")
    if load := verdict.network.loads.get(row.load or ""):
        lines += describe_load(load, verdict.network, style)
        lines += [
            f"Relay at {verdict.network.place_name(other.origin)}: driver {one.driver} drops it at "
            f"{style.moment(one.dropped)}, and driver {other.driver} takes it at {style.moment(other.taken)}"
            for one, other in verdict.hand_overs
            if one.load == load.id
        ]
        if load.id in verdict.pins.loads:
            lines.append("Pinned to its driver")
    elif row.earl is not None and row.larr is not None:
        lines.append(f"Available {style.moment(row.earl)}, due {style.moment(row.larr)}")
    return lines

"""What the planner hands over, before the checker has seen it. Importing this needs no compiled code."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

from planner_gui.model.network import Network
from planner_gui.model.schedule import Schedule
from planner_gui.model.wording import counted, listed


class DoorSaving(NamedTuple):
    """What one more door at a site would gain. The fields are also the keys in JSON."""

    loads: int  # that it would let in
    drivers: int
    cost: float


NO_SAVING = DoorSaving(0, 0, 0.0)


class Bottleneck(NamedTuple):
    """A site that is short of doors."""

    place: str
    conflicts: int  # the turns that had no door before the plan was fitted
    saves: DoorSaving | None  # None if one more door was not tried

    def words(self, network: Network) -> str:
        text = f"{network.place_name(self.place)}, {counted(self.conflicts, 'conflict')}"
        if self.saves is None:
            return text
        benefits = []
        if self.saves.loads > 0:
            benefits.append(f"let {counted(self.saves.loads, 'load')} in")
        if self.saves.drivers > 0:
            benefits.append(f"save {counted(self.saves.drivers, 'driver')}")
        if self.saves.cost > 0:
            benefits.append(f"save {network.settings.money(self.saves.cost)}")
        if not benefits:
            return f"{text} (no saving found with one more door)"
        return f"{text} (one more door would {listed(benefits)})"

    def to_json(self) -> dict[str, Any]:
        saves = None if self.saves is None else self.saves._asdict()
        return {"location": self.place, "conflicts": self.conflicts, "one_more_door_saves": saves}


@dataclass(frozen=True, slots=True)
class Draft:
    """The unchecked result of a run."""

    schedule: Schedule
    bound: int | None  # on the number of drivers, where one is proven
    seconds: float
    others: tuple[Schedule, ...] = ()  # the rest of the curve of price against drivers
    before_relays: Schedule | None = None
    bottlenecks: tuple[Bottleneck, ...] = ()
    is_cut_short: bool = False  # the run ended before every load had its turn in a first plan
    seconds_left: float = math.inf  # for explanations

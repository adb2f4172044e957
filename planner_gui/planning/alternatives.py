"""Other ways to serve a load: as the legs of a relay, or with a wider window."""

from collections.abc import Iterable
from dataclasses import replace
from threading import Lock
from typing import NamedTuple

import numpy as np

from planner_gui.model.network import Load
from planner_gui.planning.instance import Instance
from planner_gui.solver.solution import Route


class Alternative(NamedTuple):
    """Loads that a solution may carry, all or none, in place of one true load."""

    load: int  # the true one
    parts: tuple[Load, ...]


class AlternativeIndex:
    """Numbers the parts of every alternative that a solution has used, after the true loads. Threads share it."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance  # grows by the parts that are numbered
        self.num_true_loads = len(instance.loads)
        self.by_part: dict[int, Alternative] = {}
        self._first_parts: dict[Alternative, int] = {}
        self._lock = Lock()

    def first_part(self, alternative: Alternative) -> int:
        """The number of the alternative's first part, which the others follow. A new one is added to the instance."""
        with self._lock:
            if alternative not in self._first_parts:
                self._add(alternative)
            return self._first_parts[alternative]

    def parts_on(self, route: Route) -> list[int]:
        """The route's loads that are parts of alternatives."""
        return [load for load in route.loads if load >= self.num_true_loads]

    def in_use(self, routes: Iterable[Route]) -> list[Alternative]:
        """The alternatives that have a part on these routes, each once."""
        return list(dict.fromkeys(self.by_part[part] for route in routes for part in self.parts_on(route)))

    def true_loads(self, routes: Iterable[Route]) -> set[int]:
        """The true loads that these routes serve, as they are or by a part of an alternative."""
        loads = (load for route in routes for load in route.loads)
        return {load if load < self.num_true_loads else self.by_part[load].load for load in loads}

    def _add(self, alternative: Alternative) -> None:
        instance = self.instance
        first = len(instance.loads)
        old_records = instance.data.loads
        records = np.concatenate([old_records, instance.load_records(alternative.parts)], dtype=old_records.dtype)
        data = instance.data._replace(loads=records)
        self.instance = replace(instance, loads=instance.loads + alternative.parts, data=data)
        for part in range(first, len(records)):
            self.by_part[part] = alternative
        self._first_parts[alternative] = first

"""Which loads of an existing schedule are still to be planned, once its held days and frozen rows are set aside."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from planner_gui.checker.handling import Handling
from planner_gui.checker.verdict import Verdict
from planner_gui.duties.frozen import FrozenPrefix
from planner_gui.model.network import Load


class OpenLoads:
    """The loads to plan, and what follows for the drivers who have them.

    A handling is settled if it is on a held day or has begun in frozen rows. No plan can move it.
    """

    def __init__(self, verdict: Verdict, held: Collection[str], frozen: Mapping[str, FrozenPrefix]) -> None:
        self.loads: list[Load] = []  # each open leg of a relay that is kept is a load of its own
        self.numbers: dict[Handling, int] = {}  # among `loads`, for the handlings that the old routes keep
        self.tied: set[str] = set()  # the drivers who must be held too, since they share a load that is not planned
        self._verdict = verdict
        self._held = held
        self._frozen = frozen
        self._with_errors = {finding.driver for finding in verdict.findings if finding.is_error}
        self.must_change = set(self._with_errors)  # the drivers whose days cannot stay as they are written
        for load in verdict.network.loads.values():
            self._classify(load, verdict.handled.get(load.id, []))

    def _classify(self, load: Load, handlings: list[Handling]) -> None:
        broken_rules = {finding.rule for finding in self._verdict.load_findings.get(load.id, ())}
        hauls = [handling for handling in handlings if handling.yard_time is None]
        yard_drivers = {handling.driver for handling in handlings if handling.yard_time is not None}
        # No route can say that one driver does the yard work and another the haul.
        is_split = bool(hauls) and any(driver != hauls[0].driver for driver in yard_drivers)
        if len(hauls) > 1 and not broken_rules and not is_split:
            self._keep_relay(load, hauls)
            return

        is_legal = not broken_rules and all(handling.driver not in self.must_change for handling in handlings)
        if any(map(self._is_settled, handlings)) or (is_split and is_legal):
            self._set_aside(handlings, is_duplicate="load.duplicate" in broken_rules)
        else:
            self._plan_whole(load, handlings, is_split)

    def _set_aside(self, handlings: list[Handling], is_duplicate: bool) -> None:
        """The load is not planned. Its other drivers lose it if it is a duplicate, and otherwise have to stay."""
        drivers = {handling.driver for handling in handlings if not self._is_settled(handling)}
        if is_duplicate:
            self.must_change |= drivers
        else:
            self.tied |= drivers

    def _plan_whole(self, load: Load, handlings: list[Handling], is_split: bool) -> None:
        """One driver who has the load from end to end keeps it, if possible one without errors. The others lose it."""
        ends = (load.origin, load.destination)
        end_to_end = [handling for handling in handlings if (handling.origin, handling.destination) == ends]
        kept = min(end_to_end, key=lambda handling: handling.driver in self._with_errors, default=None)
        changing = {handling.driver for handling in handlings}
        if kept:
            self.numbers[kept] = len(self.loads)
            if not is_split:
                changing.remove(kept.driver)
        self.must_change |= changing
        self.loads.append(load)

    def _keep_relay(self, load: Load, hauls: list[Handling]) -> None:
        """Each hand-over stays where it is, and each leg that is not settled gets a window of its own."""
        eavl = load.eavl
        for haul, onward in zip(hauls, [*hauls[1:], None], strict=True):
            larr = self._latest_drop(haul, onward) if onward else load.larr
            if not self._is_settled(haul):
                leg = replace(
                    load,
                    origin=haul.origin,
                    destination=haul.destination,
                    eavl=eavl,
                    larr=larr,
                    handed_over=haul is not hauls[0],
                )
                self.numbers[haul] = len(self.loads)
                self.loads.append(leg)
            eavl = larr + self._verdict.network.settings.relay_margin

    def _latest_drop(self, haul: Handling, onward: Handling) -> int:
        """The spare time of a hand-over goes to the driver who can still use it, or half to each."""
        if self._is_settled(haul):
            return haul.dropped
        settings = self._verdict.network.settings
        spare = max(0, onward.taken - settings.relay_margin - haul.dropped)
        own_spare = spare if self._is_settled(onward) else spare // 2
        whole_ticks = own_spare // settings.unit.tick
        return haul.dropped + whole_ticks * settings.unit.tick

    def _is_settled(self, handling: Handling) -> bool:
        if handling.driver in self._held:
            return True
        frozen = self._frozen.get(handling.driver)
        return frozen is not None and handling.first_row.start < frozen.rows[-1].end

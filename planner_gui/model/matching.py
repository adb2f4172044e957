"""Finds the required load behind each trailer of a schedule that has no load IDs.

A trailer could be any load that has its places and, on the clock, its window. Where several loads share all that, they
are shared out so that the schedule has the fewest errors.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from planner_gui.model.clock import DAY
from planner_gui.model.itinerary import itinerary_of
from planner_gui.model.journeys import Journey, journeys_of, window_on_clock
from planner_gui.model.network import Load, Network
from planner_gui.model.schedule import Activity, Day
from planner_gui.model.wrapping import misfit


@dataclass(frozen=True, slots=True)
class MatchingParams:
    """How far the matching looks, and how it breaks ties. An error costs 1, and the tie-breaks together far less."""

    most_parts: int = 6  # a relay has at most so many parts; a load that shares a journey has fewer legs than this
    onward_tried: int = 3  # of the part journeys that could take a relay on, only the likeliest so many are followed
    misfit_cost: float = 0.01  # the most that being outside the window, on the day as written, adds
    worst_misfit: int = 7 * DAY  # the misfit at which it adds that much
    yard_time_cost: float = 0.01  # the most that yard work of another length than the load's adds
    worst_yard_time: int = DAY  # the difference at which it adds that much
    single_cost: float = 0.02  # for using up, on a single, a load that a double could need
    whole_weights: float = 1e4  # costs are multiplied by this and rounded, since exact matching needs whole numbers


_PARAMS = MatchingParams()
_ERROR = 1  # the cost of one


@dataclass(slots=True, eq=False)
class _Claim:
    """Rows that stand for one trailer, and the loads that it could be."""

    rows: list[Activity]
    loads: list[Load]
    is_doubled: bool = False
    is_yard_work: bool = False


def match_loads(days: Sequence[Day], network: Network, has_spare_empties: bool = False) -> tuple[Day, ...]:
    """Fills in `load` on the rows that lack it. A trailer that matches nothing keeps None.

    With `has_spare_empties`, an empty trailer is a load only if one fits it that nobody else carries.
    """
    open_days = [day for day in days if any(row.load is None and row.has_trailer for row in day.activities)]
    if not open_days:
        return tuple(days)
    matcher = _Matcher(network, days)
    matcher.match_yard_work(row for day in open_days for row in day.activities if row.is_yard_work and not row.load)
    empties: list[Journey] = []
    others: list[Journey] = []
    for day in open_days:
        for journey in journeys_of(itinerary_of(day)):
            if has_spare_empties and all(row.is_unnamed_empty for row in journey.rows):
                empties.append(journey)
            else:
                others.append(journey)
    matcher.match_journeys(others)
    matcher.match_empties(empties)
    return tuple(matcher.with_loads(day) for day in days)


class _Matcher:
    """The loads that have been found for rows so far, and those that are thereby taken."""

    def __init__(self, network: Network, days: Sequence[Day]) -> None:
        self.network = network
        self.found: dict[int, str] = {}  # the load's ID, by the identity of the row
        named = [row for day in days for row in day.activities if row.load]
        self.hauled = {row.load for row in named if row.load and row.is_move}
        self.yard_done = {row.load for row in named if row.load and row.is_yard_work}
        self.by_window: dict[tuple[int | None, int | None], list[Load]] = defaultdict(list)
        for load in network.loads.values():
            earl, larr = window_on_clock(load.eavl, load.larr)
            for key in ((earl, larr), (earl, None), (None, larr), (None, None)):  # a row may leave either end blank
                self.by_window[key].append(load)

    def with_loads(self, day: Day) -> Day:
        found = self.found
        rows = tuple(row._replace(load=found[id(row)]) if id(row) in found else row for row in day.activities)
        return replace(day, activities=rows)

    def match_yard_work(self, rows: Iterable[Activity]) -> None:
        claims: list[_Claim] = []
        for row in rows:
            last = claims[-1].rows[-1] if claims else None
            loads = [load for load in self._in_window(row) if load.yard_work is not None and load.origin == row.origin]
            if last and last.end == row.start and len(loads) == 1 and loads == claims[-1].loads:
                claims[-1].rows.append(row)  # one spell of yard work, cut into two rows
            elif loads:
                claims.append(_Claim([row], loads, is_yard_work=True))
        self._assign(claims, self.yard_done)

    def match_journeys(self, journeys: Iterable[Journey]) -> None:
        """Whole loads first, then relays, and last what is left of broken ones."""
        claims = []
        parts = []  # the journeys that are no whole load
        for journey in journeys:
            named = next((row.load for row in journey.rows if row.load), None)
            if named:
                self._name([row for row in journey.rows if not row.load], named)
                continue
            for part in self._as_whole_loads(journey) or [journey]:
                if loads := self._between(part, part):
                    claims.append(_claim([part], loads))
                else:
                    parts.append(part)
        parts.sort(key=lambda part: part.departure)
        for part in list(parts):
            if part not in parts:  # an earlier relay has taken it
                continue
            if chain := self._complete_relay([part], parts):
                claims.append(_claim(chain, self._between(chain[0], chain[-1])))
                parts = [other for other in parts if other not in chain]
        self._assign(claims, self.hauled)
        self._match_broken(parts)

    def match_empties(self, journeys: Iterable[Journey]) -> None:
        """An empty trailer gets only a load that nobody carries, and that brings no error."""
        for journey in journeys:
            for part in self._as_whole_loads(journey):
                free = [load for load in self._between(part, part) if load.id not in self.hauled]
                claim = _claim([part], free)
                claim.loads = [load for load in free if self._cost(claim, load) < _ERROR]
                if claim.loads:
                    self._assign([claim], self.hauled)

    def _name(self, rows: Iterable[Activity], load_id: str) -> None:
        for row in rows:
            self.found[id(row)] = load_id

    def _in_window(self, row: Activity) -> list[Load]:
        """The loads that have the window which the row states."""
        return self.by_window.get(window_on_clock(row.earl, row.larr), [])

    def _between(self, first: Journey, last: Journey) -> list[Load]:
        """The loads with the window of `first` that go from its origin to the destination of `last`."""
        ends = first.origin, last.destination
        loads = self._in_window(first.first_row)
        return [load for load in loads if (load.origin, load.destination) == ends and load.hauled]

    def _as_whole_loads(self, journey: Journey) -> list[Journey]:
        """The journey cut into whole loads, or nothing. Two loads in a row may share their labels and window."""
        if self._between(journey, journey):
            return [journey]
        for legs in range(1, min(len(journey.rides), _PARAMS.most_parts)):
            head, tail = journey.cut(legs)
            if not self._between(head, head):
                continue
            if rest := self._as_whole_loads(tail):
                return [head, *rest]
        return []

    def _complete_relay(self, chain: list[Journey], parts: list[Journey]) -> list[Journey] | None:
        """Extends a chain of part journeys with one window, depth-first, until it is a whole load."""
        first = chain[0]
        last = chain[-1]
        if len(chain) > 1 and self._between(first, last):
            return chain
        row = first.first_row
        if len(chain) == _PARAMS.most_parts or all(load.origin != first.origin for load in self._in_window(row)):
            return None
        window = window_on_clock(row.earl, row.larr)
        onward = [
            part
            for part in parts
            if part.origin == last.destination
            and part not in chain
            and window_on_clock(part.first_row.earl, part.first_row.larr) == window
        ]
        # The likeliest has the same labels, and leaves soonest after the trailer has come.
        onward.sort(key=lambda part: (part.first_row.label != row.label, (part.departure - last.arrival) % DAY))
        for part in onward[: _PARAMS.onward_tried]:
            if whole := self._complete_relay([*chain, part], parts):
                return whole
        return None

    def _match_broken(self, parts: list[Journey]) -> None:
        """A part journey that shares a window and one end with a load that nobody carries is that load, broken."""
        for part in parts:
            if part.first_row.earl is None and part.first_row.larr is None:
                continue
            for load in self._in_window(part.first_row):
                shares_an_end = load.origin == part.origin or load.destination == part.destination
                if shares_an_end and load.hauled and load.id not in self.hauled:
                    self._name(part.rows, load.id)
                    break

    def _assign(self, claims: list[_Claim], taken: set[str]) -> None:
        """Shares out each set of twin loads with the fewest errors, and adds them to `taken`.

        A claim that is left over gets the load that fits it best, which is then carried twice.
        """
        rivals: dict[tuple[str, ...], list[_Claim]] = defaultdict(list)
        for claim in claims:
            rivals[tuple(load.id for load in claim.loads)].append(claim)
        for group in sorted(rivals.values(), key=lambda group: len(group[0].loads)):
            twins = group[0].loads
            costs = [{load.id: self._cost(claim, load) for load in twins} for claim in group]
            chosen = _cheapest_assignment(costs, [load.id for load in twins if load.id not in taken])
            for index, claim in enumerate(group):
                load_id = chosen.get(index) or min(costs[index], key=costs[index].__getitem__)
                self._name(claim.rows, load_id)
                taken.add(load_id)

    def _cost(self, claim: _Claim, load: Load) -> float:
        """The errors that this load would bring. Fractions only break ties."""
        start = claim.rows[0].start
        end = claim.rows[-1].end
        cost = _PARAMS.misfit_cost * min(1.0, misfit(start, end, load.eavl, load.larr) / _PARAMS.worst_misfit)
        if not _fits_on_some_day(start, end, load):
            cost += _ERROR
        if claim.is_yard_work:
            spare = end - start - (load.yard_work or 0)
            if spare < 0:
                cost += _ERROR
            return cost + _PARAMS.yard_time_cost * min(1.0, abs(spare) / _PARAMS.worst_yard_time)
        can_double = self.network.can_double(load)
        if claim.is_doubled and not can_double:
            cost += _ERROR
        needs_yard_work = load.override is not None
        if needs_yard_work != (load.id in self.yard_done):
            cost += _ERROR
        if can_double and not claim.is_doubled:
            cost += _PARAMS.single_cost
        return cost


def _fits_on_some_day(start: int, end: int, load: Load) -> bool:
    """Whether the time lies in the load's window once it is moved by whole days."""
    just_before_opening = (load.eavl - start) // DAY * DAY
    shifts = just_before_opening, just_before_opening + DAY
    return any(not misfit(start + shift, end + shift, load.eavl, load.larr) for shift in shifts)


def _claim(chain: list[Journey], loads: list[Load]) -> _Claim:
    rows = [row for journey in chain for row in journey.rows]
    is_doubled = any(leg.configuration == 2 for journey in chain for leg in journey.legs)
    return _Claim(rows, loads, is_doubled)


def _cheapest_assignment(costs: list[dict[str, float]], free: list[str]) -> dict[int, str]:
    """One of the `free` loads for as many claims as can have one, by the claim's position in `costs`.

    The greedy choice stands if it brings no error. Otherwise this is a matching of the least weight.
    """
    greedy: dict[int, str] = {}
    left = list(free)
    for index, cost_of in enumerate(costs):
        if not left:
            break
        greedy[index] = min(left, key=cost_of.__getitem__)
        left.remove(greedy[index])
    if len(costs) == 1 or all(costs[index][load] < _ERROR for index, load in greedy.items()):
        return greedy

    import networkx as nx  # slow to import

    graph = nx.Graph()
    for index, cost_of in enumerate(costs):
        for load in free:
            graph.add_edge(index, load, weight=round(_PARAMS.whole_weights * cost_of[load]))
    chosen = {}
    for one, other in nx.min_weight_matching(graph):  # an edge comes either way round
        if isinstance(one, int):
            chosen[one] = other
        else:
            chosen[other] = one
    return chosen

"""Finds the required load behind each trailer of a schedule that has no load IDs."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from planner_gui.model.clock import DAY
from planner_gui.model.itinerary import itinerary_of
from planner_gui.model.journeys import Journey, journeys_of, window_on_clock
from planner_gui.model.network import Load, Network
from planner_gui.model.schedule import Activity, Day
from planner_gui.model.wrapping import misfit

_LONGEST_RELAY = 6


@dataclass(slots=True, eq=False)
class _Claim:
    """Rows that stand for one trailer, and the loads that it could be."""

    rows: list[Activity]
    loads: list[Load]
    doubled: bool = False
    yard_work: bool = False

    def faults(self, load: Load, network: Network, yard_done: set[str]) -> float:
        """The errors that this load would bring. Fractions only break ties."""
        start = self.rows[0].start
        end = self.rows[-1].end
        nearest = (load.eavl - start) // DAY
        late = min(misfit(start + d * DAY, end + d * DAY, load.eavl, load.larr) for d in (nearest, nearest + 1))
        count = (late > 0) + 0.01 * min(1.0, misfit(start, end, load.eavl, load.larr) / (7 * DAY))
        if self.yard_work:
            spare = end - start - (load.yard_work or 0)
            return count + (spare < 0) + 0.01 * min(1.0, abs(spare) / DAY)
        count += self.doubled and not network.can_double(load)
        count += (load.override is not None) != (load.id in yard_done)
        return count + 0.02 * (not self.doubled and network.can_double(load))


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
            if has_spare_empties and _is_unnamed_empty(journey):
                empties.append(journey)
            else:
                others.append(journey)
    matcher.match_journeys(others)
    matcher.match_empties(empties)
    found = matcher.found
    return tuple(
        replace(day, activities=tuple(a._replace(load=found[id(a)]) if id(a) in found else a for a in day.activities))
        for day in days
    )


def _is_unnamed_empty(journey: Journey) -> bool:
    return all(row.code == "MT" and row.load is None for row in journey.rows)


class _Matcher:
    def __init__(self, network: Network, days: Sequence[Day]) -> None:
        self.network = network
        self.found: dict[int, str] = {}  # by the identity of the row
        named = [row for day in days for row in day.activities if row.load]
        self.hauled = {row.load for row in named if row.load and row.is_move}
        self.yard_done = {row.load for row in named if row.load and row.is_yard_work}
        self.by_window: dict[tuple[int | None, int | None], list[Load]] = defaultdict(list)
        for load in network.loads.values():
            earl, larr = window_on_clock(load.eavl, load.larr)
            for key in ((earl, larr), (earl, None), (None, larr), (None, None)):
                self.by_window[key].append(load)

    def in_window(self, row: Activity) -> list[Load]:
        return self.by_window.get(window_on_clock(row.earl, row.larr), [])

    def between(self, first: Journey, last: Journey) -> list[Load]:
        ends = first.origin, last.destination
        loads = self.in_window(first.first_row)
        return [load for load in loads if (load.origin, load.destination) == ends and load.hauled]

    def match_yard_work(self, rows: Iterable[Activity]) -> None:
        claims: list[_Claim] = []
        for row in rows:
            last = claims[-1].rows[-1] if claims else None
            loads = [load for load in self.in_window(row) if load.yard_work is not None and load.origin == row.origin]
            if last and last.end == row.start and len(loads) == 1 and loads == claims[-1].loads:
                claims[-1].rows.append(row)  # one job, cut into two rows
            elif loads:
                claims.append(_Claim([row], loads, yard_work=True))
        self.assign(claims, self.yard_done)

    def match_journeys(self, journeys: Iterable[Journey]) -> None:
        claims = []
        pieces = []
        for journey in journeys:
            named = next((row.load for row in journey.rows if row.load), None)
            if named:
                self.found.update((id(row), named) for row in journey.rows if not row.load)
                continue
            for part in self.parts(journey) or [journey]:
                if loads := self.between(part, part):
                    claims.append(_claim([part], loads))
                else:
                    pieces.append(part)
        pieces.sort(key=lambda piece: piece.departure)
        for piece in list(pieces):
            chain = self.relay([piece], pieces) if piece in pieces else None
            if chain:
                claims.append(_claim(chain, self.between(chain[0], chain[-1])))
                pieces = [other for other in pieces if other not in chain]
        self.assign(claims, self.hauled)
        self.adopt(pieces)

    def match_empties(self, journeys: Iterable[Journey]) -> None:
        for journey in journeys:
            for part in self.parts(journey):
                claim = _claim([part], [load for load in self.between(part, part) if load.id not in self.hauled])
                claim.loads = [load for load in claim.loads if claim.faults(load, self.network, self.yard_done) < 1]
                self.assign([claim] if claim.loads else [], self.hauled)

    def parts(self, journey: Journey) -> list[Journey]:
        """The journey as whole loads: two loads in a row may happen to share their labels and window."""
        if self.between(journey, journey):
            return [journey]
        for legs in range(1, min(len(journey.rides), _LONGEST_RELAY)):
            head, tail = journey.cut(legs)
            if self.between(head, head) and (rest := self.parts(tail)):
                return [head, *rest]
        return []

    def relay(self, chain: list[Journey], pieces: list[Journey]) -> list[Journey] | None:
        """Extends a chain of part journeys with one window until it is a whole load."""
        first = chain[0]
        last = chain[-1]
        if len(chain) > 1 and self.between(first, last):
            return chain
        row = first.first_row
        if len(chain) == _LONGEST_RELAY or all(load.origin != first.origin for load in self.in_window(row)):
            return None
        window = window_on_clock(row.earl, row.larr)
        onward = [
            piece
            for piece in pieces
            if piece.origin == last.destination
            and piece not in chain
            and window_on_clock(piece.first_row.earl, piece.first_row.larr) == window
        ]
        onward.sort(key=lambda piece: (piece.first_row.label != row.label, (piece.departure - last.arrival) % DAY))
        return next((whole for piece in onward[:3] if (whole := self.relay([*chain, piece], pieces))), None)

    def adopt(self, pieces: list[Journey]) -> None:
        """A piece that shares a window and one end with a load that nobody carries is that load, broken."""
        for piece in pieces:
            if piece.first_row.earl is None and piece.first_row.larr is None:
                continue
            for load in self.in_window(piece.first_row):
                touches = load.origin == piece.origin or load.destination == piece.destination
                if touches and load.hauled and load.id not in self.hauled:
                    self.found.update((id(row), load.id) for row in piece.rows)
                    break

    def assign(self, claims: list[_Claim], taken: set[str]) -> None:
        """Shares out each set of twin loads with the fewest errors. Claims left over are duplicates."""
        groups: dict[tuple[str, ...], list[_Claim]] = defaultdict(list)
        for claim in claims:
            groups[tuple(load.id for load in claim.loads)].append(claim)
        for group in sorted(groups.values(), key=lambda group: len(group[0].loads)):
            twins = group[0].loads
            faults = [{load.id: claim.faults(load, self.network, self.yard_done) for load in twins} for claim in group]
            chosen = _cheapest_pairs(faults, [load.id for load in twins if load.id not in taken])
            for index, claim in enumerate(group):
                load_id = chosen.get(index) or min(faults[index], key=faults[index].__getitem__)
                self.found.update((id(row), load_id) for row in claim.rows)
                taken.add(load_id)


def _claim(chain: list[Journey], loads: list[Load]) -> _Claim:
    doubled = any(leg.configuration == 2 for journey in chain for leg in journey.legs)
    return _Claim([row for journey in chain for row in journey.rows], loads, doubled)


def _cheapest_pairs(faults: list[dict[str, float]], free: list[str]) -> dict[int, str]:
    chosen: dict[int, str] = {}
    left = list(free)
    for index, costs in enumerate(faults[: len(free)]):
        chosen[index] = min(left, key=costs.__getitem__)
        left.remove(chosen[index])
    if len(faults) == 1 or all(faults[index][load] < 1 for index, load in chosen.items()):
        return chosen
    import networkx as nx  # slow to import, and needed only when the first choice has errors

    graph = nx.Graph()
    graph.add_weighted_edges_from(
        (i, load, round(1e4 * costs[load])) for i, costs in enumerate(faults) for load in free
    )
    return dict(pair if isinstance(pair[0], int) else pair[::-1] for pair in nx.min_weight_matching(graph))

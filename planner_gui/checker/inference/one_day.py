"""Searches for a legal way to fill one day.

The legs are fixed, so what is free is the start of work and the place of each break. A later start never makes more
breaks due. So only the starts at which some break just fits are tried, the latest first. For each, the breaks are
placed depth-first, and the checker judges the result.

That is exact for break patterns. Breaks for a driving-time law go into the time that is left, which is not.
"""

from collections.abc import Iterator, Sequence
from enum import IntEnum, auto
from itertools import chain, islice
from typing import NamedTuple

from planner_gui.checker.catalogue import BREAKS, DRIVING_TIME, RULES
from planner_gui.checker.days import check_day
from planner_gui.checker.inference.outline import Outline
from planner_gui.checker.inference.params import PARAMS
from planner_gui.checker.inference.rows import BreaksBySlot, SpareTime, drive_slot, filled_day, next_break, stay_slot
from planner_gui.checker.inference.stays import NEVER, PlacedBreak, StayLayout
from planner_gui.model.clock import MINUTE
from planner_gui.model.network import Break, Network
from planner_gui.model.schedule import Day

_DRIVING_RULES = frozenset(rule.code for rule in RULES.values() if rule.group == DRIVING_TIME)
_MENDED_BY_BREAKS = frozenset(rule.code for rule in RULES.values() if rule.group == BREAKS) | {"driving.break"}


class Filling(NamedTuple):
    """A day with its gaps filled in one way, and what is wrong with it."""

    day: Day
    broken: list[str]  # the rule of each error in the day itself
    faults: int  # how many those are, with the work that misses its window or its door


class _Rank(IntEnum):
    """Where a break falls, the most natural first."""

    AT_A_STOP = auto()
    ON_THE_ROAD = auto()
    IN_A_TURN = auto()
    AFTER_THE_LAST_LEG = auto()


class _Position(NamedTuple):
    """Where and when a break could begin."""

    rank: _Rank
    slot: int
    start: int


_Candidate = tuple[int, BreaksBySlot]  # a start of work, and the breaks


def fill(outline: Outline, network: Network, explains: bool = True) -> Filling:
    """The first legal filling. If there is none and it `explains`, the one with the fewest faults."""
    search = _FillingSearch(outline, network)
    best = search.judge(search.latest_start, {})
    unavoidable = best.faults - sum(rule in _MENDED_BY_BREAKS for rule in best.broken)
    if best.faults == unavoidable or not (outline.infers_breaks and network.break_patterns):
        return best
    if unavoidable and not explains:
        return best
    most = PARAMS.most_judged_if_hopeless if "driving.break" in best.broken else PARAMS.most_judged
    candidates: Iterator[_Candidate] = islice(search.candidates(), most)
    if explains:
        candidates = chain(candidates, search.partial_candidates())
    for start, breaks in candidates:
        filling = search.judge(start, breaks)
        if filling.faults < best.faults:
            best = filling
        if best.faults <= unavoidable:
            break
    return best


class _FillingSearch:
    """Proposes starts and breaks for one day, and has the checker judge them.

    Throughout, `start` is the start of work, and `placed` the breaks that have their times so far.
    """

    def __init__(self, outline: Outline, network: Network) -> None:
        self.outline = outline
        self.network = network
        self.law = network.settings.law
        self.sign_on = outline.sign_on or 0
        self.sign_off = outline.sign_off or 0
        self.bare = [stay.lay_out() for stay in outline.stays]  # with no breaks
        self.spare = [stay.spare for stay in outline.stays]
        self.latest_start = self._latest_start()
        self.protects_relays = True  # no break may move the turns of a stay that hands a trailer over

    def judge(self, start: int, placed: BreaksBySlot) -> Filling:
        """The day with these breaks. Its spare time goes to waiting, unless the law's breaks do better."""
        missed = 0
        for number, bare in enumerate(self.bare):
            breaks = placed.get(stay_slot(number))
            layout = self._lay_out(number, start, breaks) if breaks else bare
            missed += layout.faults

        def filling_with(spare_time: SpareTime) -> Filling:
            day = filled_day(self.outline, start, placed, self.law, spare_time)
            broken = [finding.rule for finding in check_day(day, self.network).findings if finding.is_error]
            return Filling(day, broken, len(broken) + missed)

        best = filling_with(SpareTime.WAITING)
        for spare_time in (SpareTime.LATE_BREAKS, SpareTime.LONGER_BREAKS):
            if _DRIVING_RULES.isdisjoint(best.broken):
                break
            best = min(best, filling_with(spare_time), key=lambda filling: filling.faults)
        return best

    def candidates(self) -> Iterator[_Candidate]:
        """Those with every break that is due. First come those that delay no hand-over to another driver."""
        self.protects_relays = True
        yield from self._whole_candidates()
        if any(stay.hands_over for stay in self.outline.stays):
            self.protects_relays = False
            yield from self._whole_candidates()

    def _whole_candidates(self) -> Iterator[_Candidate]:
        for start in self._starts():
            by_pattern = [self._completions(start, each.breaks, {}, -NEVER) for each in self.network.break_patterns]
            first_few = [placed for ways in by_pattern for placed in islice(ways, PARAMS.ways_compared)]
            first_few.sort(key=self._end)
            for placed in chain(first_few, *by_pattern):  # each pattern goes on from where it was left
                yield start, placed

    def partial_candidates(self) -> Iterator[_Candidate]:
        """For each pattern, as many breaks as fit, so that only those that do not are reported."""
        for pattern in self.network.break_patterns:
            placed: BreaksBySlot = {}
            free_from = -NEVER
            for rest in pattern.breaks:
                positions = self._positions(self.latest_start, rest, placed, free_from)
                if positions and positions[0].rank is not _Rank.AFTER_THE_LAST_LEG:
                    placed = _with_break(placed, positions[0], rest)
                    free_from = positions[0].start + rest.length
            yield self.latest_start, placed

    def _latest_start(self) -> int:
        first = self.outline.stays[0]
        if first.start is not None:
            return first.start - self.sign_on
        starts = [row.start for row in first.listed] + [work.start for work in self.bare[0].work]
        departure = first.end or 0
        first_work = min([departure, *starts])
        return min(first_work - self.sign_on, departure - self.outline.day.lead)

    def _lay_out(self, number: int, start: int, breaks: Sequence[PlacedBreak]) -> StayLayout:
        return self.outline.stays[number].lay_out(breaks, start + self.sign_on)

    def _end(self, placed: BreaksBySlot) -> int:
        """When the day ends with these breaks."""
        number = len(self.outline.stays) - 1
        last = self.outline.stays[number]
        breaks = placed.get(stay_slot(number), ())
        layout = last.lay_out(breaks) if breaks else self.bare[number]
        ends = [row.end for row in last.listed] + [work.end for work in layout.work] + [rest.end for rest in breaks]
        arrival = last.start or 0
        return max(max([arrival, *ends]) + self.sign_off, arrival + self.outline.day.tail)

    def _starts(self) -> list[int]:
        """The starts worth trying, the latest first: those at which a break, or several in a row, just fit."""
        latest = self.latest_start
        if self.outline.stays[0].start is not None:
            return [latest]
        rules = self.outline.rules
        earliest = min(self._end({}) - rules.max_day, latest) if rules else latest
        deadlines = self._ends_of_spare_time()
        starts = {latest}
        for pattern in self.network.break_patterns:
            for index, first in enumerate(pattern.breaks):
                length = 0  # of the breaks in a row
                for rest in pattern.breaks[index:]:
                    length += rest.length
                    starts.add(latest - length)
                    starts.update(deadline - length - first.early for deadline in deadlines)
        return sorted((start for start in starts if earliest <= start <= latest), reverse=True)

    def _ends_of_spare_time(self) -> list[int]:
        """The times at which a break would have to be over."""
        outline = self.outline
        ends = [drive.step.end for drive in outline.drives if drive.spare]
        for stay, bare, spare in zip(outline.stays, self.bare, self.spare, strict=True):
            if spare > 0 and stay.end is not None:
                ends.append(bare.take_begins)
                ends += [end for _, end in stay.free()]
                ends += [work.start for work in bare.work]
        if outline.rules and not outline.rules.hours.always:
            hours = outline.rules.hours
            ends.append(hours.opened(self.latest_start) + hours.length - self.sign_off)
        return ends

    def _completions(
        self, start: int, remaining: Sequence[Break], placed: BreaksBySlot, free_from: int
    ) -> Iterator[BreaksBySlot]:
        """Every way to add those of the remaining breaks that are due, none of them before `free_from`."""
        outline = self.outline
        length = self._end(placed) - start
        if outline.rules and length > max(outline.rules.max_day, self._end({}) - self.latest_start):
            return  # too long, and longer than it must be
        last_departure = outline.drives[-1].step.start - start if outline.drives else 0
        if not any(last_departure > rest.early or length > rest.late for rest in remaining):
            yield placed
            return
        rest, *later = remaining
        for position in self._positions(start, rest, placed, free_from):
            with_it = _with_break(placed, position, rest)
            yield from self._completions(start, later, with_it, position.start + rest.length)

    def _positions(self, start: int, rest: Break, placed: BreaksBySlot, free_from: int) -> list[_Position]:
        """The positions worth trying for a break, the most natural first."""
        first = max(start + rest.early, free_from, start + self.sign_on)
        last = start + rest.late
        positions: list[_Position] = []
        for number, stay in enumerate(self.outline.stays):
            begins_in_time = stay.start is None or stay.start <= last
            lasts_long_enough = stay.end is None or first + rest.length <= stay.end
            if begins_in_time and lasts_long_enough:
                positions += self._positions_at_stay(number, start, rest, placed, first, last)
        for number in range(len(self.outline.drives)):
            positions += self._positions_on_road(number, start, rest, placed, first, last)
        return sorted(positions, key=lambda position: position.rank)

    def _positions_on_road(
        self, number: int, start: int, rest: Break, placed: BreaksBySlot, first: int, last: int
    ) -> list[_Position]:
        """On one drive, beginning from `first` to `last`: half way, at once, and where a law would want it."""
        step, spare = self.outline.drives[number]
        slot = drive_slot(number)
        earliest = max(first, step.start)
        latest = min(last, step.end - rest.length)
        if earliest > latest or rest.length + _length(placed.get(slot, ())) > spare:
            return []
        half_way = (step.start + step.end - rest.length) // 2
        wishes = [half_way // MINUTE * MINUTE, earliest]
        if self.law.spell:
            wishes = [self._when_law_asks(start, placed, step.start, earliest), latest, *wishes]
        return [_Position(_Rank.ON_THE_ROAD, slot, time) for time in _clamped(wishes, earliest, latest)]

    def _when_law_asks(self, start: int, placed: BreaksBySlot, departure: int, not_before: int) -> int:
        """When the driving since the last break reaches its limit, on the leg that leaves at `departure`."""
        day = filled_day(self.outline, start, placed, self.law, SpareTime.LATE_BREAKS)
        pauses = (row.end for row in day.activities if not row.is_move and departure < row.end <= not_before)
        since = max(pauses, default=departure)
        rows_so_far = [row for row in day.activities if row.end <= since]
        return since + next_break(rows_so_far, self.law).after

    def _positions_at_stay(
        self, number: int, start: int, rest: Break, placed: BreaksBySlot, first: int, last: int
    ) -> Iterator[_Position]:
        """At one stay, beginning from `first` to `last`, wherever the break leaves room for the work."""
        stay = self.outline.stays[number]
        slot = stay_slot(number)
        others = placed.get(slot, ())
        if rest.length + _length(others) > self.spare[number]:
            return
        before = self._lay_out(number, start, others)
        # After the in-turn or any yard work, or at once; then just before the out-turn, or as late as can be.
        wishes = [before.drop_ends, *(work.end for work in before.work if work.load), -NEVER]
        if stay.end is not None:
            wishes += [before.take_begins - rest.length, NEVER]
        for free_start, free_end in stay.free(start + self.sign_on):
            for time in _clamped(wishes, max(first, free_start), min(last, free_end - rest.length)):
                after = self._lay_out(number, start, [*others, PlacedBreak(rest.code, time, time + rest.length)])
                moves_a_turn = after.drop_ends != before.drop_ends or after.take_begins != before.take_begins
                delays_a_relay = moves_a_turn and stay.hands_over
                if after.faults > self.bare[number].faults or (delays_a_relay and self.protects_relays):
                    continue
                if stay.end is None:
                    yield _Position(_Rank.AFTER_THE_LAST_LEG, slot, time)
                elif moves_a_turn:
                    yield _Position(_Rank.IN_A_TURN, slot, time)
                else:
                    yield _Position(_Rank.AT_A_STOP, slot, time)


def _clamped(wishes: list[int], earliest: int, latest: int) -> list[int]:
    """The nearest time to each wish within the limits, each once. There are none if the limits cross."""
    if earliest > latest:
        return []
    return list(dict.fromkeys(min(max(wish, earliest), latest) for wish in wishes))


def _length(breaks: Sequence[PlacedBreak]) -> int:
    return sum(rest.length for rest in breaks)


def _with_break(placed: BreaksBySlot, position: _Position, rest: Break) -> BreaksBySlot:
    added = PlacedBreak(rest.code, position.start, position.start + rest.length)
    return {**placed, position.slot: (*placed.get(position.slot, ()), added)}

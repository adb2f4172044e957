"""Searches for a legal way to fill one day.

The legs are fixed, so what is free is the start of work and the place of each break. A later start never makes more
breaks due. So only the starts at which some break just fits are tried, the latest first. For each, the breaks are
placed depth-first, and the checker judges the result.

That is exact for break patterns. Breaks for a driving-time law go into the time that is left, which is not.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from planner_gui.checker.days import check_day
from planner_gui.checker.inference.outline import Outline
from planner_gui.checker.inference.rows import Rests, SpareTime, driving_spell, filled_day
from planner_gui.checker.inference.stays import NEVER, Laid, Rest, Stay
from planner_gui.model.clock import MINUTE
from planner_gui.model.network import Break, Network
from planner_gui.model.schedule import Day

_MOST_JUDGED = 200  # fillings of one day
_MOST_JUDGED_IF_HOPELESS = 5  # where the law's breaks do not fit even with all the spare time to themselves
_COMPARED = 4  # ways to place each pattern's breaks; the one that ends the day soonest is judged first
_OF_BREAKS = ("break.missing", "break.window", "break.short", "break.order", "driving.break")


class Filling(NamedTuple):
    day: Day
    broken: list[str]  # the rule of each error in the day itself
    faults: int  # those, and the work that misses its window or its door


class _Place(NamedTuple):
    """Where a break could go. The lowest rank is the most natural."""

    rank: int
    slot: int
    start: int


_AT_A_STOP, _ON_THE_ROAD, _IN_A_TURN, _AFTER_THE_LAST_LEG = range(4)


def fill(outline: Outline, network: Network, explains: bool = True) -> Filling:
    """The first legal filling. If there is none and it `explains`, the one with the fewest faults."""
    search = _Search(outline, network)
    best = search.judged(search.latest_start, {})
    unavoidable = best.faults - sum(rule in _OF_BREAKS for rule in best.broken)
    if best.faults == unavoidable or not (outline.infers_breaks and network.break_patterns):
        return best
    if unavoidable and not explains:
        return best
    most = _MOST_JUDGED_IF_HOPELESS if "driving.break" in best.broken else _MOST_JUDGED
    for start, rests in chain(islice(search.candidates(), most), search.partial_candidates() if explains else ()):
        filling = search.judged(start, rests)
        if filling.faults < best.faults:
            best = filling
        if best.faults <= unavoidable:
            break
    return best


class _Search:
    def __init__(self, outline: Outline, network: Network) -> None:
        self.outline = outline
        self.network = network
        self.law = network.settings.law
        self.bare = [stay.lay() for stay in outline.stays]  # with no breaks
        self.spare = [stay.spare for stay in outline.stays]
        self.latest_start = self._latest_start()
        self.spares_relays = True

    def _latest_start(self) -> int:
        first = self.outline.stays[0]
        sign_on = self.outline.sign_on or 0
        if first.start is not None:
            return first.start - sign_on
        starts = [row.start for row in first.listed] + [work.start for work in self.bare[0].work]
        departure = first.end or 0
        return min(min([departure, *starts]) - sign_on, departure - self.outline.day.lead)

    def _lay(self, number: int, start: int, rests: Sequence[Rest]) -> Laid:
        return self.outline.stays[number].lay(rests, start + (self.outline.sign_on or 0))

    def _end(self, rests: Rests) -> int:
        number = len(self.outline.stays) - 1
        last = self.outline.stays[number]
        own = rests.get(2 * number, ())
        laid = last.lay(own) if own else self.bare[number]
        ends = [row.end for row in last.listed] + [work.end for work in laid.work] + [rest.end for rest in own]
        end = max([last.start or 0, *ends]) + (self.outline.sign_off or 0)
        return max(end, (last.start or 0) + self.outline.day.tail)

    def judged(self, start: int, rests: Rests) -> Filling:
        missed = 0
        for number, bare in enumerate(self.bare):
            missed += (self._lay(number, start, rests[2 * number]) if 2 * number in rests else bare).faults
        best = None
        for spare in SpareTime:
            day = filled_day(self.outline, start, rests, self.law, spare)
            broken = [finding.rule for finding in check_day(day, self.network).findings if finding.is_error]
            if best is None or len(broken) < len(best.broken):
                best = Filling(day, broken, len(broken) + missed)
            if not any(rule.startswith("driving.") for rule in best.broken):
                break
        return best or Filling(self.outline.day, [], missed)

    def candidates(self) -> Iterator[tuple[int, Rests]]:
        """First those that delay no hand-over, since the other driver may have no time to spare."""
        has_relays = any(stay.hands_over for stay in self.outline.stays)
        for spares_relays in (True, False) if has_relays else (True,):
            self.spares_relays = spares_relays
            for start in self._starts():
                ways = [self._completions(start, each.breaks, {}, -NEVER) for each in self.network.break_patterns]
                first_few = [rests for own in ways for rests in islice(own, _COMPARED)]
                yield from ((start, rests) for rests in chain(sorted(first_few, key=self._end), *ways))

    def partial_candidates(self) -> Iterator[tuple[int, Rests]]:
        """As many breaks as fit, so that only those that do not are reported."""
        for pattern in self.network.break_patterns:
            rests: Rests = {}
            free_from = -NEVER
            for rest in pattern.breaks:
                places = self._places(self.latest_start, rest, rests, free_from)
                if place := next((each for each in places if each.rank != _AFTER_THE_LAST_LEG), None):
                    rests = _with(rests, place, rest)
                    free_from = place.start + rest.length
            yield self.latest_start, rests

    def _starts(self) -> list[int]:
        outline = self.outline
        latest = self.latest_start
        if outline.stays[0].start is not None:
            return [latest]
        earliest = self._end({}) - outline.rules.max_day if outline.rules else latest
        limits = [drive.step.end for drive in outline.drives if drive.spare]
        for stay, bare, spare in zip(outline.stays, self.bare, self.spare, strict=True):
            if spare > 0 and stay.end is not None:
                limits += [bare.take_begins, *(end for _, end in stay.free()), *(work.start for work in bare.work)]
        if outline.rules and not outline.rules.hours.always:
            hours = outline.rules.hours
            limits.append(hours.opened(latest) + hours.length - (outline.sign_off or 0))
        starts = {latest}
        for pattern in self.network.break_patterns:
            for first, rest in enumerate(pattern.breaks):
                length = 0
                for following in pattern.breaks[first:]:
                    length += following.length
                    starts.add(latest - length)
                    starts.update(limit - length - rest.early for limit in limits)
        return sorted((start for start in starts if min(earliest, latest) <= start <= latest), reverse=True)

    def _completions(self, start: int, breaks: Sequence[Break], rests: Rests, free_from: int) -> Iterator[Rests]:
        """Every way to add those of the remaining breaks that are due."""
        outline = self.outline
        length = self._end(rests) - start
        if outline.rules and length > max(outline.rules.max_day, self._end({}) - self.latest_start):
            return
        last_departure = outline.drives[-1].step.start - start if outline.drives else 0
        if all(last_departure <= rest.early and length <= rest.late for rest in breaks):
            yield rests
            return
        for place in self._places(start, breaks[0], rests, free_from):
            more = _with(rests, place, breaks[0])
            yield from self._completions(start, breaks[1:], more, place.start + breaks[0].length)

    def _places(self, start: int, rest: Break, rests: Rests, free_from: int) -> list[_Place]:
        first = max(start + rest.early, free_from, start + (self.outline.sign_on or 0))
        last = start + rest.late
        places: list[_Place] = []
        for number, stay in enumerate(self.outline.stays):
            if (stay.start is None or stay.start <= last) and (stay.end is None or first + rest.length <= stay.end):
                places += self._places_at_stay(number, stay, start, rest, rests.get(2 * number, ()), (first, last))
        for number, (step, spare) in enumerate(self.outline.drives):
            slot = 2 * number + 1
            earliest = max(first, step.start)
            latest = min(last, step.end - rest.length)
            if earliest <= latest and rest.length + _length(rests.get(slot, ())) <= spare:
                wishes = [(step.start + step.end - rest.length) // 2 // MINUTE * MINUTE, earliest]
                if self.law.spell:
                    wishes = [self._when_law_asks(start, rests, step.start, earliest), latest, *wishes]
                times = dict.fromkeys(min(max(wish, earliest), latest) for wish in wishes)
                places += [_Place(_ON_THE_ROAD, slot, time) for time in times]
        return sorted(places, key=lambda place: place.rank)

    def _when_law_asks(self, start: int, rests: Rests, departure: int, not_before: int) -> int:
        """When the driving since the last break reaches its limit, on the leg that leaves at `departure`."""
        day = filled_day(self.outline, start, rests, self.law, SpareTime.LATE_BREAKS)
        pauses = (row.end for row in day.activities if not row.is_move and departure < row.end <= not_before)
        since = max(pauses, default=departure)
        return since + driving_spell([row for row in day.activities if row.end <= since], self.law)[0]

    def _places_at_stay(
        self, number: int, stay: Stay, start: int, rest: Break, others: Sequence[Rest], window: tuple[int, int]
    ) -> Iterator[_Place]:
        if rest.length + _length(others) > self.spare[number]:
            return
        laid = self._lay(number, start, others)
        wishes = [laid.drop_ends, *(work.end for work in laid.work if work.load), -NEVER]
        wishes += [laid.take_begins - rest.length, NEVER] if stay.end is not None else []
        for free_start, free_end in stay.free(start + (self.outline.sign_on or 0)):
            earliest = max(window[0], free_start)
            latest = min(window[1], free_end - rest.length)
            if earliest > latest:
                continue
            for time in dict.fromkeys(min(max(wish, earliest), latest) for wish in wishes):
                now = self._lay(number, start, [*others, Rest(rest.code, time, time + rest.length)])
                moves_a_turn = (now.drop_ends, now.take_begins) != (laid.drop_ends, laid.take_begins)
                if now.faults > self.bare[number].faults or (moves_a_turn and stay.hands_over and self.spares_relays):
                    continue
                rank = _AFTER_THE_LAST_LEG if stay.end is None else _IN_A_TURN if moves_a_turn else _AT_A_STOP
                yield _Place(rank, 2 * number, time)


def _length(rests: Sequence[Rest]) -> int:
    return sum(rest.end - rest.start for rest in rests)


def _with(rests: Rests, place: _Place, rest: Break) -> Rests:
    added = Rest(rest.code, place.start, place.start + rest.length)
    return {**rests, place.slot: (*rests.get(place.slot, ()), added)}

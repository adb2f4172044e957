"""Adds and drops single trips: where the program has no time left, or has counted too many."""

from collections import Counter
from collections.abc import Iterator, Sequence

from planner_gui.freight.shuttles.fleet import Tour, TourDiary
from planner_gui.freight.shuttles.loading import loaded


def _lacking(diary: TourDiary, lane: int, more: Sequence[int] = ()) -> float:
    """With further trips of these rigs."""
    fleet = diary.fleet
    case = diary.fleet.case
    rooms = [fleet.rigs[tour.rig].volume for tour in diary.reserved for own in tour.lanes if own == lane]
    rooms += (fleet.rigs[rig].volume for rig in more)
    return case.volume(loaded(case.demand[fleet.lanes[lane]], case.density, sorted(rooms, reverse=True))[1])


def trim(diary: TourDiary, copies: Iterator[int]) -> None:
    """Drops the trips that are not needed. The program leaves room for bulky cases that may pack better than that."""
    waiting = [*diary.reserved]
    while waiting:
        old = waiting.pop()
        for at, lane in enumerate(old.lanes):
            kept = dict(diary.reserved)
            lacking = _lacking(diary, lane)
            rest = old.lanes[:at] + old.lanes[at + 1 :]
            diary.release(old)
            if _lacking(diary, lane, [old.rig] * rest.count(lane)) > lacking:
                diary.restore(kept)
                continue
            tour, rows = diary.time(diary.fleet.tour(old.rig, rest)._replace(copy=next(copies)))
            if rows:
                diary.reserve(tour, rows)
            if (rows or not rest) and tour.cost < old.cost:
                waiting += [tour] * bool(rows)
                break
            diary.restore(kept)


def fill(diary: TourDiary, copies: Iterator[int]) -> None:
    """Each trip goes at the end of a day, or on a free vehicle, where a cubic metre costs least."""
    fleet = diary.fleet

    def add_trip(lane: int, volume: float) -> None:
        used = Counter(kind for tour in diary.reserved for kind in fleet.parts[tour.rig])
        free = [
            rig
            for rig, parts in enumerate(fleet.parts)
            if all(used[k] + parts.count(k) <= len(fleet.kinds[k]) for k in parts)
        ]
        offers = {
            old: fleet.tour(old.rig, (*old.lanes, lane))
            for old in (*diary.reserved, *(Tour(rig, (), 0) for rig in free))
        }
        for old in sorted(
            offers, key=lambda old: (offers[old].cost - old.cost) / min(volume, fleet.rigs[old.rig].volume)
        ):
            if before := diary.reserved.get(old):
                diary.release(old)
            tour, rows = diary.time(offers[old]._replace(copy=next(copies)))
            if rows:
                diary.reserve(tour, rows)
                return
            if before:
                diary.reserve(old, before)

    for lane in range(len(fleet.lanes)):
        before = None
        while (volume := _lacking(diary, lane)) and volume != before:
            kept = dict(diary.reserved)
            before = volume
            add_trip(lane, volume)
            if _lacking(diary, lane) == volume:
                diary.restore(kept)

"""Moves what a plan still lacks, trip by trip, where there is no time left for the program."""

from collections import Counter
from collections.abc import Iterator

from planner_gui.freight.shuttles.fleet import Tour, TourDiary
from planner_gui.freight.shuttles.loading import loaded


def fill(diary: TourDiary, copies: Iterator[int]) -> None:
    """Each trip goes at the end of a day, or on a free vehicle, where a cubic metre costs least."""
    fleet, case = diary.fleet, diary.fleet.case

    def lacking(lane: int) -> float:
        rooms = [fleet.rigs[tour.rig].volume for tour in diary.laid for own in tour.lanes if own == lane]
        return case.volume(loaded(case.demand[fleet.lanes[lane]], case.density, sorted(rooms, reverse=True))[1])

    def add_trip(lane: int, volume: float) -> None:
        used = Counter(kind for tour in diary.laid for kind in fleet.parts[tour.rig])
        free = [
            rig
            for rig, parts in enumerate(fleet.parts)
            if all(used[k] + parts.count(k) <= len(fleet.kinds[k]) for k in parts)
        ]
        offers = {
            old: fleet.tour(old.rig, (*old.lanes, lane)) for old in (*diary.laid, *(Tour(rig, (), 0) for rig in free))
        }
        for old in sorted(
            offers, key=lambda old: (offers[old].cost - old.cost) / min(volume, fleet.rigs[old.rig].volume)
        ):
            if before := diary.laid.get(old):
                diary.strike(old)
            tour, rows = diary.time(offers[old]._replace(copy=next(copies)))
            if rows:
                diary.enter(tour, rows)
                return
            if before:
                diary.enter(old, before)

    for lane in range(len(fleet.lanes)):
        before = None
        while (volume := lacking(lane)) and volume != before:
            kept, before = dict(diary.laid), volume
            add_trip(lane, volume)
            if lacking(lane) == volume:
                diary.become(kept)

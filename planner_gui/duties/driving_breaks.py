"""Drives a timed day under the driving-time law, and says where it halts on the road.

The kernels compile this very function and editing calls it as it is, so it keeps to what Numba can do.
"""

from typing import Any

from planner_gui.duties.segments import ANY_TIME, ENDS, FINISH, MOST_HALTS, NEVER, NO_DOOR, ROAD, SLOT_BITS

HALT_FIELDS = 4  # its slot, the driving on that road before it, its break or -1 for a driving break, and its length


def drive(
    pieces: Any, count: int, gates: Any, rests: Any, taken: int, owed: int, slots: int, start: int, home: Any, law: Any,
    halts: Any,
) -> int:  # fmt: skip
    """The day's end, or -1 if it is illegal. `halts` gets their number, the fields of each, and the pieces' ends.

    The breaks from `taken` to `owed` fall in their slots. Where the law asks for one sooner, the next is taken there
    if it may be, and a driving break makes up the rest.
    """
    clock = start + home.sign_on + rests[taken].total
    spell = home.spell
    has_part = home.has_part > 0
    resting = 0
    used = 0
    left = 0
    limit = law.spell if law.spell else NEVER
    for index in range(count):
        left += pieces[index].length if pieces[index].kind == ROAD else 0
    if law.most_driving and home.driven + left > law.most_driving:
        return -1
    for index in range(count):
        piece = pieces[index]
        on_road = False
        done = 0
        while True:  # each round takes one break, or does some of the piece
            rest = rests[taken]
            slot = slots >> SLOT_BITS * taken & (1 << SLOT_BITS) - 1 if taken < owed else NEVER
            needed = min(law.rest, law.second_part) if has_part else law.rest
            room = limit - (0 if resting >= needed else spell)
            which = -1
            pause = 0
            wait = 0
            work = piece.length - done
            if slot <= 2 * index:
                which = taken
            elif piece.kind != ROAD:
                begin = max(clock, piece.eavl)
                for gate in gates[piece.place]:
                    if piece.door == ANY_TIME or begin <= gate[0] - work:
                        break
                    if not gate[2] or piece.door != NO_DOOR:
                        begin = max(begin, gate[1] - (piece.door if gate[2] else 0))
                wait = begin - clock
            else:
                if not on_road and clock > start + rests[owed].leave_by:
                    return -1
                on_road = True
                work = min(work, room)
                if slot == 2 * index + 1:
                    latest = rest.late
                    if taken + 1 < owed:
                        latest = min(latest, rests[taken + 1].late - rest.length)
                    if left <= room:  # no halt is forced, so it may come in the middle
                        latest = min(latest, max(rest.early, clock - start + piece.length // 360 * 180 - done))
                    work = max(0, min(work, start + latest - clock))
                if not work and (done < piece.length or slot == 2 * index + 1):
                    is_allowed = taken < owed and clock >= start + rest.early
                    which = taken if is_allowed or (slot == 2 * index + 1 and (room or done == piece.length)) else -1
                    pause = needed - resting
            if which >= 0:
                wait = max(0, start + rest.early - clock)
                pause = rest.length
                taken = taken + 1
                if clock + wait > start + rest.late:
                    return -1
            if law.work_is_rest:
                resting += wait + (0 if pause or piece.kind == ROAD else work)
            if (piece.kind == ROAD and work and not pause) or (not law.work_is_rest and (wait or (work and not pause))):
                has_part = resting < needed and (has_part or (spell > 0 and 0 < law.first_part <= resting))
                spell = 0 if resting >= needed else spell
                resting = 0
            clock += wait
            if pause:
                if used == MOST_HALTS:
                    return -1
                at = 1 + HALT_FIELDS * used
                used = used + 1
                halts[at] = 2 * index + on_road
                halts[at + 1] = done
                halts[at + 2] = which
                halts[at + 3] = pause
                clock = clock + pause
                resting = resting + pause
                continue
            clock = clock + work
            done = done + work
            if piece.kind == ROAD:
                spell = spell + work
                left = left - work
                if law.window and work and clock > start + law.window:
                    return -1
            if done == piece.length and (piece.kind != ROAD or slot != 2 * index + 1):
                break
        if clock > piece.larr or (piece.kind == FINISH and clock > start + min(home.max_day, rests[owed].end_by)):
            return -1
        halts[ENDS + index] = clock
    halts[0] = used
    return clock

"""What a duty is cut into for timing. Plain Python and the solver's kernels share these numbers."""

NEVER = 500_000_000  # seconds; later than any time, and small enough that a few of it fit into 32 bits

# The kinds of segment. Each leg is a turn OUT, the ROAD, and the wash and turn IN.
OUT, ROAD, IN, YARD, FINISH = range(5)

# A segment's `door` is the time from its start until it needs a door, or one of these.
NO_DOOR = -1  # it only needs the site to be open
ANY_TIME = -2  # it needs nothing of the site

# The fields of an interval in which a site is blocked. With ONLY_DOORS the site is open, but has no free door.
BLOCKED_FROM, BLOCKED_UNTIL, ONLY_DOORS = range(3)

# A break's slot is twice the number of the segment that it precedes, plus 1 if it is on that road instead.
# The slots of a duty's breaks are packed into one integer, the first in the lowest bits.
SLOT_BITS = 16

# Of timings with the same cost, the one with the least of these penalties is written out.
ON_ROAD_PENALTY = 4  # for a break on the road
OFF_CENTRE_PENALTY = 1  # for one at a stop that is not between its two turns


def slot_of(slots: int, number: int) -> int:
    """The slot of the break with this number, from the packed slots."""
    return (slots >> SLOT_BITS * number) & ((1 << SLOT_BITS) - 1)

"""The kinds of piece that a day is cut into. Kernels and plain Python share them, and they are compiled in."""

NEVER = 500_000_000
OUT, ROAD, IN, YARD, FINISH = range(5)
ANY_TIME, NO_DOOR = -2, -1  # a piece's `door`, where it is not the time from its start until it needs one
SLOT_BITS = 16  # a break's slot is twice the piece that it precedes, plus 1 if it is on that road instead
MOST_HALTS = 40
ENDS = 4 * MOST_HALTS + 1  # where the pieces' ends begin, after the halts

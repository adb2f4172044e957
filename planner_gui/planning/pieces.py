"""The kinds of piece that a day is cut into. Kernels and plain Python share them, and they are compiled in."""

NEVER = 500_000_000
OUT, ROAD, IN, YARD, FINISH = range(5)

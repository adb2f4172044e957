"""One driver's duty in plain Python: its order of work, its segments, its timing and its rows."""

"""Two schedules to compare."""

from planner_gui.checker.analysis.comparison import ScheduleComparison
from tests.support.nights import day, home, load, night, verdict


def with_a_day_that_moved():
    """Load 1 goes from a driver of A to one of B. Load 2 stays at B."""
    network = night(load("1", "A", "B"), load("2", "B", "A"), homes=[home("A"), home("B")])
    stays = "SW 20, TA 12, F>A 100 2, TA 16, TO>B 100, TA 5, FW 10"
    moved = day("SW 20, TA 6, TO>A 100, TA 17, F>B 100 1, TA 10, FW 10", place="B")
    old = verdict(network, day(), day(stays, "2", place="B"))
    new = verdict(network, moved, day(stays, "2", 1100, "B"))
    return ScheduleComparison(old, new)

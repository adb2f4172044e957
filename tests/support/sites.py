"""Nights whose sites have hours and doors."""

from planner_gui.model.amendment_kinds import amended
from planner_gui.project.written_changes import amendment_of
from tests.support.nights import load, night

SECOND = "SW 20, TA 12, F>B 100 2, TA 16, TO>A 100, TA 5, FW 10"


def under(*changes, loads=1):
    network = night(*(load(str(n + 1), "A", "B") for n in range(loads)))
    return amended(network, [amendment_of(change, network) for change in changes])

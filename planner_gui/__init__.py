"""Linehaul Planner. The names in `__all__` are the public API; every submodule is private."""

from planner_gui.api import (
    Advice,
    Comparison,
    Finding,
    Fix,
    Plan,
    Report,
    Workbook,
    advise,
    check,
    compare,
    export,
    fix,
    plan,
    plan_freight,
    read,
    scenario,
    write,
)
from planner_gui.model.problems import InputError, Problem, Question
from planner_gui.solver.options import Progress

__version__ = "0.1.0"
__all__ = [
    "Advice",
    "Comparison",
    "Finding",
    "Fix",
    "InputError",
    "Plan",
    "Problem",
    "Progress",
    "Question",
    "Report",
    "Workbook",
    "advise",
    "check",
    "compare",
    "export",
    "fix",
    "plan",
    "plan_freight",
    "read",
    "scenario",
    "write",
]

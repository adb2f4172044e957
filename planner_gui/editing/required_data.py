"""What the data must have before a night can be planned or mended."""

from collections.abc import Iterator

from planner_gui.model.network import NEEDED_TO_PLAN, DataSheet, Network
from planner_gui.model.problems import InputError, Problem, Question

MOST_IDLE_DRIVERS = 2_000  # by which the sum of minDr may exceed the number of loads
_WHAT_IS_NEEDED = {
    DataSheet.ARCS: "the Arcs sheet, a table of driving times or the coordinates of the places",
    DataSheet.REQUIREMENTS: "the Requirements sheet or another list of loads",
}


def require_data(network: Network, work: str = "Planning") -> None:
    """Raises InputError if there is `missing_data`."""
    if problems := missing_data(network, work):
        raise InputError(problems)


def missing_data(network: Network, work: str) -> list[Problem]:
    """The data that is unfinished or not given. `work` names what needs it, as the subject of a sentence."""
    problems = list(network.unfinished)
    for part in network.lacks(*NEEDED_TO_PLAN):
        needed = _WHAT_IS_NEEDED.get(part, f"the {part} sheet")
        problems.append(Problem(f"{work} needs {needed}, and none was given."))
    return problems


def offer_to_derive() -> Question:
    cause = "Is the missing data to be derived from the schedule, with defaults for the rest?"
    return Question(cause, name="derive", answers=("yes",), meanings=("Derive it, and say so",))


def too_many_idle_drivers(network: Network) -> Iterator[Problem]:
    """A problem if minDr asks for far more drivers than there are loads."""
    wanted = sum(home.min_drivers for home in network.domiciles.values())
    allowed = len(network.loads) + MOST_IDLE_DRIVERS
    if wanted > allowed:
        largest = max(network.domiciles.values(), key=lambda home: home.min_drivers)
        cause = (
            f"minDr asks for {wanted:,} drivers in all. The planner takes at most {MOST_IDLE_DRIVERS:,} more than "
            f"there are loads, which is {allowed:,} here. Lower it."
        )
        yield network.problem(DataSheet.WORK_RULES, largest.row, "minDr", cause)

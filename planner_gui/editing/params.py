"""The limits and weights of Fix all, and of the fixes and choices that the window offers."""

from dataclasses import dataclass

FIX_SECONDS = 60.0  # that Fix all may take, unless the user allows another time


@dataclass(frozen=True, slots=True)
class FixAllParams:
    """How hard Fix all tries to keep the change small."""

    # Of the time allowed. After it, faulty days are no longer rearranged, and a load that no day takes as it stands
    # gets a new driver at once.
    careful_share: float = 0.6
    # The price of taking off a load that no other driver can take. It is high, so that other loads go first.
    no_taker_penalty: float = 1e6
    # Every set of up to so many loads is tried off a faulty day. Of larger sets, only the day's last loads are tried.
    max_exhaustive_removals: int = 3
    # The loads that are tried on another driver, to make room for one missing load.
    max_ejections: int = 12


@dataclass(frozen=True, slots=True)
class FixParams:
    """How many fixes of one finding are tried and offered."""

    max_fixes: int = 6  # that are offered, the best first
    max_takers: int = 3  # the other drivers that a load is tried on, the cheapest first
    max_domicile_moves: int = 150  # the changes of domicile that are tried for a head count, the shortest first


@dataclass(frozen=True, slots=True)
class ChoiceParams:
    """Which drivers or loads are listed as the partners of an edit."""

    max_choices: int = 40  # each is tried out, so more make the list slower to open
    no_road_penalty: int = 10**6  # the seconds that two places count as apart if no road joins them
    window_divisor: int = 3  # so many seconds between two loads' windows count as one second of driving between them


FIX_ALL_PARAMS = FixAllParams()
FIX_PARAMS = FixParams()
CHOICE_PARAMS = ChoiceParams()

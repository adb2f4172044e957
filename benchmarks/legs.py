"""Legal plans cut down to their legs: how many are still found legal, and how long the check takes.

python -m benchmarks.legs [SEEDS]
"""

import sys
import time
from collections import Counter

from benchmarks.cut_plans import CONDITIONS, cut_down, planned, without_loads
from benchmarks.measuring import row
from benchmarks.synthetic import KINDS, synthetic_network
from planner_gui.checker.verdict import check

_LOADS = 60


def main(seeds: str = "3") -> None:
    row("Plans", "Days", "False errors", "Rules", "Seconds, whole", "Seconds, legs")
    cases = [*CONDITIONS, "Yard work not listed", "Loads not named"]
    for case in cases:
        days = 0
        errors = Counter[str]()
        seconds = [0.0, 0.0]
        for kind, seed in ((kind, seed) for kind in KINDS for seed in range(int(seeds))):
            network = CONDITIONS.get(case, lambda same: same)(synthetic_network(kind, _LOADS, seed))
            whole = planned(network, relays=case == "With relays")
            legs = cut_down(whole, with_yard_work=case != "Yard work not listed")
            legs = without_loads(legs, whole.network) if case == "Loads not named" else legs
            for position, schedule in enumerate((whole.schedule, legs)):
                began = time.perf_counter()
                verdict = check(whole.network, schedule)
                seconds[position] += time.perf_counter() - began
            days += len(whole.days)
            errors.update(finding.rule for finding in verdict.findings if finding.is_error)
        row(case, days, errors.total(), ", ".join(f"{rule} {count}" for rule, count in errors.items()), *seconds)


if __name__ == "__main__":
    main(*sys.argv[1:])

"""Kernels and plain Python keep a limit on a duty's totals alike, at the limit and one past it."""

from dataclasses import replace

import pytest

from planner_gui.duties.frozen import FrozenPrefix
from planner_gui.duties.limits import NO_LIMITS, limits_of
from planner_gui.duties.timing import Timing, Wish, any_timing, legal_timing
from planner_gui.model.driving_law import Law
from planner_gui.planning.instance import instance_of
from planner_gui.planning.to_schedule import duty_of
from planner_gui.solver.kernels.records import new_scratch
from planner_gui.solver.problem import relaxed
from planner_gui.solver.solution import Route, evaluated
from tests.support.nights import H, day, home, load, night

THERE_AND_BACK = Route(0, (0, 1))
DRIVING = 200 * H


def instance_with(most_driving):
    network = night(load("1", "A", "B"))
    return instance_of(replace(network, settings=replace(network.settings, law=Law(most_driving))))


@pytest.mark.parametrize(("most_driving", "is_legal"), [(DRIVING, True), (DRIVING - 1, False)])
def test_total_driving(most_driving, is_legal):
    instance = instance_with(most_driving)
    timing = legal_timing(duty_of(instance, THERE_AND_BACK), instance.network, Wish())
    assert isinstance(timing, Timing) if is_legal else timing == "driving.total"
    assert len(evaluated(instance.data, [THERE_AND_BACK], new_scratch(0))) == is_legal


def test_an_edit_past_a_limit_is_still_timed():
    instance = instance_with(DRIVING - 1)
    assert any_timing(duty_of(instance, THERE_AND_BACK), instance.network, Wish()).cost > 0


def test_the_relaxation_has_no_limits():
    assert evaluated(relaxed(instance_with(DRIVING - 1).data), [THERE_AND_BACK], new_scratch(0))


def test_frozen_rows_use_a_limit_up():
    frozen = FrozenPrefix(day("SW 20, TA 12, F>B 100 1, TA 16").activities, 0, 0, 0, legs=())
    assert limits_of(home(), instance_with(DRIVING + 1).network, frozen).max_driving == 100 * H + 1
    assert limits_of(home(), night(), frozen) == NO_LIMITS

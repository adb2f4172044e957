"""Times from a clock that wraps at midnight are put on their days. Figures are hundredths of an hour."""

import random

import pytest

from planner_gui.model.clock import DAY
from planner_gui.model.schedule import Activity, Day
from planner_gui.model.wrapping import guess_day_start, misfit, place_day, place_own_window, unwrap_rows, unwrap_window
from tests.support.nights import H, load


def row(start, end, name=None):
    return Activity("F", "A", "B", start * H, end * H, name)


def times_of(rows):
    return [(each.start // H, each.end // H) for each in rows]


@pytest.mark.parametrize(
    ("eavl", "larr", "expected"),
    [
        (1200, 1200, (1200, 1200)),
        (1200, 1199, (1200, 3599)),
        (1199, 1300, (3599, 3700)),
        (2200, 300, (2200, 2700)),
        (2200, 2700, (2200, 2700)),
    ],
)
def test_a_window_opens_after_the_day_starts_and_closes_after_it_opens(eavl, larr, expected):
    opens, closes = unwrap_window(eavl * H, larr * H, day_start=1200 * H)
    assert (opens // H, closes // H) == expected


@pytest.mark.parametrize(
    ("windows", "expected"),
    [
        pytest.param([(800, 1700)], 0, id="none wraps"),
        pytest.param([(2000, 300), (2200, 2401)], 0, id="one is written past midnight"),
        pytest.param([(2000, 300)], 2000, id="an opening is not inside its window"),
        pytest.param([(1999, 300)], 1900, id="just after an opening is inside"),
        pytest.param([(1200, 600), (700, 1300)], 700, id="the only gap is in the morning"),
    ],
)
def test_the_day_starts_at_the_latest_hour_inside_the_fewest_windows(windows, expected):
    assert guess_day_start([(eavl * H, larr * H) for eavl, larr in windows]) == expected * H


def test_rows_that_were_wrapped_come_back():
    rng = random.Random(0)
    for _ in range(200):
        clock = rng.randrange(2400)
        times = []
        for _ in range(6):
            end = clock + rng.randrange(1, 1200)
            times.append((clock, end))
            clock = end + rng.randrange(300)
        wrapped = [row(start % 2400, end % 2400) for start, end in times]
        assert times_of(unwrap_rows(wrapped)) == times


@pytest.mark.parametrize(("written", "expected"), [(1100, 1100), (1099, 3499)])
def test_a_step_back_of_over_half_a_day_is_the_next_day(written, expected):
    assert unwrap_rows([row(2200, 2300), row(written, written)])[1].start == expected * H
    assert unwrap_rows([row(2300, written)])[0].end == expected * H


def test_the_rows_of_a_double_stay_together_however_long_the_leg():
    assert times_of(unwrap_rows([row(100, 1400), row(100, 1400)])) == [(100, 1400), (100, 1400)]


@pytest.mark.parametrize(("may_go_back", "expected"), [(True, (100, 200)), (False, (2500, 2600))])
def test_a_row_goes_back_a_day_only_where_it_may(may_go_back, expected):
    assert times_of(unwrap_rows([row(0, 100), row(2500, 2600)], may_go_back))[1] == expected


@pytest.mark.parametrize(("start", "end", "expected"), [(10, 20, 0), (9, 20, 1), (10, 21, 1), (7, 24, 7)])
def test_a_misfit_is_the_time_outside_the_window(start, end, expected):
    assert misfit(start, end, 10, 20) == expected


def test_a_driver_goes_to_the_day_that_misses_the_windows_least():
    rng = random.Random(0)
    for _ in range(200):
        eavl = rng.randrange(7200)
        larr = eavl + rng.randrange(1000)
        start = rng.randrange(2400)
        day = Day("1", (row(start, start + 100, "1"),))
        placed = place_day(day, {"1": load("1", "A", "B", eavl, larr)}, wraps=True)
        starts = [start + 2400 * days for days in (0, -1, 1, 2, 3, 4)]
        outside = [max(0, eavl - each) + max(0, each + 100 - larr) for each in starts]
        assert placed.activities[0].start == starts[outside.index(min(outside))] * H


@pytest.mark.parametrize(("eavl", "days_later"), [(200, 0), (201, 1), (2600, 1), (2601, 0)])
def test_without_wrapping_a_driver_moves_only_to_meet_a_window(eavl, days_later):
    day = Day("1", (row(100, 200, "1"),))
    placed = place_day(day, {"1": load("1", "A", "B", eavl, 3000)}, wraps=False)
    assert placed.activities[0].start == 100 * H + days_later * DAY


@pytest.mark.parametrize(
    ("written", "wraps", "expected"),
    [
        ((2200, 400), False, (2200, 2800)),
        ((50, 400), True, (2450, 2800)),
        ((50, 400), False, (50, 400)),
        ((50, None), True, (2450, None)),
        ((None, 400), True, (None, 2800)),
        ((None, 400), False, (None, 400)),
    ],
)
def test_a_rows_own_window_follows_it_past_midnight(written, wraps, expected):
    earl, larr = (time and time * H for time in written)
    placed = place_own_window(row(2500, 2600)._replace(earl=earl, larr=larr), wraps)
    assert [placed.earl, placed.larr] == [time and time * H for time in expected]

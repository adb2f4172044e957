"""Opening hours and doors, against a count of every minute."""

import random

import pytest

from planner_gui.model.clock import DAY, HOUR, MINUTE
from planner_gui.model.hours import ALWAYS, NO_LIMIT, Docks, Hours

DAILY_HOURS = [(8 * HOUR, 17 * HOUR), (22 * HOUR, 6 * HOUR), (0, 5 * HOUR), (20 * HOUR, 0)]


def is_open(opens, closes, time):
    on_the_clock = time % DAY
    if opens < closes:
        return opens <= on_the_clock < closes
    return on_the_clock >= opens or on_the_clock < closes


def minutes_of(periods):
    return [minute for start, end in periods for minute in range(start, end, MINUTE)]


def test_a_blank_is_midnight_and_the_same_time_twice_is_all_day():
    assert Hours.of(None, 6 * HOUR) == Hours(0, 6 * HOUR)
    assert Hours.of(22 * HOUR, None) == Hours(22 * HOUR, 2 * HOUR)
    assert Hours.of(26 * HOUR, 28 * HOUR) == Hours(2 * HOUR, 2 * HOUR)
    assert Hours.of(7 * HOUR, 7 * HOUR) == ALWAYS
    assert ALWAYS.holds(-DAY, 3 * DAY)
    assert ALWAYS.closed(0, 3 * DAY) == []


@pytest.mark.parametrize(("opens", "closes"), DAILY_HOURS)
def test_work_fits_where_every_minute_of_it_is_open(opens, closes):
    hours = Hours.of(opens, closes)
    length = 10 * MINUTE
    next_fit = None
    for start in range(2 * DAY, -DAY, -MINUTE):
        fits = all(is_open(opens, closes, minute) for minute in range(start, start + length, MINUTE))
        assert hours.holds(start, start + length) == fits
        if fits:
            next_fit = start
        if next_fit is not None:
            assert hours.earliest(start, length) == next_fit


@pytest.mark.parametrize(("opens", "closes"), DAILY_HOURS)
def test_the_closed_periods_hold_just_the_minutes_that_are_not_open(opens, closes):
    closed = set(minutes_of(Hours.of(opens, closes).closed(-3 * HOUR, 2 * DAY)))
    for minute in range(-3 * HOUR, 2 * DAY, MINUTE):
        assert (minute in closed) != is_open(opens, closes, minute)


@pytest.mark.parametrize("seed", range(12))
def test_doors_and_their_use_minute_by_minute(seed):
    rng = random.Random(seed)
    opens, closes = rng.choice(DAILY_HOURS)
    usual = rng.choice((None, 1, 2))
    special = rng.randrange(4)
    docks = Docks(usual, ((Hours.of(opens, closes), special, 2),))
    starts = [rng.randrange(0, 30 * HOUR, 30 * MINUTE) for _ in range(15)]
    turns = [(start, start + rng.randrange(1, 6) * HOUR) for start in starts]

    counted = []
    full = []
    for minute in range(0, 36 * HOUR, MINUTE):
        used = sum(start <= minute < end for start, end in turns)
        doors = special if is_open(opens, closes, minute) else usual
        counted.append((minute, used, doors, doors is not None and used > doors))
        if doors is not None and used >= doors:
            full.append(minute)

    found = []
    for stretch in docks.stretches(turns, 0, 36 * HOUR):
        for minute in range(stretch.start, stretch.end, MINUTE):
            found.append((minute, stretch.used, stretch.doors, stretch.is_over))
    assert found == counted
    assert minutes_of(docks.full(turns, 0, 36 * HOUR)) == full


def test_full_times_that_touch_are_one_period():
    assert Docks(1).full([(10, 20), (20, 30), (31, 40)], 0, 50) == [(10, 30), (31, 40)]
    assert NO_LIMIT.full([(10, 20)], 0, 50) == []


def test_more_doors_neither_open_a_shut_hour_nor_limit_a_site_without_a_limit():
    docks = Docks(None, ((Hours(0, HOUR), 0, 2), (Hours(HOUR, HOUR), 3, 3))).more(2)
    assert [docks.at(time) for time in (HOUR - 1, HOUR, 2 * HOUR - 1, 2 * HOUR)] == [0, 5, 5, None]
    assert Docks(1).more(2).at(0) == 3

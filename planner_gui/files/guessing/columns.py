"""Which of a sheet's columns is which of ours: each is scored for each role, and the best fits are taken first."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from planner_gui.files.guessing import roles
from planner_gui.files.guessing.parameters import COLUMN, SAMPLING
from planner_gui.files.guessing.roles import Role
from planner_gui.files.guessing.samples import Holds, Sample
from planner_gui.files.schema import SheetSchema
from planner_gui.files.tables import layouts
from planner_gui.files.values import cell_values
from planner_gui.files.values.titles import plain
from planner_gui.files.values.units import unit_in_title, without_unit

# Over a carrier's other titles, these names of ours mostly mean what they mean in English.
_PLAIN_ENGLISH = frozenset(("id", "driver", "load", "code", "name", "start", "end", "sort", "land", "duty", "count"))
# These can be done without, so they are not taken on a title that is partly about something else.
_SPARE_COLUMNS = ("duty", "dom", "loadID", "loadID2", "miles", "count", "trlrTypeID")


class ColumnMatch(NamedTuple):
    """The user's column that is taken for one of ours."""

    sample: Sample
    score: float = 1.0  # the default is for a column that is taken for where it stands
    rival: Sample | None = None  # fits as well, and holds something else

    @property
    def has_our_name(self) -> bool:
        return self.score == COLUMN.our_name

    @property
    def is_certain(self) -> bool:
        return self.score >= COLUMN.certain


def match_columns(sheet: SheetSchema, samples: Sequence[Sample], taken: Iterable[str] = ()) -> dict[str, ColumnMatch]:
    """The matches by our name. `taken` are the names that have their columns already."""
    taken = set(taken)
    names = [name for name in sheet.names if name not in taken]
    if sheet is layouts.RUNS:
        return _match_runs(names, samples)
    return _match(names, roles.BY_SHEET.get(sheet.name, {}), samples)


def _match(names: Sequence[str], role_of: Mapping[str, Role], samples: Sequence[Sample]) -> dict[str, ColumnMatch]:
    scores = _scores(names, role_of, samples)
    chosen = _assign(names, samples, scores)
    free = [position for position in range(len(samples)) if position not in chosen.values()]
    matches = {}
    for name in names:
        if name not in chosen:
            continue
        sample = samples[chosen[name]]
        score = scores[name, chosen[name]]
        tied = [samples[position] for position in free if scores.get((name, position), 0) > score - COLUMN.tie]
        rival = next((other for other in tied if not _are_interchangeable(other, sample)), None)
        matches[name] = ColumnMatch(sample, score, rival)
    return matches


def _scores(
    names: Sequence[str], role_of: Mapping[str, Role], samples: Sequence[Sample]
) -> dict[tuple[str, int], float]:
    """By our name and the column's position, for the pairs that fit well enough."""
    scores = {}
    for position, our_name in enumerate(_our_names(names, samples)):
        for name in names:
            if name == our_name:
                scores[name, position] = COLUMN.our_name
            elif name in role_of:
                score = _score(samples[position], role_of[name])
                least = COLUMN.least_if_spare if name in _SPARE_COLUMNS else COLUMN.least
                if score >= least:
                    scores[name, position] = score
    return scores


def _our_names(names: Sequence[str], samples: Sequence[Sample]) -> list[str | None]:
    """For each column, the name of ours that its title is. Plain English counts only beside two names that are not."""
    by_plain = {plain(name): name for name in names}
    titles = [plain(without_unit(sample.title)) for sample in samples]
    has_our_layout = sum(title in by_plain and title not in _PLAIN_ENGLISH for title in titles) > 1
    if not has_our_layout:
        by_plain = {key: name for key, name in by_plain.items() if key not in _PLAIN_ENGLISH}
    return [by_plain.get(title) for title in titles]


def _score(sample: Sample, role: Role) -> float:
    if sample.holds not in (*role.holds, Holds.NOTHING):
        return 0.0
    score = _best_pattern_score(sample, role)
    if sample.holds is Holds.TIMES and any(map(cell_values.dates, sample.cells[: SAMPLING.rows_for_date])):
        score += COLUMN.date_bonus
    score -= sample.meaning.unknown * COLUMN.unknown_word_penalty
    if sample.holds is Holds.NOTHING:
        score -= COLUMN.empty_column_penalty
    return score


def _best_pattern_score(sample: Sample, role: Role) -> float:
    concepts = sample.meaning.concepts
    patterns = role.patterns.split(", ")
    if role.unit and unit_in_title(sample.title, role.unit):
        patterns.append("")  # needs no concept
    best = 0.0
    for rank, pattern in enumerate(patterns):
        if pattern.endswith("!") and sample.holds is not role.holds[0]:
            continue
        needed = set(pattern.rstrip("!").split())
        if needed <= concepts:
            strays = concepts - needed - set(role.harmless.split())
            best = max(best, 1 - rank * COLUMN.rank_penalty - len(strays) * COLUMN.stray_concept_penalty)
    return best


def _assign(names: Sequence[str], samples: Sequence[Sample], scores: Mapping[tuple[str, int], float]) -> dict[str, int]:
    """The position of the column for each name, chosen greedily.

    The first name, which is the ID, chooses first. Then the best fits do; among equals, the earlier name and the
    earlier column.
    """

    def priority(pair: tuple[str, int]) -> tuple[bool, float, int, int]:
        name, position = pair
        return name != names[0], -round(scores[pair], 3), names.index(name), position

    chosen: dict[str, int] = {}
    for name, position in sorted(scores, key=priority):
        if name not in chosen and position not in chosen.values() and _suits_its_number(name, samples[position]):
            chosen[name] = position
    return chosen


def _suits_its_number(name: str, sample: Sample) -> bool:
    """A second load is "Load 2", and not the trailer that the first is on."""
    if name == "loadID2":
        return sample.meaning.number == 2 or plain(sample.title) == plain(name)
    if name == "loadID":
        return sample.meaning.number != 2
    return True


def _are_interchangeable(one: Sample, other: Sample) -> bool:
    """Whether they tell the rows apart alike, as a place's code and its name do. Times must be the same."""
    if one.holds is Holds.TIMES:
        return one.cells == other.cells
    pairs = set(zip(one.cells, other.cells, strict=True))
    return len(pairs) == len(set(one.cells)) == len(set(other.cells))


def _match_runs(names: Sequence[str], samples: Sequence[Sample]) -> dict[str, ColumnMatch]:
    """For a sheet with a row for each run. One date for the whole run is that of its first departure."""
    of_stops = _match_stops(samples)
    used = {match.sample.title for match in of_stops.values()}
    rest = [sample for sample in samples if sample.title not in used]
    of_driver = _match(names, roles.OF_DRIVER, rest)
    of_date = _match(["depart1Date"], {"depart1Date": roles.DEPARTURE_DATE}, rest)
    return of_date | of_driver | of_stops


def _match_stops(samples: Sequence[Sample]) -> dict[str, ColumnMatch]:
    """The title of a time says the number of its stop, or else it belongs to the last place to its left."""
    stops = _columns_by_stop(samples)
    places_are_numbered = all(place.meaning.number is not None for place, _ in stops)
    # A number in brackets only tells a repeated title apart.
    times = [sample for sample in samples if _is_about_time(sample) and "(" not in sample.title]
    times_are_numbered = any(sample.meaning.number is not None for sample in times)

    matches = {}
    for number, (place, columns) in enumerate(stops[: layouts.MOST_STOPS], 1):
        if places_are_numbered and times_are_numbered:
            columns = [sample for sample in samples if sample.meaning.number == place.meaning.number]
        matches[f"stop{number}"] = ColumnMatch(place)
        own_times = [sample for sample in columns if _is_about_time(sample)]
        for name, match in _match(list(roles.TIMES_OF_A_STOP), roles.TIMES_OF_A_STOP, own_times).items():
            event = name.removesuffix(layouts.DATE_SUFFIX)
            matches[name.replace(event, f"{event}{number}")] = match  # arrive2, arrive2Date
    return matches


def _columns_by_stop(samples: Sequence[Sample]) -> list[tuple[Sample, list[Sample]]]:
    """Each column of places, with the columns between it and the next."""
    stops: list[tuple[Sample, list[Sample]]] = []
    following: list[Sample] = []
    for sample in samples:
        if _is_place_of_stop(sample):
            following = []
            stops.append((sample, following))
        else:
            following.append(sample)
    return stops


def _is_place_of_stop(sample: Sample) -> bool:
    score = max(_score(sample, role) for role in (roles.NUMBERED_STOP, roles.FROM, roles.TO))
    return score >= COLUMN.certain and "home" not in sample.meaning.concepts and not _is_about_time(sample)


def _is_about_time(sample: Sample) -> bool:
    if sample.holds in (Holds.TIMES, Holds.DATES):
        return True
    return sample.holds is not Holds.TEXT and not sample.meaning.concepts.isdisjoint(("time", "date", "start", "end"))

"""A sheet for a whole week says in one column on which days each row runs. One day of it is read."""

import re
from dataclasses import dataclass, replace
from itertools import islice

from planner_gui.files.schema import ColumnKind
from planner_gui.files.tables.layouts import DATE_SUFFIX
from planner_gui.files.tables.reader import SheetReader
from planner_gui.files.values import cell_values
from planner_gui.files.values.titles import plain, words_of
from planner_gui.model.assumptions import Assumption
from planner_gui.model.problems import Question
from planner_gui.model.source import SourceSheet, column_letters

_NAMES = {
    "Monday": "monday mon mo m montag lundi lun lunes lunedi maandag ma segunda seg poniedzialek",
    "Tuesday": "tuesday tues tue tu dienstag di mardi martes martedi mar dinsdag terca wtorek",
    "Wednesday": "wednesday wed we w mittwoch mi mercredi mer miercoles mercoledi woensdag wo quarta sroda",
    "Thursday": "thursday thurs thur thu th donnerstag do jeudi jeu jueves giovedi donderdag quinta czwartek",
    "Friday": "friday fri fr f freitag vendredi ven viernes venerdi vrijdag vr sexta piatek",
    "Saturday": "saturday sat sa samstag samedi sam sabado sabato zaterdag za sobota",
    "Sunday": "sunday sun su sonntag so dimanche dim domingo domenica zondag zo niedziela",
}
_DAYS = list(_NAMES)
_DAY_OF = {word: number for number, words in enumerate(_NAMES.values()) for word in words.split()}
_SEVERAL = {"daily": range(7), "taglich": range(7), "weekdays": range(5), "weekends": range(5, 7)}
_BETWEEN_ENDS = re.compile(r"[-\u2013]| to | bis ")
_ALL_ROWS = "all"
_SAMPLED_ROWS = 20  # in looking for dates
_LONGEST_CODE = 2  # letters


@dataclass(frozen=True, slots=True)
class _ChosenWeekday(Assumption):
    """Only the rows of one weekday are read. `value` is that day, and `column` the title of the column of days."""


def _days_named(cell: object) -> frozenset[int]:
    """The days of `Tue`, `Mon-Fri`, `Mo, Mi` or `daily`, with Monday as 0. Any other text names none."""
    if not isinstance(cell, str):
        return frozenset()
    if plain(cell) in _SEVERAL:
        return frozenset(_SEVERAL[plain(cell)])
    days: set[int] = set()
    for part in re.split(r"[,;/&]", cell):
        of_part = _days_of_part(part)
        if not of_part:
            return frozenset()
        days.update(of_part)
    return frozenset(days)


def _days_of_part(text: str) -> list[int]:
    """Of one range, or of days with spaces between. With any other word in it, it names none."""
    ends = _BETWEEN_ENDS.split(text)
    words = [word for end in ends for word in words_of(end)]
    if not all(word in _DAY_OF for word in words):
        return []
    days = [_DAY_OF[word] for word in words]
    is_range = len(ends) == len(days) == 2
    if not is_range:
        return days
    first, last = days
    length = (last - first) % len(_DAYS) + 1  # a range may run over the weekend
    return [(first + step) % len(_DAYS) for step in range(length)]


def keep_one_weekday(table: SheetReader) -> None:
    """Asks which, where the rows differ in their days and have no dates."""
    index = None if _has_dates(table) else _weekday_column(table)
    if index is None:
        return
    source = table.source
    days_of = {row: _days_named(source.value(row, index)) for row in source.rows}
    named_days = {day for days in days_of.values() for day in days}
    meanings = {_DAYS[day]: _DAYS[day] for day in sorted(named_days)}
    meanings[_ALL_ROWS] = "All rows, as one night"
    answer = plain(source.answers.get("weekday", ""))
    chosen = next((name for name in meanings if plain(name) == answer), None)
    title = source.header[index]
    if chosen is None:
        question = Question(
            cause=f'"{title}" names several days of the week. Which one is to be read?',
            file=source.file,
            sheet=source.sheet,
            cell=f"{column_letters(index)}{source.header_row}",
            column=title,
            name=f"{table.sheet.name}.weekday",
            answers=tuple(meanings),
            meanings=tuple(meanings.values()),
        )
        table.remarks.errors.append(question)
    elif chosen != _ALL_ROWS:
        others = {row for row, days in days_of.items() if days and _DAYS.index(chosen) not in days}
        what = "Only the rows are read that run on"
        choice = _ChosenWeekday(what, chosen, sheet=source.sheet, column=source.title(title), file=source.file)
        table.source = replace(source.passing_over(others), assumed=(*source.assumed, choice))
    else:
        table.assume("The rows of all weekdays are read as", "one night", title)


def weekday_cells(source: SourceSheet) -> dict[int, object]:
    """By position, for a new row, which with no day would be read as running on every one."""
    chosen = (each for each in source.assumed if isinstance(each, _ChosenWeekday))
    return {source.header.index(each.column or ""): each.value for each in chosen}


def _has_dates(table: SheetReader) -> bool:
    source = table.source
    times = [source.columns[column.name] for column in table.present_columns if column.kind is ColumnKind.TIME]
    cells = (source.value(row, index) for row in islice(source.rows, _SAMPLED_ROWS) for index in times)
    return any(name.endswith(DATE_SUFFIX) for name in source.columns) or any(map(cell_values.dates, cells))


def _weekday_column(table: SheetReader) -> int | None:
    source = table.source
    for index in source.other_columns(tuple(source.columns)):
        cells = {source.value(row, index) for row in source.rows} - {None}
        if all(map(_days_named, cells)) and len(set(map(_days_named, cells))) > 1 and not _may_be_codes(cells):
            return index
    return None


def _may_be_codes(cells: set[object]) -> bool:
    """M and F, or the states MO, MI and MA."""
    return all(len(str(cell)) <= _LONGEST_CODE and str(cell).isupper() for cell in cells)

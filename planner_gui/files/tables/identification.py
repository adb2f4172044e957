"""Decides what each sheet of a file is: ours by its titles, a mapping's, or else what a guess makes of it."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from planner_gui.files import schema
from planner_gui.files.answers import NOT_READ, Answers
from planner_gui.files.drivers.legs_sheet import legs_mapping
from planner_gui.files.drivers.road_reader import ROAD_PARTS
from planner_gui.files.guessing import kinds
from planner_gui.files.guessing.guess import Guess
from planner_gui.files.guessing.headers import with_titles
from planner_gui.files.guessing.parameters import KIND
from planner_gui.files.guessing.samples import NO_ROW
from planner_gui.files.plain_titles import sheet_in_words
from planner_gui.files.schema import SheetSchema
from planner_gui.files.tables import layouts
from planner_gui.files.tables.column_questions import settle_columns
from planner_gui.files.tables.further_columns import with_further_columns
from planner_gui.files.tables.grids import CellGrid
from planner_gui.files.tables.mapping import SheetMapping
from planner_gui.files.tables.own_tables import identified_table
from planner_gui.files.tables.reader import Remarks, SheetReader
from planner_gui.files.tables.recognition import Header, choose, header_of, is_near_miss, report_missing_columns
from planner_gui.files.values.titles import near_miss, plain
from planner_gui.model.assumptions import Assumption
from planner_gui.model.network import DataSheet
from planner_gui.model.problems import Question

_OF_THE_SCHEDULE = (schema.SCHEDULE.name, schema.ACCEPTED.name, schema.PINS.name, schema.SCENARIO_PLANS.name)
_SETTINGS_ROWS = 60  # so many are searched for the settings that show a file to be ours


@dataclass(slots=True)
class SheetIdentifier:
    """Identifies the sheets of one file, and adds to `remarks` what it asks and what it leaves unread.

    In its methods, `taken` has the names of the parts for which a sheet is known without a guess, and `nearest` is the
    row that comes nearest to one of our headers in a sheet that has none of them.
    """

    grids: Sequence[CellGrid]
    remarks: Remarks
    mappings: Sequence[SheetMapping]
    answers: Answers
    with_schedule: bool = True  # whether a schedule is wanted from this file
    has_schedule: bool = False  # known once the tables are made

    def tables(self) -> dict[str, SheetReader]:
        """The file's tables, by the usual name of their sheet."""
        tables = {}
        for part, headers in self._headers_by_part().items():
            if part == schema.SCHEDULE.name:
                self.has_schedule = True
            if self.with_schedule or part not in _OF_THE_SCHEDULE:
                tables[part] = identified_table(self._choose(part, headers), self.remarks, self.answers)
        return tables

    def _headers_by_part(self) -> dict[str, list[Header]]:
        """A sheet that is known goes before one that is guessed to be of its kind."""
        by_part: dict[str, list[Header]] = {}
        unknown = []
        for grid in map(with_titles, self.grids):
            header = self._without_guessing(grid) if grid.rows else None
            if header is None:
                continue
            if header.is_complete:
                by_part.setdefault(layouts.part_of(header.sheet), []).append(header)
            else:
                unknown.append(header)

        taken = set(by_part)
        if DataSheet.ARCS in taken:
            taken.update(ROAD_PARTS)
        for nearest in unknown:
            if self._is_our_report(nearest.grid, taken):
                continue
            if header := self._guess(nearest, taken):
                by_part.setdefault(layouts.part_of(header.sheet), []).append(header)
        return by_part

    def _without_guessing(self, grid: CellGrid) -> Header | None:
        """The header by the user's answer, a mapping or our titles. Failing those, the nearest to one of ours."""
        kind = self.answers.about(grid.name).get("sheet")
        if kind is not None:
            return self._as_answered(grid, kind)
        header = header_of(grid, schema.KNOWN, self.mappings)
        if header.mapping:
            return header
        if header.is_complete:
            return with_further_columns(header, self._is_written_by_us, uses_defaults=self._has_setting("useDefaults"))
        if self._is_written_by_us and (mapping := legs_mapping(grid.rows.get(1, ()))):
            return Header(mapping.sheet, grid, row=1, mapping=mapping)
        return header

    def _as_answered(self, grid: CellGrid, kind: str) -> Header | None:
        if sheet := layouts.BY_PLAIN_NAME.get(plain(kind)):
            return settle_columns(grid, kinds.guess_as(grid, sheet), self.answers, self.remarks)
        if plain(kind) == NOT_READ:
            self._leave_unread(grid, "you chose so")
        else:
            self.remarks.errors.append(
                grid.problem(f'"{kind}" is none of {", ".join(layouts.LAYOUTS)} and {NOT_READ}.')
            )
        return None

    def _has_setting(self, name: str) -> bool:
        ours = (grid for grid in self.grids if grid.name in (schema.SETTINGS.name, "Summary"))
        rows = (cells for grid in ours for cells in islice(grid.rows.values(), _SETTINGS_ROWS))
        return any(cells[0] == name and len(cells) > 1 and cells[1] != "" for cells in rows)

    @property
    def _is_written_by_us(self) -> bool:
        """The first setting alone is not enough, since a save in place adds it to the user's own workbook."""
        return self._has_setting("formatVersion") and self._has_setting("timeUnit")

    def _is_our_report(self, grid: CellGrid, taken: set[str]) -> bool:
        """Whether it is a sheet that we write beside the data, and never read."""
        may_be_users_loads = grid.name == "Loads" and DataSheet.REQUIREMENTS not in taken and len(grid.rows) > 1
        return not may_be_users_loads and grid.name in schema.REPORT_SHEETS and self._has_setting("formatVersion")

    def _guess(self, nearest: Header, taken: set[str]) -> Header | None:
        """None if the sheet is not read, or not until a question is answered."""
        grid = nearest.grid
        if grid.hidden:
            self._leave_unread(grid, "it is hidden")
            return None
        candidates = kinds.candidates(grid, is_alone=len(self.grids) == 1)
        guesses = [guess for guess in candidates if guess.is_named or _has_rows(grid, guess)]
        wanted = [guess for guess in guesses if layouts.part_of(guess.sheet) not in taken]
        if not self.with_schedule and len(wanted) > 1:
            wanted = [guess for guess in wanted if guess.sheet not in layouts.SCHEDULES]

        if len(wanted) > 1:
            self._ask_kind(grid, [guess.sheet for guess in wanted])
            return None
        if wanted:
            guess = wanted[0]
            if guess.header_row == NO_ROW and guess.sheet in layouts.SCHEDULES:  # without titles, loads look the same
                self._ask_kind(grid, [layouts.SCHEDULE, layouts.REQUIREMENTS])
                return None
            return settle_columns(grid, guess, self.answers, self.remarks)
        if guesses and not _is_meant_as_ours(nearest, taken):
            self._leave_unread(grid, f"another sheet is used as {layouts.part_of(guesses[0].sheet)}")
            return None
        return self._guess_incomplete(nearest, taken)

    def _guess_incomplete(self, nearest: Header, taken: set[str]) -> Header | None:
        """For a sheet that fits no kind. If it lacks little of one that is wanted, the rest is asked for."""
        grid = nearest.grid
        guess = kinds.nearest_guess(grid)
        share = 1 - len(guess.missing) / len(guess.sheet.required)
        is_wanted = layouts.part_of(guess.sheet) not in taken and (guess.is_named or len(self.grids) == 1)
        lacks_little = bool(guess.missing) and share >= KIND.least_share_to_ask
        lacks_time_and_distance = guess.sheet is layouts.ARCS and not guess.missing
        is_meant_as_ours = _is_meant_as_ours(nearest, taken)
        if is_wanted and lacks_little and not _has_rows(grid, guess) and not is_meant_as_ours:
            self.remarks.errors.append(grid.problem("This sheet has titles, but no rows."))
        elif is_wanted and (lacks_little or lacks_time_and_distance):
            return settle_columns(grid, guess, self.answers, self.remarks)
        elif is_meant_as_ours:
            report_missing_columns(nearest, self.remarks)
        else:
            self._leave_unread(grid, "its columns are like those of no sheet of ours")
        return None

    def _choose(self, part: str, headers: list[Header]) -> Header:
        """Of several guessed sheets of one kind, such as one for each day, the user picks."""
        if len(headers) == 1 or not all(each.mapping and each.mapping.is_guess for each in headers):
            return choose(headers, self.remarks)
        answer = self.answers.about(part).get("use", "")
        chosen = next((each for each in headers if plain(each.grid.name) == plain(answer)), None)
        if chosen is None:
            names = tuple(each.grid.name for each in headers)
            cause = f"Several sheets are read as {sheet_in_words(part).lower()}. Which one is to be used?"
            self._ask(headers[0].grid, cause, f"{part}.use", answers=names, meanings=names)
            return headers[0]
        for other in headers:
            if other is not chosen:
                self._leave_unread(other.grid, f'"{chosen.grid.name}" is used as {part}')
        return chosen

    def _ask_kind(self, grid: CellGrid, possible: Sequence[SheetSchema]) -> None:
        names = [str(sheet.name) for sheet in possible]
        in_words = [sheet_in_words(sheet.name) for sheet in possible]
        answers = (*names, NOT_READ)
        meanings = (*in_words, "Not to be read")
        self._ask(grid, "What is this sheet?", f"{grid.name}.sheet", answers, meanings)

    def _ask(self, grid: CellGrid, cause: str, name: str, answers: tuple[str, ...], meanings: tuple[str, ...]) -> None:
        self.remarks.errors.append(Question(cause, grid.file, grid.name, name=name, answers=answers, meanings=meanings))

    def _leave_unread(self, grid: CellGrid, why: str) -> None:
        is_named_like_data = near_miss(grid.name, [sheet.name for sheet in schema.DATA_SHEETS]) is not None
        self.remarks.notices.append(grid.problem(f'The sheet "{grid.name}" is not read: {why}.'))
        self.remarks.unread.append(
            Assumption(
                what="Sheet not read",
                value=why,
                sheet=grid.name,
                file=grid.file,
                limits_verdict=is_named_like_data and not grid.hidden,
                has_notice=True,
            )
        )


def _has_rows(grid: CellGrid, guess: Guess) -> bool:
    return guess.header_row != max(grid.rows)


def _is_meant_as_ours(nearest: Header, taken: set[str]) -> bool:
    return is_near_miss(nearest) and nearest.sheet.name not in taken

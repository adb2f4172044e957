"""Decides what each sheet of a file is: ours by its titles, a mapping's, or else what a guess makes of it."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from planner_gui.files import schema
from planner_gui.files.answers import NOT_READ, Answers
from planner_gui.files.drivers.legs_sheet import legs_mapping
from planner_gui.files.drivers.road_reader import ROAD_PARTS
from planner_gui.files.guessing import kinds
from planner_gui.files.guessing.codes import guess_codes
from planner_gui.files.guessing.columns import CERTAIN, OUR_NAME, match_columns
from planner_gui.files.guessing.headers import NO_ROW, with_titles
from planner_gui.files.guessing.kinds import Guess
from planner_gui.files.guessing.samples import Sample, samples_of
from planner_gui.files.plain_titles import column_in_words, sheet_in_words
from planner_gui.files.schema import SheetSchema
from planner_gui.files.tables import layouts
from planner_gui.files.tables.grids import CellGrid
from planner_gui.files.tables.mapping import SheetMapping
from planner_gui.files.tables.own_tables import own_table
from planner_gui.files.tables.reader import Remarks, SheetReader
from planner_gui.files.tables.recognition import Header, choose, header_of, is_near_miss, report_missing_columns
from planner_gui.files.values.titles import distinct_titles, near_miss, plain
from planner_gui.files.values.units import without_unit
from planner_gui.model.assumptions import Assumption
from planner_gui.model.clock import DAY
from planner_gui.model.network import Part
from planner_gui.model.problems import Problem, Question
from planner_gui.model.schedule import ACTIVITY_NAMES
from planner_gui.model.source import column_letters

_OF_THE_SCHEDULE = (schema.SCHEDULE.name, schema.ACCEPTED.name, schema.PINS.name, schema.SCENARIO_PLANS.name)
_WORTH_A_QUESTION = 0.6  # the share of its needed columns that a sheet must have, for the rest to be asked for
_MOST_ANSWERS = 40
_SETTINGS_ROWS = 60
_READ_BY_NO_RULE = ("name", "lat", "lon")


def _is_date_of(dates: Sample, times: Sample | None) -> bool:
    """Not "Order date" or "Date entered", and not beside times that run past midnight and so say their own day."""
    is_about_something_else = dates.meaning.unknown or "load" in dates.meaning.concepts
    if times is None or is_about_something_else or len(set(dates.filled)) == 1:
        return False
    return all(time is None or time <= DAY for time in kinds.times_in(times))


@dataclass(slots=True)
class Identifier:
    """For the sheets of one file."""

    grids: Sequence[CellGrid]
    remarks: Remarks
    mappings: Sequence[SheetMapping]
    answers: Answers
    with_schedule: bool = True
    has_schedule: bool = False  # known once the tables are made

    def tables(self) -> dict[str, SheetReader]:
        """By the usual name of their sheet."""
        tables = {}
        for name, candidates in self.headers().items():
            self.has_schedule |= name == schema.SCHEDULE.name
            if self.with_schedule or name not in _OF_THE_SCHEDULE:
                tables[name] = own_table(self._chosen(name, candidates), self.remarks, self.answers)
        return tables

    def headers(self) -> dict[str, list[Header]]:
        """A sheet that is known goes before one that is guessed to be of its kind."""
        fits: dict[str, list[Header]] = {}
        strange = []
        for grid in map(with_titles, self.grids):
            found = self._known(grid) if grid.rows else None
            if found and found.share == 1:
                fits.setdefault(layouts.part_of(found.sheet), []).append(found)
            elif found:
                strange.append(found)
        known = set(fits) | (set(ROAD_PARTS) if Part.ARCS in fits else set())
        for miss in strange:
            if not self._is_our_report(miss.grid, known) and (found := self._guessed(miss, known)):
                fits.setdefault(layouts.part_of(found.sheet), []).append(found)
        return fits

    def _known(self, grid: CellGrid) -> Header | None:
        """None for a sheet that the user has said is not to be read."""
        kind = self.answers.about(grid.name).get("sheet")
        if kind is None:
            found = header_of(grid, schema.KNOWN, self.mappings)
            if found.share < 1 and self._is_written_by_us and (mapping := legs_mapping(grid.rows.get(1, ()))):
                return Header(mapping.sheet, grid, 1, 1, mapping)
            return self._with_further_columns(found) if found.share == 1 and not found.mapping else found
        if sheet := layouts.BY_PLAIN_NAME.get(plain(kind)):
            return self._settled(grid, kinds.guess_as(grid, sheet))
        if plain(kind) == NOT_READ:
            self._unread(grid, "you chose so")
        else:
            cause = f'"{kind}" is none of {", ".join(layouts.LAYOUTS)} and {NOT_READ}.'
            self.remarks.errors.append(Problem(cause, grid.file, grid.name))
        return None

    def _has_setting(self, name: str) -> bool:
        ours = (grid for grid in self.grids if grid.name in (schema.SETTINGS.name, "Summary"))
        rows = (cells for grid in ours for cells in islice(grid.rows.values(), _SETTINGS_ROWS))
        return any(cells[0] == name and cells[1:2] not in ([], [""]) for cells in rows)

    @property
    def _is_written_by_us(self) -> bool:
        """The first setting alone is not enough, since a save in place adds it to the user's own workbook."""
        return self._has_setting("formatVersion") and self._has_setting("timeUnit")

    def _is_our_report(self, grid: CellGrid, known: set[str]) -> bool:
        """A sheet that we write beside the data, and never read."""
        if grid.name == "Loads" and Part.REQUIREMENTS not in known and len(grid.rows) > 1:
            return False
        return grid.name in schema.REPORT_SHEETS and self._has_setting("formatVersion")

    def _with_further_columns(self, found: Header) -> Header:
        """A sheet with our titles may also have dates, coordinates or other codes. No limit is guessed into it."""
        layout = layouts.LAYOUTS.get(found.sheet.name)
        if layout is None or layout is found.sheet or found.sheet is schema.COST_COLUMNS:
            return found
        may_have_blanks = self._has_setting("useDefaults") and layout is not layouts.SCHEDULE
        if self._is_written_by_us and not may_have_blanks:
            return found
        samples = samples_of(found.grid, found.row)
        by_plain = {plain(name): name for name in found.sheet.names}
        ours = {by_plain[key]: s.title for s in samples if (key := plain(without_unit(s.title))) in by_plain}
        others = [sample for sample in samples if sample.title not in ours.values() and sample.filled]
        codes = guess_codes(found.grid, found.row, ours) if layout is layouts.SCHEDULE else {}
        if 2 * sum(code.upper() in ACTIVITY_NAMES for code in codes) >= len(codes):
            codes = {}  # a few strange codes among ours are mistyped
        by_title = {sample.title: sample for sample in samples}
        further = {}
        for name, match in match_columns(layout, others, ours).items():
            times = by_title.get(ours.get(name.removesuffix(layouts.DATE_SUFFIX), ""))
            may_be_dated = layout is not layouts.SCHEDULE or bool(codes)
            is_date = name.endswith(layouts.DATE_SUFFIX) and may_be_dated and _is_date_of(match.sample, times)
            if is_date or (name in _READ_BY_NO_RULE and layout is layouts.LOCATIONS and match.score >= CERTAIN):
                further[name] = match.sample.title
        if not (further or codes or may_have_blanks):
            return found
        mapping = SheetMapping(layout, ours | further, codes, is_ours=not (further or codes), counts_hundredths=True)
        return Header(layout, found.grid, found.row, 1, mapping)

    def _guessed(self, miss: Header, known: set[str]) -> Header | None:
        grid = miss.grid
        if grid.hidden:
            self._unread(grid, "it is hidden")
            return None
        guesses = kinds.candidates(grid, is_alone=len(self.grids) == 1)
        guesses = [guess for guess in guesses if guess.is_named or guess.header_row != max(grid.rows)]
        new = [guess for guess in guesses if layouts.part_of(guess.mapping.sheet) not in known]
        if not self.with_schedule and len(new) > 1:
            new = [guess for guess in new if guess.mapping.sheet not in layouts.SCHEDULES]
        if len(new) == 1 and new[0].header_row == NO_ROW and new[0].mapping.sheet in layouts.SCHEDULES:
            self._ask_kind(grid, [layouts.SCHEDULE, layouts.REQUIREMENTS])
            return None
        if len(new) == 1:
            return self._settled(grid, new[0])
        if new:
            self._ask_kind(grid, [guess.mapping.sheet for guess in new])
        elif guesses and not (is_near_miss(miss) and miss.sheet.name not in known):
            self._unread(grid, f"another sheet is used as {layouts.part_of(guesses[0].mapping.sheet)}")
        else:
            return self._incomplete(miss, known)
        return None

    def _incomplete(self, miss: Header, known: set[str]) -> Header | None:
        grid = miss.grid
        guess = kinds.nearest_guess(grid)
        sheet = guess.mapping.sheet
        share = 1 - len(guess.missing) / len(sheet.required)
        is_wanted = layouts.part_of(sheet) not in known and (guess.is_named or len(self.grids) == 1)
        is_lacking = bool(guess.missing) and share >= _WORTH_A_QUESTION
        is_meant_as_ours = is_near_miss(miss) and miss.sheet.name not in known
        if is_wanted and is_lacking and guess.header_row == max(grid.rows) and not is_meant_as_ours:
            self.remarks.errors.append(Problem("This sheet has titles, but no rows.", grid.file, grid.name))
            return None
        if is_wanted and (is_lacking or (sheet is layouts.ARCS and not guess.missing)):
            return self._settled(grid, guess)
        if is_meant_as_ours:
            report_missing_columns(miss, self.remarks)
        else:
            self._unread(grid, "its columns are like those of no sheet of ours")
        return None

    def _settled(self, grid: CellGrid, guess: Guess) -> Header | None:
        """The guess with the user's answers, or None while a column is in doubt."""
        sheet = guess.mapping.sheet
        titles = distinct_titles(grid.rows.get(guess.header_row, ()))
        answered = self._answered_columns(sheet, grid, titles)
        guessed = {name: title for name, title in guess.mapping.columns.items() if title not in answered.values()}
        columns = {name: title for name, title in (guessed | answered).items() if title}
        free = [title for title in titles if title and title not in columns.values()]
        ours = next((each for each in schema.KNOWN if each.name == sheet.name), sheet)
        doubts = {name: free for name in sheet.required if name not in columns}
        if sheet is layouts.ARCS and not doubts and columns.keys().isdisjoint(("travelTime", "miles")):
            if "travelTime" in answered:
                doubts["miles"] = free
            else:
                doubts["travelTime"] = [*free, NOT_READ] if free else []
        for name, match in guess.matches.items():
            if match.rival and name not in answered and name in (*ours.required, "arrive", "depart"):
                doubts[name] = [match.sample.title, match.rival.title]
            is_misspelt = match.sample.meaning.unknown and near_miss(match.sample.title, [name])
            if is_misspelt and guess.mapping.has_our_titles and name not in answered and match.score < OUR_NAME:
                doubts[name] = [match.sample.title, NOT_READ]
        for title in free:
            absent = [name for name in ours.required if name not in columns and name not in answered]
            if len(title) > 4 and (meant := near_miss(title, absent)):
                doubts[meant] = [title] if meant in sheet.required else [title, NOT_READ]
        for name, choices in doubts.items():
            self._ask_column(grid, guess, name, choices)
        mapping = guess.mapping.changed(columns=columns)
        if answered and sheet in layouts.SCHEDULES:
            mapping = mapping.changed(codes=guess_codes(grid, guess.header_row, columns))
        mapping = mapping.changed(counts_hundredths=mapping.has_our_titles)
        return None if doubts else Header(sheet, grid, guess.header_row, 1, mapping)

    def _answered_columns(self, sheet: SheetSchema, grid: CellGrid, titles: Sequence[str]) -> dict[str, str]:
        """A column that is not to be read has an empty title."""
        answers = self.answers.about(sheet.name)
        by_plain = {NOT_READ: ""} | {plain(title): title for title in titles}
        columns = {}
        for name in sheet.names:
            answer = answers.get(plain(f"{name} column"))
            if answer is not None and plain(answer) in by_plain:
                columns[name] = by_plain[plain(answer)]
            elif answer is not None:
                self.remarks.errors.append(Problem(f'There is no column "{answer}".', grid.file, grid.name))
        return columns

    def _ask_column(self, grid: CellGrid, guess: Guess, name: str, choices: Sequence[str]) -> None:
        sheet = guess.mapping.sheet.name
        titles = distinct_titles(grid.rows.get(guess.header_row, ()))
        is_misspelt = bool(choices) and near_miss(choices[0], [name]) is not None
        if is_misspelt:
            cause = f'The column {name} is missing. Is "{choices[0]}" meant to be it?'
        else:
            kind = sheet_in_words(sheet).lower()
            cause = f'This sheet is read as {kind}. Which column is "{column_in_words(sheet, name)}"?'
        cell = f"{column_letters(titles.index(choices[0]) if is_misspelt else 0)}{max(1, guess.header_row)}"
        answers = tuple(choices[:_MOST_ANSWERS])
        if not answers:
            cause = f'The {sheet} sheet lacks the column {name}, "{column_in_words(sheet, name)}".'
            self.remarks.errors.append(Problem(cause, grid.file, grid.name, cell))
        else:
            question = Question(cause, grid.file, grid.name, cell, name, f"{sheet}.{name}Column", answers, answers)
            self.remarks.errors.append(question)

    def _ask_kind(self, grid: CellGrid, possible: Sequence[SheetSchema]) -> None:
        answers = (*(str(sheet.name) for sheet in possible), NOT_READ)
        meanings = (*(sheet_in_words(sheet.name) for sheet in possible), "Not to be read")
        name = f"{grid.name}.sheet"
        self.remarks.errors.append(
            Question("What is this sheet?", grid.file, grid.name, None, None, name, answers, meanings)
        )

    def _chosen(self, name: str, candidates: list[Header]) -> Header:
        """Of several guessed sheets of one kind, such as one for each day, the user picks."""
        if len(candidates) == 1 or not all(each.mapping and each.mapping.is_guess for each in candidates):
            return choose(candidates, self.remarks)
        names = tuple(each.grid.name for each in candidates)
        answer = self.answers.about(name).get("use")
        chosen = next((each for each in candidates if plain(each.grid.name) == plain(answer or "")), None)
        if chosen is None:
            cause = f"Several sheets are read as {sheet_in_words(name).lower()}. Which one is to be used?"
            grid = candidates[0].grid
            self.remarks.errors.append(Question(cause, grid.file, grid.name, None, None, f"{name}.use", names, names))
            return candidates[0]
        for other in candidates:
            if other is not chosen:
                self._unread(other.grid, f'"{chosen.grid.name}" is used as {name}')
        return chosen

    def _unread(self, grid: CellGrid, why: str) -> None:
        meant = near_miss(grid.name, [sheet.name for sheet in schema.DATA_SHEETS])
        self.remarks.notices.append(Problem(f'The sheet "{grid.name}" is not read: {why}.', grid.file, grid.name))
        matters = meant is not None and not grid.hidden
        self.remarks.unread.append(
            Assumption("Sheet not read", why, grid.name, None, grid.file, limits_verdict=matters, has_notice=True)
        )

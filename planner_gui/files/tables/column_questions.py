"""Applies the user's answers to the guessed columns of a sheet, and asks about those that are still in doubt."""

from collections.abc import Collection, Mapping, Sequence

from planner_gui.files import schema
from planner_gui.files.answers import NOT_READ, Answers
from planner_gui.files.guessing.codes import guess_codes
from planner_gui.files.guessing.guess import Guess
from planner_gui.files.plain_titles import column_in_words, sheet_in_words
from planner_gui.files.schema import SheetSchema
from planner_gui.files.tables import layouts
from planner_gui.files.tables.grids import CellGrid
from planner_gui.files.tables.reader import Remarks
from planner_gui.files.tables.recognition import Header
from planner_gui.files.values.titles import distinct_titles, near_miss, plain
from planner_gui.model.problems import Problem, Question
from planner_gui.model.source import column_letters

_MOST_CHOICES = 40  # of titles, that one question offers
_SHORTEST_MISSPELT = 5  # a shorter title is like too many names to be taken for a misspelling


def settle_columns(grid: CellGrid, guess: Guess, answers: Answers, remarks: Remarks) -> Header | None:
    """The guess with the user's answers, or None while a column is in doubt."""
    sheet = guess.sheet
    titles = distinct_titles(grid.rows.get(guess.header_row, ()))
    answered = _answered_columns(grid, sheet, titles, answers, remarks)
    guessed = {name: title for name, title in guess.mapping.columns.items() if title not in answered.values()}
    columns = {name: title for name, title in (guessed | answered).items() if title}
    free_titles = [title for title in titles if title and title not in columns.values()]

    if doubts := _doubts(guess, columns, answered, free_titles):
        remarks.errors += [_question(grid, guess, titles, name, choices) for name, choices in doubts.items()]
        return None
    mapping = guess.mapping.changed(columns=columns)
    if answered and sheet in layouts.SCHEDULES:
        mapping = mapping.changed(codes=guess_codes(grid, guess.header_row, columns))
    mapping = mapping.changed(counts_hundredths=mapping.has_our_titles)
    return Header(sheet, grid, guess.header_row, mapping=mapping)


def _answered_columns(
    grid: CellGrid, sheet: SheetSchema, titles: Sequence[str], answers: Answers, remarks: Remarks
) -> dict[str, str]:
    """The titles that the user chose, by our name. A column that is not to be read has an empty title."""
    about_sheet = answers.about(sheet.name)
    by_plain = {NOT_READ: ""} | {plain(title): title for title in titles}
    columns = {}
    for name in sheet.names:
        answer = about_sheet.get(plain(f"{name} column"))
        if answer is None:
            continue
        if plain(answer) in by_plain:
            columns[name] = by_plain[plain(answer)]
        else:
            remarks.errors.append(grid.problem(f'There is no column "{answer}".'))
    return columns


def _doubts(
    guess: Guess, columns: Mapping[str, str], answered: Collection[str], free_titles: list[str]
) -> dict[str, list[str]]:
    """The possible answers, for each of our names whose column is missing, has a rival, or may be misspelt."""
    sheet = guess.sheet
    doubts = {name: free_titles for name in sheet.required if name not in columns}
    if sheet is layouts.ARCS and not doubts and columns.keys().isdisjoint(("travelTime", "miles")):
        if "travelTime" in answered:
            doubts["miles"] = free_titles
        else:
            doubts["travelTime"] = [*free_titles, NOT_READ] if free_titles else []

    # Our own sheet of this kind needs more columns than a carrier's layout does.
    important = next((each for each in schema.KNOWN if each.name == sheet.name), sheet).required
    for name, match in guess.matches.items():
        if name in answered:
            continue
        title = match.sample.title
        if match.rival and name in (*important, "arrive", "depart"):
            doubts[name] = [title, match.rival.title]
        is_misspelt = match.sample.meaning.unknown and not match.has_our_name and near_miss(title, [name])
        if is_misspelt and guess.mapping.has_our_titles:
            doubts[name] = [title, NOT_READ]

    absent = [name for name in important if name not in columns and name not in answered]
    for title in free_titles:
        if len(title) >= _SHORTEST_MISSPELT and (meant := near_miss(title, absent)):
            doubts[meant] = [title] if meant in sheet.required else [title, NOT_READ]
    return doubts


def _question(grid: CellGrid, guess: Guess, titles: Sequence[str], name: str, choices: Sequence[str]) -> Problem:
    """Asks which column is our `name`. With nothing to choose from, it is a plain error."""
    sheet_name = guess.sheet.name
    row = max(1, guess.header_row)  # titles that were made up stand in no row
    in_words = column_in_words(sheet_name, name)
    if not choices:
        return grid.problem(f'The {sheet_name} sheet lacks the column {name}, "{in_words}".', f"A{row}")
    if near_miss(choices[0], [name]):
        cause = f'The column {name} is missing. Is "{choices[0]}" meant to be it?'
        cell = f"{column_letters(titles.index(choices[0]))}{row}"
    else:
        cause = f'This sheet is read as {sheet_in_words(sheet_name).lower()}. Which column is "{in_words}"?'
        cell = f"A{row}"
    offered = tuple(choices[:_MOST_CHOICES])
    return Question(
        cause=cause,
        file=grid.file,
        sheet=grid.name,
        cell=cell,
        column=name,
        name=f"{sheet_name}.{name}Column",
        answers=offered,
        meanings=offered,
    )

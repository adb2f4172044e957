"""The scores and thresholds by which sheets, headers and columns are guessed."""

from dataclasses import dataclass

from planner_gui.model.clock import HOUR


@dataclass(frozen=True)
class SamplingParams:
    """How much of a sheet is looked at. More is surer, and slower."""

    rows: int = 200  # under the header, for what each column holds
    columns: int = 200  # those further right are never guessed
    title_length: int = 80  # the rest of a longer title means nothing
    rows_for_date: int = 3  # a column of times says the day too if one of its first cells does
    rows_for_limit: int = 50  # an unread column is named as a limit only if one of its first cells is a time
    most_trailers: int = 19  # larger numbers under "Trailers" are lengths, not counts
    most_codes: int = 60  # a column with more different words is not one of activities


@dataclass(frozen=True)
class HeaderParams:
    """How the header is found. A row scores 1 for each text with a known concept, and the best row is the header."""

    per_text: float = 0.5  # added for each different text, known or not
    time_penalty: float = 2  # for each time or date, which titles hardly ever are
    untitled_rows: int = 3  # so many first rows must look alike for a sheet to have no titles
    untitled_columns: int = 40  # in so many columns


@dataclass(frozen=True)
class ColumnParams:
    """How well a column fits a role. A title with just the concepts of the role's best pattern scores 1."""

    our_name: float = 1.2  # the score of a title that is our own name for the column; above any other
    certain: float = 0.85  # from here on, every word of the title counts as accounted for
    least: float = 0.6  # a column that scores less is not taken
    least_if_spare: float = 0.72  # the same for one that can be done without; a single stray concept rules it out
    rank_penalty: float = 0.02  # each pattern of a role scores so much less than the one before it
    stray_concept_penalty: float = 0.3  # for each concept that the role neither needs nor holds harmless
    unknown_word_penalty: float = 0.07  # for each word that is not in the vocabulary
    empty_column_penalty: float = 0.1  # so that a filled column goes before an empty one of the same name
    date_bonus: float = 0.015  # of two columns with the same times, the one that says the day too is taken
    tie: float = 0.01  # a free column that scores within this of the chosen one is its rival


@dataclass(frozen=True)
class KindParams:
    """How well a sheet fits a kind, which is the sum of its columns' scores, and how its rows are judged."""

    optional_weight: float = 0.5  # of the score of a column that the kind does not need
    name_bonus: float = 1.5  # for a kind that the sheet is named like
    least_name_similarity: float = 0.8  # by difflib's ratio, from which a name is like ours whatever its words mean
    missing_penalty: float = 0.1  # for each needed column that is lacking, where no kind fits
    least_share_to_ask: float = 0.6  # a sheet with this share of the needed columns is asked for the rest
    places_per_run: float = 1.5  # with more stops than this to each pair of From and To, the rows are stops, not legs
    # Arrival and departure are swapped if more stays are negative than so many for each positive one, plus the margin.
    negative_stays_ratio: int = 2
    negative_stays_margin: int = 1
    order_margin: int = HOUR  # a driver's rows are in no order if a step between them passes the time off by this


@dataclass(frozen=True)
class SquareTableParams:
    """How a square table of times or distances is told from a list."""

    places: int = 20  # so many rows and columns are compared
    least_shared: float = 0.7  # the share of the rows' places that must be among the columns'
    rows_without_text: int = 3  # so many first rows must have no text but their place
    rows_for_times: int = 5  # a clock time in so many first rows makes it a table of times


SAMPLING = SamplingParams()
HEADER = HeaderParams()
COLUMN = ColumnParams()
KIND = KindParams()
SQUARE_TABLE = SquareTableParams()

"""Which of a carrier's words for activities are which of our codes."""

import re
from collections import Counter
from collections.abc import Mapping

from planner_gui.files.guessing.parameters import SAMPLING
from planner_gui.files.tables.grids import CellGrid
from planner_gui.files.values import cell_values
from planner_gui.files.values.titles import distinct_titles, plain, words_of
from planner_gui.model.schedule import ACTIVITY_NAMES

MOST_CODES = SAMPLING.most_codes
_PATTERNS = {  # of the words for each of our codes; the first that fits is taken
    "SW": r"(start|begin).*(work|shift|duty)|sign ?(on|in)|clock ?in|pre ?trip|report|^start$|dienstbeginn|aufrust"
    r"|prise de service|inicio|inizio|opstap|aanmeld|anmeld",
    "FW": r"(end|finish).*(work|shift|duty)|sign ?o(ff|ut)|clock ?out|post ?trip|^(end|finish)$|dienstende|abrust"
    r"|fin de|^fine|afstap|afmeld|abmeld",
    "TO": r"bobtail|dead ?head|tractor only|materi|reposition|pull ?(in|out|back)|empty (run|trip)|solo|leerfahrt"
    r"|haut le pied",
    "MT": r"empty|leer|\bvide|vacio|vuoto|leeg|vazio|pust",
    "WA": r"wash|wasch|lavage|lavado|lavaggio",
    "M": r"meal|lunch|dinner|mittag|repas|comida|pranzo|almoco",
    "DB": r"driving break|legal (rest|break)|lenkpause",
    "B2": r"(second|2 nd) break|break 2",
    "B1": r"break|pause|pausa|pauze|\brest\b|descanso|przerwa|coupure",
    "OV": r"yard|shunt|rangier",
    "TA": r"turn|hook|drop|coupl|loading|unload|kuppel|laden|chargement|descarga|scarico|lossen",
    "WD": r"wait|idle|layover|charging|fuel|dwell|stand|warte|attente|espera|attesa|wacht|oplad|postoj",
    "F": r"full|load|trip|driv|haul|service|move|travel|fahrt|voll|plein|charge|trajet|viaje|cargado|viaggio|rit",
}
_SHORT_FORMS = {"E": "MT", "B": "TO", "BT": "TO", "DH": "TO"}  # of a move, in a column of activities
_CANCELLED = re.compile(r"cancel+(ed|ad[oa])|void(ed)?|storn(o|iert)|annule+|annullat[oa]|geannuleerd|anulowan[aey]")


def is_cancelled(cell: object) -> bool:
    return isinstance(cell, str) and bool(_CANCELLED.fullmatch(" ".join(words_of(cell))))


def code_named(written: str) -> str | None:
    """Our code for an activity, if its words alone say which it is."""
    if written.upper() in ACTIVITY_NAMES:
        return written.upper()
    words = " ".join(words_of(written))
    return next((code for code, pattern in _PATTERNS.items() if re.search(pattern, words)), None)


def guess_codes(grid: CellGrid, header_row: int, columns: Mapping[str, str]) -> dict[str, str]:
    """Our code for each word in the column of activities. `columns` has the user's titles by our names."""
    titles = distinct_titles(grid.rows.get(header_row, ()))
    if columns.get("code") not in titles:
        return {}
    rows = list(grid.rows_below(header_row))

    def cells_of(name: str) -> list[object]:
        if columns.get(name) not in titles:
            return [""] * len(rows)
        position = titles.index(columns[name])
        return [cells[position] if position < len(cells) else "" for cells in rows]

    has_places = columns.get("origin") in titles and columns.get("destIn") in titles
    distinct_rows = Counter(zip(cells_of("code"), cells_of("origin"), cells_of("destIn"), strict=True))
    first_spellings: dict[str, str] = {}
    moves: Counter[str] = Counter()
    stays: Counter[str] = Counter()
    for cells, count in distinct_rows.items():
        written, origin, destination = map(_text, cells)
        is_repeated_header = written == columns["code"]
        if not written or is_repeated_header or is_cancelled(written):
            continue
        spelling = first_spellings.setdefault(plain(written), written)
        if has_places and origin == destination:
            stays[spelling] += count
        else:
            moves[spelling] += count
    return {written: _code(written, moves[written], stays[written]) for written in sorted(first_spellings.values())}


def _code(written: str, num_moves: int, num_stays: int) -> str:
    """Where a word means nothing here, its rows decide: a move if they change place, and a wait if they do not."""
    if written.upper() in ACTIVITY_NAMES:
        return written.upper()
    code = code_named(written)
    if num_moves > num_stays and code in (None, "TA", "OV"):
        return _SHORT_FORMS.get(written.upper(), "F")
    if code is None:
        return "WD"
    if code == "F" and num_moves == 0 and "load" in written.casefold():  # the loading of a trailer, not a loaded one
        return "TA"
    return code


def _text(cell: object) -> str:
    try:
        return cell_values.text(cell)
    except ValueError:
        return ""

"""Which of a carrier's words for activities are which of our codes."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping

from planner_gui.files.tables.grids import CellGrid
from planner_gui.files.values import cell_values
from planner_gui.files.values.titles import distinct_titles, plain, words_of
from planner_gui.model.schedule import ACTIVITY_NAMES

MOST_CODES = 60  # a column with more is not one of activities
_WORDS = {  # the first that fits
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
    if written.upper() in ACTIVITY_NAMES:
        return written.upper()
    words = " ".join(words_of(written))
    return next((code for code, pattern in _WORDS.items() if re.search(pattern, words)), None)


def guess_codes(grid: CellGrid, header_row: int, columns: Mapping[str, str]) -> dict[str, str]:
    """Where a word means nothing here, its rows decide: a move if they change place, and a wait if they do not."""
    titles = distinct_titles(grid.rows.get(header_row, ()))
    if columns.get("code") not in titles:
        return {}
    wanted = [columns.get(name) for name in ("code", "origin", "destIn")]
    positions = [titles.index(title) if title in titles else None for title in wanted]
    spellings: dict[str, str] = {}
    moves: dict[str, Counter[bool]] = defaultdict(Counter)
    body = [cells for number, cells in grid.rows.items() if number > header_row]
    alike = Counter(zip(*(_column(body, position) for position in positions), strict=True))
    for cells, count in alike.items():
        written, origin, destination = map(_text, cells)
        if written and written != columns["code"] and not is_cancelled(written):
            spelling = spellings.setdefault(plain(written), written)
            moves[spelling][None in positions or origin != destination] += count
    return {written: _code(written, moves[written]) for written in sorted(moves)}


def _code(written: str, moves: Counter[bool]) -> str:
    code = code_named(written)
    mostly_moves = moves[True] > moves[False]
    if written.upper() in ACTIVITY_NAMES:
        return written.upper()
    if code is None or (mostly_moves and code in ("TA", "OV")):
        return _SHORT_FORMS.get(written.upper(), "F") if mostly_moves else "WD"
    return "TA" if code == "F" and not moves[True] and "load" in written.casefold() else code


def _column(rows: list[list[object]], position: int | None) -> list[object]:
    return [cells[position] if position is not None and position < len(cells) else "" for cells in rows]


def _text(cell: object) -> str:
    try:
        return cell_values.text(cell)
    except ValueError:
        return ""

"""Names as people write them."""

import difflib
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

HEADER_ROWS = 30  # a header is one of the first so many rows that are not blank
_WORD_BREAK = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")


def plain(title: object) -> str:
    """A name without case, spaces or punctuation."""
    return "".join(character for character in str(title).casefold() if character.isalnum())


def near_miss(written: object, names: Iterable[str]) -> str | None:
    by_plain = {plain(name): name for name in names}
    bare = plain(re.sub(r"[(\[].*", "", str(written)))  # without a unit in brackets
    close = difflib.get_close_matches(bare, by_plain, n=1, cutoff=0.8)
    swapped = (key for key in by_plain if len(key) > 2 and sorted(key) == sorted(bare))
    return by_plain.get(next(iter(close), next(swapped, "")))


def words_of(title: str) -> list[str]:
    """In lower case and without accents. `startTime2` has three."""
    letters = unicodedata.normalize("NFKD", title.replace("ł", "l").replace("Ł", "L"))
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return re.findall(r"[^\W\d_]+|\d+", _WORD_BREAK.sub(" ", bare).casefold())


def distinct_titles(cells: Iterable[object]) -> list[str]:
    """A title that comes again is numbered: Stop, Stop (2), Stop (3)."""
    seen: Counter[str] = Counter()
    titles = []
    for cell in cells:
        title = str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell).strip()
        seen[title] += 1
        titles.append(f"{title} ({seen[title]})" if title and seen[title] > 1 else title)
    return titles

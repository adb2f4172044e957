"""Names as people write them."""

import difflib
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

HEADER_ROWS = 30  # a header is one of the first so many rows that are not blank
_LEAST_SIMILARITY = 0.8  # by difflib's ratio, from which a name counts as a misspelling of another
_SHORTEST_ANAGRAM = 3  # from this length, a name with its letters swapped counts as one too
_WORD_BREAK = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")


def plain(title: object) -> str:
    """A name without case, spaces or punctuation."""
    return "".join(character for character in str(title).casefold() if character.isalnum())


def near_miss(written: object, names: Iterable[str]) -> str | None:
    """The one of `names` that was probably meant, if any."""
    by_plain = {plain(name): name for name in names}
    bare = plain(re.sub(r"[(\[].*", "", str(written)))  # without a unit in brackets
    if close := difflib.get_close_matches(bare, by_plain, n=1, cutoff=_LEAST_SIMILARITY):
        return by_plain[close[0]]
    anagrams = (key for key in by_plain if len(key) >= _SHORTEST_ANAGRAM and sorted(key) == sorted(bare))
    return by_plain.get(next(anagrams, ""))


def words_of(title: str) -> list[str]:
    """The words of a title, in lower case and without accents. `startTime2` has three."""
    letters = unicodedata.normalize("NFKD", title.replace("ł", "l").replace("Ł", "L"))  # NFKD leaves the stroke on
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return re.findall(r"[^\W\d_]+|\d+", _WORD_BREAK.sub(" ", bare).casefold())


def distinct_titles(cells: Iterable[object]) -> list[str]:
    """The cells of a header as text. A title that comes again is numbered: Stop, Stop (2), Stop (3)."""
    seen: Counter[str] = Counter()
    titles = []
    for cell in cells:
        if isinstance(cell, float) and cell.is_integer():
            cell = int(cell)
        title = str(cell).strip()
        seen[title] += 1
        if title and seen[title] > 1:
            title = f"{title} ({seen[title]})"
        titles.append(title)
    return titles

"""When rows are inserted or deleted, references to them move as they would in Excel."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Mapping
from html import escape, unescape
from itertools import accumulate

LAST_ROW = 1_048_576
_TOKEN = re.compile(
    r"""("(?:[^"]|"")*"|\[[^\]]*\](?:[^\s!,()]*![$\w:]+)?)"""  # text, table columns and other workbooks stay
    r"""|(?<![\w.$'])(?:('(?:[^']|'')+'|[\w.]+)!)?"""
    r"""(?:(\$?[A-Z]{1,3}\$?)(\d+)(?::(\$?[A-Z]{1,3}\$?)(\d+))?|(\$?)(\d+):(\$?)(\d+))(?![\w(.!])"""
    r"""|('(?:[^']|'')+')"""
)


class RowMoves:
    def __init__(
        self, sheet: str, deleted: Collection[int], inserted_after: Mapping[int, int], header_row: int = 0
    ) -> None:
        self.header_row = header_row
        self.sheet, self.deleted = sheet, set(deleted)
        self._gone, self._anchors = sorted(deleted), sorted(inserted_after)
        self._added = [0, *accumulate(inserted_after[row] for row in self._anchors)]

    def __bool__(self) -> bool:
        return bool(self._gone or self._anchors)

    def start(self, row: int) -> int:
        """Where the row is now; for a deleted one, what follows it."""
        return min(LAST_ROW, row - bisect_left(self._gone, row) + self._added[bisect_left(self._anchors, row)])

    def end(self, row: int) -> int:
        """The end of a range, which takes in the rows that are added after it."""
        moved = row - bisect_right(self._gone, row) + self._added[bisect_right(self._anchors, row)]
        return row if row == LAST_ROW else max(1, min(LAST_ROW, moved))

    def top(self, row: int) -> int:
        """The start of a range, which takes in the rows that are added between it and the header."""
        return self.start(self.header_row) + 1 if self.header_row and row == self.header_row + 1 else self.start(row)

    def single(self, row: int) -> int:
        """A reference to one cell; for a deleted row, what comes before it or in its place."""
        return self.end(row) if row in self.deleted else self.start(row)

    def in_formula(self, formula: str, on_own_sheet: bool) -> str:
        def moved(token: re.Match[str]) -> str:
            name = token[2] and (token[2][1:-1].replace("''", "'") if token[2].startswith("'") else token[2])
            if token[1] or token[11] or not (name.casefold() == self.sheet.casefold() if name else on_own_sheet):
                return token[0]
            prefix, (left, first, right, last) = (
                f"{token[2]}!" if name else "",
                token.group(3, 4, 5, 6) if token[4] else token.group(7, 8, 9, 10),
            )
            if last is None:
                return f"{prefix}{left}{self.single(int(first))}"
            top = self.top(int(first)) if int(last) > int(first) else self.start(int(first))
            return f"{prefix}{left}{top}:{right}{max(top, self.end(int(last)))}"

        return _TOKEN.sub(moved, formula)

    def in_elements(self, xml: str, tags: str, on_own_sheet: bool) -> str:
        """In the text of the elements whose names match `tags`."""

        def moved(element: re.Match[str]) -> str:
            formula = unescape(element[2])
            new = self.in_formula(formula, on_own_sheet)
            return element[0] if new == formula else f"{element[1]}{escape(new, quote=False)}<"

        return re.sub(rf"(<(?:\w+:)?(?:{tags})(?:\s[^>]*)?(?<!/)>)([^<]+)<", moved, xml)

    def in_attributes(self, xml: str) -> str:
        return re.sub(r'(\s(?:sq)?ref=")([^"]*)', lambda found: found[1] + self.in_formula(found[2], True), xml)

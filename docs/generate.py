"""Rewrites the parts of the manual that come from the code: python docs/generate.py"""

import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from planner_gui.checker.catalogue import GROUPS, RULES
from planner_gui.files import schema
from planner_gui.freight.registry import PLANNERS
from planner_gui.model.amendment_kinds import FIELD_COLUMNS, KINDS

DOCS = Path(__file__).parent


def _rules() -> Iterator[str]:
    for group in GROUPS:
        yield f"\n### {group}\n\n| Code | Severity | Found when | Needs |\n| --- | --- | --- | --- |"
        for rule in RULES.values():
            if rule.group == group:
                yield f"| `{rule.code}` | {rule.severity} | {rule.found_when} | {', '.join(rule.needs)} |"


def _sheets(known: Iterable[schema.SheetSchema], settings: Mapping[str, str]) -> Iterator[str]:
    for sheet in known:
        yield f"\n### {sheet.name}{' (optional)' * sheet.optional}\n\n{sheet.purpose}\n"
        if sheet is schema.SETTINGS:
            yield "Two columns, `setting` and `value`.\n\n| Setting | Meaning |\n| --- | --- |"
            yield from (f"| `{name}` | {meaning} |" for name, meaning in settings.items())
            continue
        if sheet is schema.COSTS:
            yield "Two columns, `parameter` and `value`.\n"
        yield f"| {'Parameter' if sheet is schema.COSTS else 'Column'} | Holds | Meaning |\n| --- | --- | --- |"
        for column in (schema.COST_COLUMNS if sheet is schema.COSTS else sheet).columns:
            yield f"| `{column.name}`{' (optional)' * column.optional} | {column.kind.value} | {column.meaning} |"


def _defaults() -> Iterator[str]:
    yield "\n| Setting | What it is, and its default |\n| --- | --- |"
    yield from (f"| `{name}` | {meaning} |" for name, meaning in schema.DEFAULT_MEANINGS.items())


def _freight() -> Iterator[str]:
    for trade in PLANNERS.values():
        yield f"\n## {trade.title}"
        yield from _sheets(trade.sheets, trade.settings)


def _changes() -> Iterator[str]:
    yield "\n| Change | Does | Reads | Its value |\n| --- | --- | --- | --- |"
    for name, kind in KINDS.items():
        columns = [FIELD_COLUMNS[field.rstrip("?")] + " (optional)" * field.endswith("?") for field in kind.fields]
        yield f"| `{name}` | {kind.title} | {', '.join(columns)} | {kind.measure.value if kind.measure else ''} |"


def pages() -> dict[Path, str]:
    """Each page as it should be."""
    result = {}
    parts = {
        "rules.md": _rules(),
        "workbook.md": _sheets((*schema.ALL_SHEETS, schema.ASSUMED), schema.SETTING_MEANINGS),
    }
    parts["files.md"] = _defaults()
    for name, lines in (parts | {"what-if.md": _changes(), "freight-sheets.md": _freight()}).items():
        head, _, tail = re.split(r"<!-- generated -->|<!-- end -->", (DOCS / name).read_text(encoding="utf-8"))
        body = "\n".join(lines)
        result[DOCS / name] = f"{head}<!-- generated -->\n{body}\n\n<!-- end -->{tail}"
    return result


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8", newline="\n")

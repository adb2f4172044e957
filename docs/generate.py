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


def _optional(is_optional: bool) -> str:
    return " (optional)" if is_optional else ""


def _sheets(sheets: Iterable[schema.SheetSchema], settings: Mapping[str, str]) -> Iterator[str]:
    for sheet in sheets:
        yield f"\n### {sheet.name}{_optional(sheet.optional)}\n\n{sheet.purpose}\n"
        if sheet is schema.SETTINGS:
            yield "Two columns, `setting` and `value`.\n"
            yield from _settings(settings, "Meaning")
        elif sheet is schema.COSTS:
            yield "Two columns, `parameter` and `value`.\n"
            yield from _columns(schema.COST_COLUMNS, "Parameter")
        else:
            yield from _columns(sheet, "Column")


def _columns(sheet: schema.SheetSchema, title: str) -> Iterator[str]:
    yield f"| {title} | Holds | Meaning |\n| --- | --- | --- |"
    for column in sheet.columns:
        yield f"| `{column.name}`{_optional(column.optional)} | {column.kind.value} | {column.meaning} |"


def _settings(meanings: Mapping[str, str], title: str) -> Iterator[str]:
    yield f"| Setting | {title} |\n| --- | --- |"
    for name, meaning in meanings.items():
        yield f"| `{name}` | {meaning} |"


def _defaults() -> Iterator[str]:
    yield ""
    yield from _settings(schema.DEFAULT_MEANINGS, "What it is, and its default")


def _freight() -> Iterator[str]:
    for planner in PLANNERS.values():
        yield f"\n## {planner.title}"
        yield from _sheets(planner.sheets, planner.settings)


def _changes() -> Iterator[str]:
    yield "\n| Change | Does | Reads | Its value |\n| --- | --- | --- | --- |"
    for name, kind in KINDS.items():
        columns = [FIELD_COLUMNS[field.rstrip("?")] + _optional(field.endswith("?")) for field in kind.fields]
        measure = kind.measure.value if kind.measure else ""
        yield f"| `{name}` | {kind.title} | {', '.join(columns)} | {measure} |"


def pages() -> dict[Path, str]:
    """Each page as it should be."""
    generated = {
        "rules.md": _rules(),
        "workbook.md": _sheets((*schema.ALL_SHEETS, schema.ASSUMED), schema.SETTING_MEANINGS),
        "files.md": _defaults(),
        "what-if.md": _changes(),
        "freight-sheets.md": _freight(),
    }
    result = {}
    for name, lines in generated.items():
        head, _, tail = re.split(r"<!-- generated -->|<!-- end -->", (DOCS / name).read_text(encoding="utf-8"))
        body = "\n".join(lines)
        result[DOCS / name] = f"{head}<!-- generated -->\n{body}\n\n<!-- end -->{tail}"
    return result


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8", newline="\n")

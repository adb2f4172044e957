"""A sheet with our titles may also have dates, coordinates or other codes. No limit is guessed into it."""

from collections.abc import Mapping, Sequence

from planner_gui.files import schema
from planner_gui.files.guessing.codes import guess_codes
from planner_gui.files.guessing.columns import match_columns
from planner_gui.files.guessing.samples import Sample, samples_of
from planner_gui.files.schema import SheetSchema
from planner_gui.files.tables import layouts
from planner_gui.files.tables.mapping import SheetMapping
from planner_gui.files.tables.recognition import Header
from planner_gui.files.values.titles import plain
from planner_gui.files.values.units import without_unit
from planner_gui.model.clock import DAY
from planner_gui.model.schedule import ACTIVITY_NAMES

_READ_BY_NO_RULE = ("name", "lat", "lon")


def with_further_columns(header: Header, is_written_by_us: bool, uses_defaults: bool) -> Header:
    """The header with a mapping onto the carrier's layout of its sheet, if it has more than our own sheet reads."""
    layout = layouts.LAYOUTS.get(header.sheet.name)
    if layout is None or layout is header.sheet or header.sheet is schema.COST_COLUMNS:
        return header
    may_have_blanks = uses_defaults and layout is not layouts.SCHEDULE
    if is_written_by_us and not may_have_blanks:
        return header

    samples = samples_of(header.grid, header.row)
    ours = _our_columns(header.sheet, samples)
    codes = _carriers_codes(header, ours) if layout is layouts.SCHEDULE else {}
    may_be_dated = layout is not layouts.SCHEDULE or bool(codes)
    further = _further_columns(layout, samples, ours, may_be_dated)
    has_more = bool(further or codes)
    if not has_more and not may_have_blanks:
        return header
    mapping = SheetMapping(layout, ours | further, codes, is_ours=not has_more, counts_hundredths=True)
    return Header(layout, header.grid, header.row, mapping=mapping)


def _our_columns(sheet: SheetSchema, samples: Sequence[Sample]) -> dict[str, str]:
    """The titles as they are written, by our name."""
    by_plain = {plain(name): name for name in sheet.names}
    columns = {}
    for sample in samples:
        if name := by_plain.get(plain(without_unit(sample.title))):
            columns[name] = sample.title
    return columns


def _carriers_codes(header: Header, columns: Mapping[str, str]) -> dict[str, str]:
    """There are none if half the codes or more are ours, since a few strange ones among ours are mistyped."""
    codes = guess_codes(header.grid, header.row, columns)
    num_ours = sum(code.upper() in ACTIVITY_NAMES for code in codes)
    return {} if 2 * num_ours >= len(codes) else codes


def _further_columns(
    layout: SheetSchema, samples: Sequence[Sample], ours: Mapping[str, str], may_be_dated: bool
) -> dict[str, str]:
    by_title = {sample.title: sample for sample in samples}
    others = [sample for sample in samples if sample.title not in ours.values() and sample.filled]
    further = {}
    for name, match in match_columns(layout, others, taken=ours).items():
        if name.endswith(layouts.DATE_SUFFIX):
            times_title = ours.get(name.removesuffix(layouts.DATE_SUFFIX))
            if may_be_dated and times_title and _is_date_of(match.sample, by_title[times_title]):
                further[name] = match.sample.title
        elif name in _READ_BY_NO_RULE and layout is layouts.LOCATIONS and match.is_certain:
            further[name] = match.sample.title
    return further


def _is_date_of(dates: Sample, times: Sample) -> bool:
    """Not "Order date" or "Date entered", and not beside times that run past midnight and so say their own day."""
    is_about_something_else = dates.meaning.unknown or "load" in dates.meaning.concepts
    if is_about_something_else or len(set(dates.filled)) == 1:
        return False
    return all(time is None or time <= DAY for time in times.times())

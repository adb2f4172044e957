"""What a freight planner consists of, and what its checker and its planner give."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import Any, NamedTuple

from planner_gui.checker.verdict import Verdict
from planner_gui.files.new_workbook import OutputSheet
from planner_gui.files.schema import SheetSchema
from planner_gui.files.tables.reader import SheetReader
from planner_gui.reports.tables import Table


class RowSubject(NamedTuple):
    """What a row of a table is about, and so selects: a vehicle, a row of the plan, a load, or several of these."""

    driver: str | None = None
    row: int | None = None
    load: str | None = None


@dataclass(frozen=True, eq=False)
class FreightResult:
    """What the checker says of a plan. The `verdict` has its findings, and its days for the board."""

    verdict: Verdict
    cost: float
    totals: Mapping[str, Any]  # public JSON keys
    figures: Mapping[str, str]  # the totals in words, by title
    tables: Mapping[str, Callable[[], Table]]  # by name; each is built when it is asked for
    unplanned: Mapping[str, str]  # the reason, by order or shipment
    ways: Mapping[str, str]  # how each of those travels, for a comparison
    detail: Any = None  # for the planner's own pictures and exports


class FreightDraft(NamedTuple):
    """What a planner hands over, before the checker has seen it."""

    sheets: Sequence[OutputSheet]  # the sheets of the plan
    bound: float | None = None  # no plan costs less
    seconds: float = 0.0
    reasons: Mapping[str, str] = {}  # for what is left out
    conflicts: Mapping[str, int] = {}  # the turns that had no door before the plan was fitted to them, by site
    is_cut_short: bool = False  # the run ended before all the freight had its turn in a first plan


@dataclass(frozen=True, eq=False)
class PlannerSpec:
    """All that the commands and the window need to know of one freight planner."""

    name: str  # of its command
    title: str
    data: tuple[SheetSchema, ...]  # the first tells this planner's workbooks from all others
    plan: tuple[SheetSchema, ...]
    settings: Mapping[str, str]  # the meaning of each
    read: Callable[[Mapping[str, SheetReader]], Any]  # gives the case that `check` and the planner take
    check: Callable[[Any], FreightResult]
    planner: str  # the module with its `run` and `WARM_UP`
    sample: str  # the file name of its bundled workbook
    results: tuple[str, ...]  # the names of its tables, which a saved plan has as sheets
    seconds: int = 30  # of a run, unless the user says otherwise
    others: tuple[SheetSchema, ...] = ()  # the sheets that are neither data nor plan
    pictures: str | None = None  # the module whose `pages` draws what only this planner has

    def figures(self, result: FreightResult, title: str) -> Iterator[Any]:
        """Its own pictures, as figures to print."""
        return import_module(self.pictures).pages(result, title) if self.pictures else iter(())

    @property
    def sheets(self) -> tuple[SheetSchema, ...]:
        return *self.data, *self.plan, *self.others

"""The stowage at each stop, for the screen and for the forklift.

The cab is at the top, so a stack's x runs down the drawing and its y across.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch, Patch, Rectangle

from planner_gui.freight.milkruns.check_floors import FloorAtVisit
from planner_gui.freight.milkruns.model import LEFT, REAR, Stack, TruckModel
from planner_gui.freight.milkruns.tables import CheckedRuns, floor_title, time_plan
from planner_gui.freight.planner_spec import FreightResult
from planner_gui.model.clock import TimeStyle
from planner_gui.reports.bars import MARK_COLOURS
from planner_gui.reports.pdf.drawing import PAGE, clipped
from planner_gui.reports.pdf.table_pages import table_pages

_GOES_ON = "#8CCBF0"
_COMES_OFF = "#F2B933"
_STAYS = "#DDE2E7"
_LEGEND = {"Goes on": _GOES_ON, "Comes off": _COMES_OFF, "Stays": _STAYS}
_OUTLINE = "#6F7B87"
_INK = "#10202C"

# Round the floor, in widths of the floor.
_SIDE_MARGIN = 0.28
_FRONT_MARGIN = 0.3
_REAR_MARGIN = 0.22
_DRAWING_WIDTH = 1 + 2 * _SIDE_MARGIN
_CAB_LEFT = 0.12
_CAB_TOP = -0.22
_CAB_WIDTH = 0.76
_CAB_LENGTH = 0.13
_CAB_MIDDLE = -0.155
_CAB_ROUNDING = 0.04
_ARROW_NEAR = 0.02  # from the wall to either end of an arrow
_ARROW_FAR = 0.2

# In points.
_POINTS_PER_INCH = 72
_WALL_LINE = 1.4
_STACK_LINE = 0.6
_BLOCKED_LINE = 2
_CAB_FONT = 7
_STACK_FONT = 6.5
_LETTER_WIDTH = 4.1  # in that font
_LINE_HEIGHT = 8
_HEADING_FONT = 13
_HINT_FONT = 9

_LEGEND_INCHES = 0.3  # of height, below a single floor

# A printed page, in shares of its width and its height.
_TEXT_LEFT = 0.034
_HEADING_Y = 0.949
_HINT_Y = 0.921
_TITLE_Y = 0.875
_FLOORS_LEFT = 0.03
_FLOORS_WIDTH = 0.94  # of all that stand side by side
_FLOOR_BOTTOM = 0.06
_FLOOR_WIDTH = 0.18
_FLOOR_HEIGHT = 0.8
_LEGEND_BOTTOM = 0.005

_FLOORS_PER_PAGE = 5
_HEADING_LETTERS = 100  # a longer text is clipped
_TITLE_LETTERS = 34
_HINT = "Move the columns in the order of their numbers. Under each number: the shipment, and its bins."


class _FloorDrawing:
    """A truck from above, on axes whose unit is that of the workbook's sizes."""

    def __init__(self, axes: Any, model: TruckModel) -> None:
        self.axes = axes
        self.length = model.length or 1
        self.width = model.width or 1
        across = (-_SIDE_MARGIN * self.width, (1 + _SIDE_MARGIN) * self.width)
        along = (self.length + _REAR_MARGIN * self.width, -_FRONT_MARGIN * self.width)
        axes.set(xlim=across, ylim=along, aspect="equal", anchor="N")
        axes.axis("off")
        axes.apply_aspect()
        width_in_points = axes.get_position().width * axes.figure.get_figwidth() * _POINTS_PER_INCH
        self.points_per_unit = width_in_points / (_DRAWING_WIDTH * self.width)

    def draw(self, floor: FloorAtVisit) -> None:
        self._draw_truck()
        for stack in floor.staying:
            self._draw_stack(stack, _STAYS, [stack.part_id.label])
        fill = _COMES_OFF if floor.unloads else _GOES_ON
        for number, (stack, side) in enumerate(floor.moves, 1):
            lines = [f"#{number}", stack.part_id.label, f"×{stack.bins}"]
            self._draw_stack(stack, fill, lines, is_blocked=side is None)
            if side:
                self._draw_arrow(stack, side, floor.unloads)

    def _draw_truck(self) -> None:
        width = self.width
        self.axes.add_patch(Rectangle((0, 0), width, self.length, fill=False, lw=_WALL_LINE, ec=_OUTLINE))
        cab = FancyBboxPatch(
            xy=(_CAB_LEFT * width, _CAB_TOP * width),
            width=_CAB_WIDTH * width,
            height=_CAB_LENGTH * width,
            boxstyle=f"round,pad={_CAB_ROUNDING * width}",
            fc=_OUTLINE,
            lw=0,
        )
        self.axes.add_patch(cab)
        self.axes.text(width / 2, _CAB_MIDDLE * width, "Cab", ha="center", va="center", color="white", size=_CAB_FONT)

    def _draw_stack(self, stack: Stack, fill: str, lines: Sequence[str], is_blocked: bool = False) -> None:
        """Draws its box, with as much of the lines as there is room for."""
        edge = MARK_COLOURS["error"] if is_blocked else _OUTLINE
        line_width = _BLOCKED_LINE if is_blocked else _STACK_LINE
        self.axes.add_patch(Rectangle((stack.y, stack.x), stack.width, stack.length, fc=fill, ec=edge, lw=line_width))
        most_letters = max(2, int(stack.width * self.points_per_unit / _LETTER_WIDTH))
        most_lines = max(1, int(stack.length * self.points_per_unit / _LINE_HEIGHT))
        text = "\n".join(clipped(line, most_letters) for line in lines[:most_lines])
        across, along = _middle_of(stack)
        self.axes.text(across, along, text, ha="center", va="center", size=_STACK_FONT, color=_INK)

    def _draw_arrow(self, stack: Stack, side: str, unloads: bool) -> None:
        near = self._outside(stack, side, _ARROW_NEAR * self.width)
        far = self._outside(stack, side, _ARROW_FAR * self.width)
        style = {"arrowstyle": "-|>", "color": _OUTLINE, "lw": 1, "shrinkA": 0, "shrinkB": 0}
        self.axes.annotate("", xy=far if unloads else near, xytext=near if unloads else far, arrowprops=style)

    def _outside(self, stack: Stack, side: str, distance: float) -> tuple[float, float]:
        """The point in line with the stack that lies so far outside this side of the truck."""
        across, along = _middle_of(stack)
        if side == REAR:
            return across, self.length + distance
        if side == LEFT:
            return -distance, along
        return self.width + distance, along


def _middle_of(stack: Stack) -> tuple[float, float]:
    return stack.y + stack.width / 2, stack.x + stack.length / 2


def _add_legend(figure: Figure, **position: Any) -> None:
    handles = [Patch(fc=fill, label=name) for name, fill in _LEGEND.items()]
    figure.legend(handles=handles, ncols=len(handles), columnspacing=1, handlelength=1, **position)


def floor_figure(model: TruckModel, floor: FloorAtVisit, size: tuple[float, float], dark: bool = False) -> Figure:
    """One floor for the screen, at a size in inches. Its own colours are the same in a `dark` window."""
    figure = Figure(size)
    _, height = size
    legend_share = _LEGEND_INCHES / height
    _FloorDrawing(figure.add_axes((0, legend_share, 1, 1 - legend_share)), model).draw(floor)
    _add_legend(figure, loc="lower center")
    return figure


def pages(result: FreightResult, title: str) -> Iterator[Figure]:
    """For each truck: the driver's time plan, and then the forklift's drawings."""
    runs: CheckedRuns = result.detail
    clock = TimeStyle.CLOCK.moment
    for truck, run in runs.driven.items():
        model = runs.case.trucks[truck]
        heading = f"Truck {truck}, {model.id}  ·  {title}"
        day = result.verdict.day_of[truck]
        hours = f"{runs.case.network.place_name(day.home)}: {clock(day.start)} to {clock(day.end)}"
        yield from table_pages(time_plan(runs, result.verdict, [truck]), heading, hours)

        numbered = enumerate(run.floors, 1)
        titled = [(f"{number}. {floor_title(runs, floor)}", floor) for number, floor in numbered if floor.moves]
        for first in range(0, len(titled), _FLOORS_PER_PAGE):
            yield _forklift_page(heading, model, titled[first : first + _FLOORS_PER_PAGE])


def _forklift_page(heading: str, model: TruckModel, titled_floors: Sequence[tuple[str, FloorAtVisit]]) -> Figure:
    figure = Figure(PAGE)
    figure.text(_TEXT_LEFT, _HEADING_Y, clipped(heading, _HEADING_LETTERS), size=_HEADING_FONT, weight="bold")
    figure.text(_TEXT_LEFT, _HINT_Y, _HINT, size=_HINT_FONT)
    for position, (title, floor) in enumerate(titled_floors):
        left = _FLOORS_LEFT + position * _FLOORS_WIDTH / _FLOORS_PER_PAGE
        figure.text(left + _FLOOR_WIDTH / 2, _TITLE_Y, clipped(title, _TITLE_LETTERS), ha="center", weight="bold")
        _FloorDrawing(figure.add_axes((left, _FLOOR_BOTTOM, _FLOOR_WIDTH, _FLOOR_HEIGHT)), model).draw(floor)
    _add_legend(figure, loc="lower left", bbox_to_anchor=(_FLOORS_LEFT, _LEGEND_BOTTOM))
    return figure

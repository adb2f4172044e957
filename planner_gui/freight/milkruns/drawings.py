"""The stowage at each stop, for the screen and for the forklift. The cab is at the top."""

from collections.abc import Iterator
from typing import Any

from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch, Patch, Rectangle

from planner_gui.freight.milkruns.check_floors import Floor
from planner_gui.freight.milkruns.model import Stack, TruckModel
from planner_gui.freight.milkruns.tables import CheckedRuns, floor_title, time_plan
from planner_gui.freight.planner_spec import FreightResult
from planner_gui.model.clock import TimeStyle
from planner_gui.reports.bars import MARK_COLOURS
from planner_gui.reports.pdf.drawing import PAGE, clipped
from planner_gui.reports.pdf.table_pages import table_pages

_FILLS = {"Goes on": "#8CCBF0", "Comes off": "#F2B933", "Stays": "#DDE2E7"}
_ARROWS = {"left": (-1, 0), "right": (1, 0), "rear": (0, 1)}
_INK = "#10202C"
_A_PAGE = 5


def _draw(axes: Any, model: TruckModel, floor: Floor) -> None:
    long = model.length or 1
    wide = model.width or 1
    unloads = floor.stops[0].unloads
    axes.set(xlim=(-0.28 * wide, 1.28 * wide), ylim=(long + 0.22 * wide, -0.3 * wide), aspect="equal", anchor="N")
    axes.axis("off")
    axes.apply_aspect()
    points = axes.get_position().width * axes.figure.get_figwidth() * 72 / (1.56 * wide)  # in a unit of the floor
    axes.add_patch(Rectangle((0, 0), wide, long, fill=False, lw=1.4, ec="#6F7B87"))
    axes.add_patch(
        FancyBboxPatch(
            (0.12 * wide, -0.22 * wide), 0.76 * wide, 0.13 * wide, f"round,pad={0.04 * wide}", fc="#6F7B87", lw=0
        )
    )
    axes.text(wide / 2, -0.155 * wide, "Cab", ha="center", va="center", color="white", size=7)

    def box(column: Stack, fill: str, lines: list[str], edge: str = "#6F7B87") -> None:
        axes.add_patch(
            Rectangle(
                (column.y, column.x), column.width, column.length, fc=fill, ec=edge, lw=0.6 if edge == "#6F7B87" else 2
            )
        )
        letters = int(column.width * points / 4.1)
        room = int(column.length * points / 8)
        text = "\n".join(clipped(line, max(letters, 2)) for line in lines[: max(1, room)])
        axes.text(
            column.y + column.width / 2,
            column.x + column.length / 2,
            text,
            ha="center",
            va="center",
            size=6.5,
            color=_INK,
        )

    for column in floor.staying:
        box(column, _FILLS["Stays"], ["/".join(filter(None, column.piece))])
    for number, (column, side) in enumerate(floor.moves, 1):
        lines = [f"#{number}", "/".join(filter(None, column.piece)), f"×{column.bins}"]
        box(column, _FILLS["Comes off" if unloads else "Goes on"], lines, "#6F7B87" if side else MARK_COLOURS["error"])
        if side:
            (dx, dy) = _ARROWS[side]
            x = column.y + column.width / 2
            y = column.x + column.length / 2
            wall = (x, long) if dy else (wide * (dx > 0), y)
            ends = [(wall[0] + dx * far * wide, wall[1] + dy * far * wide) for far in (0.02, 0.2)][
                :: 1 if unloads else -1
            ]
            axes.annotate(
                "",
                ends[1],
                ends[0],
                arrowprops={"arrowstyle": "-|>", "color": "#6F7B87", "lw": 1, "shrinkA": 0, "shrinkB": 0},
            )


def _key(figure: Figure, **place: Any) -> None:
    figure.legend(
        handles=[Patch(fc=fill, label=name) for name, fill in _FILLS.items()],
        ncols=3,
        columnspacing=1,
        handlelength=1,
        **place,
    )


def floor_figure(model: TruckModel, floor: Floor, size: tuple[float, float], dark: bool = False) -> Figure:
    figure = Figure(size)
    _draw(figure.add_axes((0, 0.3 / size[1], 1, 1 - 0.3 / size[1])), model, floor)
    _key(figure, loc="lower center")
    return figure


def pages(result: FreightResult, title: str) -> Iterator[Figure]:
    """For each truck: the driver's time plan, and then the forklift's drawings."""
    runs: CheckedRuns = result.detail
    for truck, driven in runs.driven.items():
        model = runs.case.trucks[truck]
        heading = f"Truck {truck}, {model.id}  ·  {title}"
        day = result.verdict.day_of[truck]
        clock = TimeStyle.CLOCK.moment
        hours = f"{runs.case.network.place_name(day.home)}: {clock(day.start)} to {clock(day.end)}"
        yield from table_pages(time_plan(runs, result.verdict, [truck]), heading, hours)
        floors = [(number, floor) for number, floor in enumerate(driven.floors, 1) if floor.moves]
        for first in range(0, len(floors), _A_PAGE):
            figure = Figure(PAGE)
            figure.text(0.034, 0.949, clipped(heading, 100), size=13, weight="bold")
            figure.text(
                0.034,
                0.921,
                "Move the columns in the order of their numbers. Under each number: the shipment, and its bins.",
                size=9,
            )
            for place, (number, floor) in enumerate(floors[first : first + _A_PAGE]):
                left = 0.03 + place * 0.94 / _A_PAGE
                figure.text(
                    left + 0.09, 0.875, clipped(f"{number}. {floor_title(runs, floor)}", 34), ha="center", weight="bold"
                )
                _draw(figure.add_axes((left, 0.06, 0.18, 0.8)), model, floor)
            _key(figure, loc="lower left", bbox_to_anchor=(0.03, 0.005))
            yield figure

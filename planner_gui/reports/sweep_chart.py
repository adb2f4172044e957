"""Drivers and price against the value that a sweep varies."""

from collections.abc import Sequence

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from planner_gui.checker.analysis.scenarios import Effect
from planner_gui.model.amendment_kinds import KINDS, value_in_words
from planner_gui.model.clock import TimeStyle
from planner_gui.model.wording import At, Span
from planner_gui.reports.bars import LOOKS, MARK_COLOURS
from planner_gui.reports.pdf.drawing import clipped


def sweep_figure(effects: Sequence[Effect], size: tuple[float, float], dark: bool = False) -> Figure:
    """A plan with errors is a cross, off the line: with loads left out, it is no fair rival."""
    steps = sorted((e for e in effects if e.scenario.amendments), key=lambda e: e.scenario.amendments[-1].value or 0)
    changes = [effect.scenario.amendments[-1] for effect in steps]
    network = effects[0].base.network
    values = [change.value or 0 for change in changes]
    words = (value_in_words(change, network) for change in changes)
    labels = [
        TimeStyle.CLOCK.short_length(round(v)) if isinstance(w, Span | At) else str(w)
        for v, w in zip(values, words, strict=True)
    ]
    plans = [(value, effect.planned) for value, effect in zip(values, steps, strict=True) if effect.planned]
    figure = Figure(size, layout="constrained")
    every = 1 + int(len(values) * 1.2 / size[0])
    titles = {"drivers": "Drivers", "cost": f"Price ({clipped(network.settings.currency, 8)})"}
    for axes, (field, title), kind in zip(figure.subplots(1, 2), titles.items(), ("single", "double"), strict=True):
        legal = [(value, getattr(plan.total, field)) for value, plan in plans if not plan.errors]
        axes.plot(
            [x for x, _ in legal], [y for _, y in legal], "o-", color=LOOKS[kind].dark if dark else LOOKS[kind].light
        )
        for value, plan in plans:
            point = value, getattr(plan.total, field)
            if plan.errors:
                axes.plot(*point, "X", color=MARK_COLOURS["error"], markersize=8)
            text = f"{point[1]:,.0f}" if len(plans) <= size[0] * (2 if field == "drivers" else 1) else ""
            axes.annotate(text, point, (0, 5), textcoords="offset points", ha="center", fontsize="small")
            if plan.errors and text and field == "drivers":
                axes.annotate("not legal", point, (0, -12), textcoords="offset points", ha="center", fontsize="small")
        axes.set(title=title, xlabel=KINDS[changes[0].change].title if changes else "")
        axes.set_xticks(values[::every], labels[::every])
        axes.margins(0.16, 0.35)
        axes.yaxis.set_major_locator(MaxNLocator(4, integer=True))
        axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
        axes.tick_params(labelleft=bool(plans))
        axes.grid(axis="y")
    return figure

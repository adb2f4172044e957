"""Asks for one change of a scenario, or for the range of a sweep."""

from collections.abc import Mapping, Sequence

from PySide6.QtWidgets import QComboBox, QLabel, QLineEdit, QWidget

from planner_gui.files.drivers.scenario_sheets import value_of
from planner_gui.files.values import cell_values
from planner_gui.model.amendment_kinds import KINDS, Measure, amended
from planner_gui.model.clock import TimeStyle
from planner_gui.model.network import Network
from planner_gui.model.scenario import Amendment, Scenario
from planner_gui.model.wording import counted
from planner_gui.project import what_if
from planner_gui.project.cell_edits import unit_shown
from planner_gui.reports.what_if import changes_in_words
from planner_gui.ui.common.forms import FormDialog

_HINTS = {
    Measure.LENGTH: "Such as 10:30, 10 h or 45 min",
    Measure.CLOCK: "Such as 22:00",
    Measure.SHIFT: "Such as 0:30, or -0:30 for earlier",
    Measure.PERCENT: "A percentage, such as 10",
}
_VALUE_TITLES = {"addLoad": "Yard work", "openDomicile": "Most drivers"}


class ChangeDialog(FormDialog):
    """Its rows depend on the kind of change."""

    def __init__(
        self, parent: QWidget, network: Network, style: TimeStyle, sweeping: bool = False, old: Amendment | None = None
    ) -> None:
        heading = "Sweep one value" if sweeping else "What if…"
        super().__init__(parent, heading, "Sweep" if sweeping else "Change" if old else "Add")
        self.network = network
        self.unit = unit_shown(style, network)
        self.sweeping = sweeping
        self.kind, self.item, self.origin, self.destination, self.trailer = (QComboBox() for _ in range(5))
        self.loads, self.value, self.last, self.step, self.eavl, self.larr = (QLineEdit() for _ in range(6))
        for name, kind in KINDS.items():
            if not sweeping or "value" in kind.fields:
                self.kind.addItem(f"{kind.group}: {kind.title[0].lower()}{kind.title[1:]}", name)
        self.kind.setMaxVisibleItems(20)
        self.step.setPlaceholderText("Blank for five values")
        self.add_rows(
            {
                "&Change": self.kind,
                "&Where": self.item,
                "&Load": self.loads,
                "&From": self.origin,
                "&To": self.destination,
            }
            | {"&Available": self.eavl, "&Due": self.larr, "T&railer": self.trailer, "&Value": self.value}
            | {"Last val&ue": self.last, "In &steps of": self.step}
        )
        self.kind.setCurrentIndex(max(0, self.kind.findData(old.change if old else None)))
        self._lay_out()
        if old:
            self._fill(old)
        self.kind.currentIndexChanged.connect(self._lay_out)
        self.item.activated.connect(self._show_current_value)
        for box in (self.item, self.origin, self.destination, self.trailer):
            box.currentIndexChanged.connect(self.review)
        for line in (self.loads, self.value, self.last, self.step, self.eavl, self.larr):
            line.textChanged.connect(self.review)
        self.review()

    def _lay_out(self) -> None:
        name = self.kind.currentData()
        network = self.network
        kind = KINDS[name]
        of_loads = (KINDS[name].item or "").endswith("load")
        places = {key: network.place_name(key) for key in sorted(network.locations, key=network.place_name)}
        items = {
            "domicile": {key: text for key, text in places.items() if key in network.domiciles},
            "location": {
                key: text for key, text in places.items() if name != "openDomicile" or key not in network.domiciles
            },
            "pattern": {pattern.id: f"Pattern {pattern.id}" for pattern in network.break_patterns},
        }
        _offer(self.item, items.get(kind.item or "", {}), "All" * ("item?" in kind.fields))
        for box in (self.origin, self.destination):
            _offer(box, places, "Any" * ("origin?" in kind.fields))
        _offer(self.trailer, {key: key for key in network.trailers})
        several = "Their IDs, such as 17, 203" + ". Blank for all" * ("item?" in kind.fields)
        self.loads.setPlaceholderText("A new ID" if name == "addLoad" else several)
        self.value.setPlaceholderText(
            "Optional" if "value?" in kind.fields else _HINTS.get(kind.measure or Measure.COUNT, "")
        )
        if isinstance(title := self.form.labelForField(self.value), QLabel):
            title.setText("First &value" if self.sweeping else _VALUE_TITLES.get(name, "&Value"))
        shown: dict[QWidget, bool] = {self.item: kind.reads("item") and not of_loads, self.loads: of_loads}
        shown |= {
            getattr(self, field): kind.reads(field)
            for field in ("origin", "destination", "eavl", "larr", "trailer", "value")
        }
        for widget, is_shown in (shown | dict.fromkeys((self.last, self.step), self.sweeping)).items():
            self.form.setRowVisible(widget, is_shown)
        self._show_current_value()
        self.review()

    def _show_current_value(self) -> None:
        self.value.setText(self._written(KINDS[self.kind.currentData()].now(self.network, self.item.currentData())))

    def _written(self, value: float | None) -> str:
        measure = KINDS[self.kind.currentData()].measure
        if value is None or not (measure and measure.is_time):
            return "" if value is None else f"{value:g}"
        minutes, seconds = divmod(abs(round(value)), 60)
        return f"{'-' * (value < 0)}{minutes // 60}:{minutes % 60:02d}" + f":{seconds:02d}" * bool(seconds)

    def _fill(self, old: Amendment) -> None:
        for box, key in (
            (self.item, old.item),
            (self.origin, old.origin),
            (self.destination, old.destination),
            (self.trailer, old.trailer),
        ):
            box.setCurrentIndex(max(0, box.findData(key)))
        self.loads.setText(old.item or "")
        for line, value in ((self.value, old.value), (self.eavl, old.eavl), (self.larr, old.larr)):
            line.setText(self._written(value))

    def amendments(self) -> list[Amendment]:
        """One for each load that is named, or for each step of the sweep. Raises ValueError or InputError."""
        name = self.kind.currentData()
        kind = KINDS[name]

        def number(line: QLineEdit, field: str = "value") -> float | None:
            if not kind.reads(field) or not line.text().strip():
                if field in kind.fields and line is not self.step:
                    raise ValueError("fill in the form")
                return None
            return (
                value_of(name, line.text(), self.unit) if field == "value" else cell_values.time(line.text(), self.unit)
            )

        chosen = {
            field: getattr(self, field).currentData()
            for field in ("item", "origin", "destination", "trailer")
            if kind.reads(field)
        }
        times = {field: number(getattr(self, field), field) for field in ("value", "eavl", "larr")}
        change, text = Amendment(name, **chosen, **times), self.loads.text().strip()  # type: ignore[arg-type]
        changes = [change]
        if (kind.item or "").endswith("load"):
            names = [text] if name == "addLoad" or text in self.network.loads else text.replace(",", " ").split()
            changes = [change._replace(item=each or None) for each in names or [""]]
        if self.sweeping and len(changes) > 1:
            raise ValueError("a sweep takes one load, or all")
        return (
            what_if.steps_between(changes[0], number(self.last) or 0, number(self.step)) if self.sweeping else changes
        )

    def describe(self) -> str:
        changes = self.amendments()
        network = self.network
        for together in ([change] for change in changes) if self.sweeping else [changes]:
            amended(network, together)
        if not self.sweeping:
            return f"{changes_in_words(changes[:6], network).text()}{' …' if len(changes) > 6 else '.'}"
        first, last = (changes_in_words([change], network).text() for change in (changes[0], changes[-1]))
        return f'{counted(len(changes), "scenario")}, from "{first}" to "{last}".'


class SweepDialog(ChangeDialog):
    """Also asks what the values are tried on: the data, or one of the `scenarios`, which must all fit the data."""

    def __init__(self, parent: QWidget, network: Network, style: TimeStyle, scenarios: Sequence[Scenario]) -> None:
        super().__init__(parent, network, style, sweeping=True)
        self._data = network
        self._bases = [None, *scenarios]
        self.base = QComboBox()
        self.base.addItem("The data as it is")
        self.base.addItems([f"The scenario {scenario.name}" for scenario in scenarios])
        self.form.insertRow(0, "&On top of", self.base)
        self.setTabOrder(self.base, self.kind)
        self.base.currentIndexChanged.connect(self._change_base)

    @property
    def on(self) -> Scenario | None:
        return self._bases[self.base.currentIndex()]

    def _change_base(self) -> None:
        """A scenario may have other places and domiciles. What was chosen and typed stays where it can."""
        chosen = {box: box.currentData() for box in (self.item, self.origin, self.destination)}
        typed = self.value.text() if self.value.isModified() else None
        self.network = amended(self._data, self.on.amendments if self.on else ())
        self._lay_out()
        for box, key in chosen.items():
            box.setCurrentIndex(max(0, box.findData(key)))
        self._show_current_value()
        if typed is not None:
            self.value.setText(typed)
            self.value.setModified(True)


def _offer(box: QComboBox, choices: Mapping[str, str], blank: str = "") -> None:
    box.blockSignals(True)
    box.clear()
    for key, text in [*[(None, blank)] * bool(blank), *choices.items()]:
        box.addItem(text, key)
    box.blockSignals(False)

"""Asks for one change of a scenario, or for the range of a sweep."""

from collections.abc import Mapping, Sequence

from PySide6.QtWidgets import QComboBox, QLabel, QLineEdit, QWidget

from planner_gui.files.drivers.scenario_sheets import value_of
from planner_gui.files.values import cell_values
from planner_gui.model.amendment_kinds import KINDS, AmendmentKind, Measure, amended
from planner_gui.model.clock import HOUR, MINUTE, TimeStyle
from planner_gui.model.network import Network
from planner_gui.model.scenario import Amendment, Scenario
from planner_gui.model.wording import counted
from planner_gui.project import what_if
from planner_gui.project.cell_edits import unit_shown
from planner_gui.reports.what_if import changes_in_words
from planner_gui.ui.common.forms import FormDialog
from planner_gui.ui.common.widgets import select_key

_HINTS = {
    Measure.LENGTH: "Such as 10:30, 10 h or 45 min",
    Measure.CLOCK: "Such as 22:00",
    Measure.SHIFT: "Such as 0:30, or -0:30 for earlier",
    Measure.PERCENT: "A percentage, such as 10",
}

# The two kinds of change whose item is not in the data yet.
_ADD_LOAD = "addLoad"
_OPEN_DOMICILE = "openDomicile"
_VALUE_TITLES = {_ADD_LOAD: "Yard work", _OPEN_DOMICILE: "Most drivers"}

_KINDS_IN_VIEW = 20  # when their list drops down
_MOST_DESCRIBED = 6  # changes, in the note


class ChangeDialog(FormDialog):
    """The form for one change. Its rows depend on the kind of change."""

    def __init__(
        self, parent: QWidget, network: Network, style: TimeStyle, sweeping: bool = False, old: Amendment | None = None
    ) -> None:
        """`old` is the change to start from, where one is edited."""
        if sweeping:
            super().__init__(parent, "Sweep one value", "Sweep")
        else:
            super().__init__(parent, "What if…", "Change" if old else "Add")
        self.network = network
        self.unit = unit_shown(style, network)
        self.sweeping = sweeping

        self.kind = _kinds_box(sweeping)
        self.item = QComboBox()
        self.loads = QLineEdit()  # in place of `item`, where that names loads
        self.origin = QComboBox()
        self.destination = QComboBox()
        self.eavl = QLineEdit()
        self.larr = QLineEdit()
        self.trailer = QComboBox()
        self.value = QLineEdit()
        self.last = QLineEdit()
        self.step = QLineEdit(placeholderText="Blank for five values")
        # By the field of an amendment that each fills.
        self._boxes = {
            "item": self.item,
            "origin": self.origin,
            "destination": self.destination,
            "trailer": self.trailer,
        }
        self._numbers = {"value": self.value, "eavl": self.eavl, "larr": self.larr}
        self.add_rows(
            {
                "&Change": self.kind,
                "&Where": self.item,
                "&Load": self.loads,
                "&From": self.origin,
                "&To": self.destination,
                "&Available": self.eavl,
                "&Due": self.larr,
                "T&railer": self.trailer,
                "&Value": self.value,
                "Last val&ue": self.last,
                "In &steps of": self.step,
            }
        )

        select_key(self.kind, old.change if old else None)
        self._lay_out()
        if old:
            self._fill(old)
        self._connect()
        self.review()

    def _connect(self) -> None:
        self.kind.currentIndexChanged.connect(self._lay_out)
        self.item.activated.connect(self._show_current_value)
        for box in self._boxes.values():
            box.currentIndexChanged.connect(self.review)
        for line in (self.loads, self.value, self.last, self.step, self.eavl, self.larr):
            line.textChanged.connect(self.review)

    @property
    def _kind_name(self) -> str:
        return self.kind.currentData()

    @property
    def _chosen_kind(self) -> AmendmentKind:
        return KINDS[self._kind_name]

    @property
    def _names_loads(self) -> bool:
        return (self._chosen_kind.item or "").endswith("load")

    def _may_be_blank(self, field: str) -> bool:
        return f"{field}?" in self._chosen_kind.fields

    def _lay_out(self) -> None:
        """Fits the form to the chosen kind of change."""
        self._offer_choices()
        self._show_hints()
        self._show_rows()
        self._show_current_value()
        self.review()

    def _offer_choices(self) -> None:
        network = self.network
        places = {key: network.place_name(key) for key in sorted(network.locations, key=network.place_name)}
        _offer(self.item, self._items(places), blank="All" if self._may_be_blank("item") else "")
        for box in (self.origin, self.destination):
            _offer(box, places, blank="Any" if self._may_be_blank("origin") else "")
        _offer(self.trailer, {key: key for key in network.trailers})

    def _items(self, places: Mapping[str, str]) -> Mapping[str, str]:
        """The text of each item that the change can be about, by its key."""
        item = self._chosen_kind.item
        domiciles = self.network.domiciles
        if item == "domicile":
            return {key: name for key, name in places.items() if key in domiciles}
        if item == "location" and self._kind_name == _OPEN_DOMICILE:
            return {key: name for key, name in places.items() if key not in domiciles}
        if item == "location":
            return places
        if item == "pattern":
            return {pattern.id: f"Pattern {pattern.id}" for pattern in self.network.break_patterns}
        return {}

    def _show_hints(self) -> None:
        if self._kind_name == _ADD_LOAD:
            self.loads.setPlaceholderText("A new ID")
        elif self._may_be_blank("item"):
            self.loads.setPlaceholderText("Their IDs, such as 17, 203. Blank for all")
        else:
            self.loads.setPlaceholderText("Their IDs, such as 17, 203")

        value_hint = _HINTS.get(self._chosen_kind.measure or Measure.COUNT, "")
        self.value.setPlaceholderText("Optional" if self._may_be_blank("value") else value_hint)
        title = self.form.labelForField(self.value)
        if isinstance(title, QLabel):
            title.setText("First &value" if self.sweeping else _VALUE_TITLES.get(self._kind_name, "&Value"))

    def _show_rows(self) -> None:
        reads = self._chosen_kind.reads
        shown: dict[QWidget, bool] = {
            self.item: reads("item") and not self._names_loads,
            self.loads: self._names_loads,
            self.origin: reads("origin"),
            self.destination: reads("destination"),
            self.eavl: reads("eavl"),
            self.larr: reads("larr"),
            self.trailer: reads("trailer"),
            self.value: reads("value"),
            self.last: self.sweeping,
            self.step: self.sweeping,
        }
        for widget, is_shown in shown.items():
            self.form.setRowVisible(widget, is_shown)

    def _show_current_value(self) -> None:
        value_in_data = self._chosen_kind.now(self.network, self.item.currentData())
        self.value.setText(self._written(value_in_data))

    def _written(self, value: float | None) -> str:
        if value is None:
            return ""
        measure = self._chosen_kind.measure
        return _written_time(value) if measure and measure.is_time else f"{value:g}"

    def _fill(self, old: Amendment) -> None:
        for field, box in self._boxes.items():
            select_key(box, getattr(old, field))
        self.loads.setText(old.item or "")
        for field, line in self._numbers.items():
            line.setText(self._written(getattr(old, field)))

    def amendments(self) -> list[Amendment]:
        """One for each load that is named, or for each step of the sweep. Raises ValueError or InputError."""
        kind = self._chosen_kind
        fields = {field: box.currentData() for field, box in self._boxes.items() if kind.reads(field)}
        for field, line in self._numbers.items():
            fields[field] = self._number(line, field)
        change = Amendment(self._kind_name, **fields)
        changes = [change._replace(item=load) for load in self._named_loads()] if self._names_loads else [change]
        if not self.sweeping:
            return changes
        if len(changes) > 1:
            raise ValueError("a sweep takes one load, or all")
        last = self._number(self.last, "value") or 0
        step = self._number(self.step, "value")
        return what_if.steps_between(changes[0], last, step)

    def _number(self, line: QLineEdit, field: str) -> float | None:
        """What is typed in the line, read as this field of an amendment."""
        kind = self._chosen_kind
        if not kind.reads(field) or not line.text().strip():
            is_needed = field in kind.fields and line is not self.step
            if is_needed:
                raise ValueError("fill in the form")
            return None
        if field == "value":
            return value_of(self._kind_name, line.text(), self.unit)
        return cell_values.time(line.text(), self.unit)

    def _named_loads(self) -> Sequence[str | None]:
        """The IDs that are typed, or None alone for a blank. One ID may hold spaces or commas."""
        text = self.loads.text().strip()
        if self._kind_name == _ADD_LOAD or text in self.network.loads:
            return [text or None]
        if names := text.replace(",", " ").split():
            return names
        return [None]

    def describe(self) -> str:
        changes = self.amendments()
        return self._describe_sweep(changes) if self.sweeping else self._describe_changes(changes)

    def _describe_changes(self, changes: list[Amendment]) -> str:
        amended(self.network, changes)  # raises if they do not fit the data
        words = changes_in_words(changes[:_MOST_DESCRIBED], self.network).text()
        return f"{words} …" if len(changes) > _MOST_DESCRIBED else f"{words}."

    def _describe_sweep(self, steps: list[Amendment]) -> str:
        for step in steps:
            amended(self.network, [step])  # raises if it does not fit the data
        first = changes_in_words([steps[0]], self.network).text()
        last = changes_in_words([steps[-1]], self.network).text()
        return f'{counted(len(steps), "scenario")}, from "{first}" to "{last}".'


class SweepDialog(ChangeDialog):
    """The form for a range of values. It also asks what they are tried on: the data, or a scenario."""

    def __init__(self, parent: QWidget, network: Network, style: TimeStyle, scenarios: Sequence[Scenario]) -> None:
        """The `scenarios` must all fit the data."""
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
    def base_scenario(self) -> Scenario | None:
        """What the values are tried on, or None for the data as it is."""
        return self._bases[self.base.currentIndex()]

    def _change_base(self) -> None:
        """A scenario may have other places and domiciles. What was chosen and typed stays where it can."""
        chosen = {box: box.currentData() for box in (self.item, self.origin, self.destination)}
        typed = self.value.text() if self.value.isModified() else None
        self.network = amended(self._data, self.base_scenario.amendments if self.base_scenario else ())
        self._lay_out()
        for box, key in chosen.items():
            select_key(box, key)
        self._show_current_value()
        if typed is not None:
            self.value.setText(typed)
            self.value.setModified(True)


def _kinds_box(sweeping: bool) -> QComboBox:
    """Only a kind that needs a value can be swept."""
    box = QComboBox()
    for name, kind in KINDS.items():
        if not sweeping or "value" in kind.fields:
            box.addItem(f"{kind.group}: {kind.title[0].lower()}{kind.title[1:]}", name)
    box.setMaxVisibleItems(_KINDS_IN_VIEW)
    return box


def _offer(box: QComboBox, choices: Mapping[str, str], blank: str = "") -> None:
    """Replaces the options of the box. `blank` is the text of a first option that has no key, if one is wanted."""
    box.blockSignals(True)
    box.clear()
    if blank:
        box.addItem(blank, None)
    for key, text in choices.items():
        box.addItem(text, key)
    box.blockSignals(False)


def _written_time(seconds: float) -> str:
    """Such as 1:30 or -0:05, with seconds only if it has some."""
    hours, rest = divmod(abs(round(seconds)), HOUR)
    minutes, odd_seconds = divmod(rest, MINUTE)
    sign = "-" if seconds < 0 else ""
    text = f"{sign}{hours}:{minutes:02d}"
    return f"{text}:{odd_seconds:02d}" if odd_seconds else text

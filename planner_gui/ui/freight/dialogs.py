"""The questions of the freight workspaces."""

from collections.abc import Container, Mapping
from dataclasses import replace

from PySide6.QtWidgets import QComboBox, QLineEdit, QSpinBox, QWidget

from planner_gui.freight.consolidation import hand_over, scenarios
from planner_gui.freight.consolidation.changes import CHANGES, FreightChange
from planner_gui.freight.workbook import FreightWorkbook, with_rows
from planner_gui.model.problems import InputError
from planner_gui.model.wording import counted
from planner_gui.ui.common.forms import FormDialog
from planner_gui.ui.preferences import Preferences

_MOST_SECONDS = 36_000
_MOST_MISSING = 3  # cells that the dialog names
_HUB_CHANGES = ("closeHub", "openHub")  # the kinds of change that take no value, and are for one hub


def _choice(entries: Mapping[str, object]) -> QComboBox:
    box = QComboBox()
    for text, data in entries.items():
        box.addItem(text, data)
    return box


def _free_name(prefix: str, number: int, taken: Container[str]) -> str:
    """With this number, or the next that is free."""
    while f"{prefix}{number}" in taken:
        number += 1
    return f"{prefix}{number}"


def _typed(field: QLineEdit) -> str | None:
    return field.text().strip() or None


class TimeDialog(FormDialog):
    """Asks for how long a freight planner may run. The answer is remembered for each planner."""

    def __init__(self, parent: QWidget, preferences: Preferences, book: FreightWorkbook, scenario: str | None) -> None:
        super().__init__(parent, f"Plan {scenario or book.spec.title.lower()}", "Plan")
        self.preferences = preferences
        self.key = f"seconds {book.spec.name}"
        self.seconds = QSpinBox(suffix=" seconds", minimum=1, maximum=_MOST_SECONDS)
        self.seconds.setValue(preferences.get(self.key, book.spec.seconds))
        self.add_rows({"&Time": self.seconds})
        note = "Stop at any time to keep the best so far."
        if book.has_plan and not scenario:
            note = f"If the new plan is better, it takes this one's place, and can be undone. {note}"
        self.note.setText(note)

    def chosen(self) -> int:
        self.preferences.put(self.key, self.seconds.value())
        return self.seconds.value()


class MoveDialog(FormDialog):
    """Asks which truck of a milk-run plan is to carry a shipment."""

    def __init__(self, parent: QWidget, book: FreightWorkbook, shipment: str) -> None:
        super().__init__(parent, f"Move shipment {shipment}", "Move")
        trucks = {f"Truck {name}, {model.id}": name for name, model in book.case.trucks.items()}
        new = _free_name("", len(trucks) + 1, book.case.trucks)
        self.truck = _choice({"Wherever it costs least": None, **trucks, "A further truck": new})
        self.add_rows({"&To": self.truck})
        self.note.setText("That truck gets new times and a new floor plan. The others keep theirs.")


class RushDialog(FormDialog):
    """Asks for a further shipment, to be fitted into a finished milk-run plan."""

    def __init__(self, parent: QWidget, book: FreightWorkbook) -> None:
        super().__init__(parent, "Add a rush shipment", "Add")
        self.book = book
        case = book.case
        sites = {f"{case.network.place_name(place)} ({place})": place for place in case.sites}
        kinds = dict.fromkeys(shipment.bin.id for shipment in case.shipments.values() if shipment.bin)
        self.name = QLineEdit(_free_name("Rush ", 1, case.shipments))
        self.origin = _choice(sites)
        self.destination = _choice(sites)
        example = next(iter(case.shipments.values()), None)
        if example:
            self.origin.setCurrentIndex(self.origin.findData(example.origin))
            self.destination.setCurrentIndex(self.destination.findData(example.destination))
        else:
            self.origin.setCurrentIndex(-1)
        self.bin = _choice({kind: kind for kind in kinds} | {"None: a plain quantity": None})
        self.amount = QLineEdit("1")
        any_time = "Any time. Type one, such as 14:30"
        self.ready = QLineEdit(placeholderText=any_time)
        self.due = QLineEdit(placeholderText=any_time)
        self.add_rows({"&Shipment": self.name, "&From": self.origin, "&To": self.destination, "&Bin": self.bin})
        self.add_rows({"&How many": self.amount, "&Ready": self.ready, "&Due": self.due})
        for field in (self.name, self.amount, self.ready, self.due):
            field.textChanged.connect(self.review)
        for box in (self.origin, self.destination, self.bin):
            box.currentIndexChanged.connect(self.review)
        self.review()

    def cells(self) -> dict[str, object]:
        """The new row of Shipments, by column."""
        bin_id = self.bin.currentData()
        amount_column = "bins" if bin_id else "quantity"
        return {
            "shipID": _typed(self.name),
            amount_column: _typed(self.amount),
            "pickFrom": _typed(self.ready),
            "dropTo": _typed(self.due),
            "ptA": self.origin.currentData(),
            "ptB": self.destination.currentData(),
            "binID": bin_id,
        }

    def describe(self) -> str:
        no_plan = {sheet.name: None for sheet in self.book.spec.plan}  # only the row is to be checked
        try:
            shipments = with_rows(self.book.sources["Shipments"], [self.cells()])
            self.book.changed({**no_plan, "Shipments": shipments})
        except InputError as error:
            raise ValueError(error.problems[0].cause) from None
        return "It goes where it adds least to the cost. Only that truck's day changes."


class ScenarioDialog(FormDialog):
    """Adds one change, to a new scenario or to one that is there."""

    def __init__(self, parent: QWidget, book: FreightWorkbook, name: str | None) -> None:
        super().__init__(parent, "What if…", "Add")
        self.book = book.changed({"Movements": None})  # without its plan, a change is quicker to try
        self.known = scenarios.scenarios_of(book)
        self.kind = _choice({text: kind for kind, text in CHANGES.items()})
        self.item = QComboBox()
        self.value = QLineEdit()
        self.name = QLineEdit(name or "", placeholderText="A new scenario, named after its change")
        self.add_rows({"&Change": self.kind, "&Where": self.item, "&Value": self.value, "&Scenario": self.name})
        self.kind.currentIndexChanged.connect(self._offer)
        for signal in (self.item.currentIndexChanged, self.value.textChanged, self.name.textChanged):
            signal.connect(self.review)
        self._offer()

    def _offer(self) -> None:
        """Fits the other fields to the kind of change."""
        kind = self.kind.currentData()
        self.item.blockSignals(True)
        self.item.clear()
        for text, item in self._items(kind).items():
            self.item.addItem(text, item)
        self.item.blockSignals(False)
        self.form.setRowVisible(self.value, kind not in _HUB_CHANGES)
        if kind in _HUB_CHANGES:
            self.value.setText("")
        else:
            self.value.setText("1" if kind == "moreWait" else "+10%")
        self.review()

    def _items(self, kind: str) -> dict[str, str | None]:
        """Where a change of this kind can apply, by the text that says so."""
        case = self.book.case
        hubs = {name: name for name in case.hubs}
        if kind in _HUB_CHANGES:
            return hubs
        if kind == "truckKg":
            return {"Everywhere": None}
        if kind == "moreWait":
            return {"Everywhere": None, "At the factories": "factories", **hubs}
        if kind in ("truckRate", "ltlRate"):
            lanes = case.rates if kind == "truckRate" else case.tariffs
            by_lane = {f"{origin} to {destination}": f"{origin},{destination}" for origin, destination in lanes}
            return {"Everywhere": None, **by_lane}
        return {"Everywhere": None, **hubs}

    def chosen(self) -> tuple[str, list[FreightChange]]:
        """The scenario's name, and all its changes with the new one last."""
        change = FreightChange(self.kind.currentData(), self.item.currentData(), _typed(self.value))
        name = self.name.text().strip() or str(change)
        return name, [*self.known.get(name, ()), change]

    def describe(self) -> str:
        name, changes = self.chosen()
        no_shipments = self.book.changed({"Shipments": replace(self.book.sources["Shipments"], rows={})})
        scenarios.changed(no_shipments, changes[-1:])  # refuses a change that does not fit
        return f'"{name}" will have {counted(len(changes), "change")}. The data stays as it is.'


class DayDialog(FormDialog):
    """Asks which day of a consolidation plan is to be exported as loads."""

    def __init__(self, parent: QWidget, book: FreightWorkbook) -> None:
        super().__init__(parent, "Hand a day's trucks to the driver planner", "Export…")
        self.book = book
        settings = book.verdict.network.settings
        self.day = _choice({settings.day_name(day - 1): day for day in hand_over.truck_days(book)})
        self.add_rows({"&Trucks that leave on": self.day})
        self.day.currentIndexChanged.connect(self.review)
        self.review()

    def describe(self) -> str:
        sheet, missing = hand_over.requirements(self.book, self.day.currentData() or 0)
        sentences = [f"{counted(len(sheet.rows), 'truck')}, as rows of Requirements."]
        if missing:
            sentences += ["Some cells stay blank.", *missing[:_MOST_MISSING]]
        if len(missing) > _MOST_MISSING:
            sentences.append(f"The file lists {len(missing) - _MOST_MISSING:,} more.")
        return " ".join(sentences)

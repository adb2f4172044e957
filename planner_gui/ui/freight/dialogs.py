"""The questions of the freight workspaces."""

from collections.abc import Mapping
from dataclasses import replace

from PySide6.QtWidgets import QComboBox, QLineEdit, QSpinBox, QWidget

from planner_gui.freight.consolidation import hand_over, scenarios
from planner_gui.freight.consolidation.scenarios import CHANGES, Change
from planner_gui.freight.workbook import FreightWorkbook, with_rows
from planner_gui.model.problems import InputError
from planner_gui.model.wording import counted
from planner_gui.ui.common.forms import FormDialog
from planner_gui.ui.preferences import Preferences


def _choice(entries: Mapping[str, object]) -> QComboBox:
    box = QComboBox()
    for text, data in entries.items():
        box.addItem(text, data)
    return box


class TimeDialog(FormDialog):
    def __init__(self, parent: QWidget, preferences: Preferences, book: FreightWorkbook, scenario: str | None) -> None:
        super().__init__(parent, f"Plan {scenario or book.trade.title.lower()}", "Plan")
        self.preferences = preferences
        self.key = f"seconds {book.trade.name}"
        self.seconds = QSpinBox(suffix=" seconds", minimum=1, maximum=36_000)
        self.seconds.setValue(preferences.get(self.key, book.trade.seconds))
        self.add_rows({"&Time": self.seconds})
        replaces = "If the new plan is better, it takes this one's place, and can be undone. " * (
            book.has_plan and not scenario
        )
        self.note.setText(replaces + "Stop at any time to keep the best so far.")

    def chosen(self) -> int:
        self.preferences.put(self.key, self.seconds.value())
        return self.seconds.value()


class MoveDialog(FormDialog):
    def __init__(self, parent: QWidget, book: FreightWorkbook, shipment: str) -> None:
        super().__init__(parent, f"Move shipment {shipment}", "Move")
        trucks = {f"Truck {name}, {model.id}": name for name, model in book.case.trucks.items()}
        new = next(str(n) for n in range(len(trucks) + 1, 2 * len(trucks) + 2) if str(n) not in book.case.trucks)
        self.truck = _choice({"Wherever it costs least": None, **trucks, "A further truck": new})
        self.add_rows({"&To": self.truck})
        self.note.setText("That truck gets new times and a new floor plan. The others keep theirs.")


class RushDialog(FormDialog):
    def __init__(self, parent: QWidget, book: FreightWorkbook) -> None:
        super().__init__(parent, "Add a rush shipment", "Add")
        self.book = book
        case = book.case
        sites = {f"{case.network.place_name(place)} ({place})": place for place in case.sites}
        kinds = dict.fromkeys(shipment.bin.id for shipment in case.shipments.values() if shipment.bin)
        self.name = QLineEdit(
            next(name for n in range(1, len(case.shipments) + 2) if (name := f"Rush {n}") not in case.shipments)
        )
        self.origin = _choice(sites)
        self.destination = _choice(sites)
        for box, end in zip(
            (self.origin, self.destination), next(iter(case.shipments.values()), "  ")[1:3], strict=False
        ):
            box.setCurrentIndex(box.findData(end))
        self.bin = _choice({kind: kind for kind in kinds} | {"None: a plain quantity": None})
        self.amount = QLineEdit("1")
        self.ready, self.due = (QLineEdit(placeholderText="Any time. Type one, such as 14:30") for _ in range(2))
        self.add_rows({"&Shipment": self.name, "&From": self.origin, "&To": self.destination, "&Bin": self.bin})
        self.add_rows({"&How many": self.amount, "&Ready": self.ready, "&Due": self.due})
        for field in (self.name, self.amount, self.ready, self.due):
            field.textChanged.connect(self.review)
        for box in (self.origin, self.destination, self.bin):
            box.currentIndexChanged.connect(self.review)
        self.review()

    def cells(self) -> dict[str, object]:
        ends = {"ptA": self.origin.currentData(), "ptB": self.destination.currentData()}
        kind = self.bin.currentData()
        texts = {
            "shipID": self.name,
            "bins" if kind else "quantity": self.amount,
            "pickFrom": self.ready,
            "dropTo": self.due,
        }
        return {name: field.text().strip() or None for name, field in texts.items()} | ends | {"binID": kind}

    def describe(self) -> str:
        data = {sheet.name: None for sheet in self.book.trade.plan}
        try:
            self.book.changed({**data, "Shipments": with_rows(self.book.sources["Shipments"], [self.cells()])})
        except InputError as error:
            raise ValueError(error.problems[0].cause) from None
        return "It goes where it adds least to the cost. Only that truck's day changes."


class ScenarioDialog(FormDialog):
    """Adds one change, to a new scenario or to one that is there."""

    def __init__(self, parent: QWidget, book: FreightWorkbook, name: str | None) -> None:
        super().__init__(parent, "What if…", "Add")
        self.book = book.changed({"Movements": None})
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
        kind = self.kind.currentData()
        case = self.book.case
        lanes = {"truckRate": case.rates, "ltlRate": case.tariffs}.get(kind)
        items = {name: name for name in case.hubs} if lanes is None else {f"{a} to {b}": f"{a},{b}" for a, b in lanes}
        first = (
            {}
            if kind.endswith("Hub")
            else {"Everywhere": None} | ({"At the factories": "factories"} if kind == "moreWait" else {})
        )
        self.item.blockSignals(True)
        self.item.clear()
        for text, data in (first | (items if kind != "truckKg" else {})).items():
            self.item.addItem(text, data)
        self.item.blockSignals(False)
        self.form.setRowVisible(self.value, not kind.endswith("Hub"))
        self.value.setText("" if kind.endswith("Hub") else "1" if kind == "moreWait" else "+10%")
        self.review()

    def chosen(self) -> tuple[str, list[Change]]:
        change = Change(self.kind.currentData(), self.item.currentData(), self.value.text().strip() or None)
        name = self.name.text().strip() or str(change)
        return name, [*self.known.get(name, ()), change]

    def describe(self) -> str:
        name, changes = self.chosen()
        scenarios.changed(
            self.book.changed({"Shipments": replace(self.book.sources["Shipments"], rows={})}), changes[-1:]
        )
        return f'"{name}" will have {counted(len(changes), "change")}. The data stays as it is.'


class DayDialog(FormDialog):
    def __init__(self, parent: QWidget, book: FreightWorkbook) -> None:
        super().__init__(parent, "Hand a day's trucks to the driver planner", "Export…")
        self.book = book
        names = book.verdict.network.settings.day_name
        self.day = _choice({names(day - 1): day for day in hand_over.truck_days(book)})
        self.add_rows({"&Trucks that leave on": self.day})
        self.day.currentIndexChanged.connect(self.review)
        self.review()

    def describe(self) -> str:
        page, missing = hand_over.requirements(self.book, self.day.currentData() or 0)
        more = f" The file lists {len(missing) - 3:,} more." * (len(missing) > 3)
        lacking = f" Some cells stay blank. {' '.join(missing[:3])}{more}" * bool(missing)
        return f"{counted(len(page.rows), 'truck')}, as rows of Requirements.{lacking}"

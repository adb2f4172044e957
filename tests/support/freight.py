"""Small freight workbooks, written as text: a line to a row, with | between the cells."""

from importlib import import_module

from planner_gui.files.new_workbook import OutputSheet, save_sheets
from planner_gui.freight.workbook import book_of, source_of
from planner_gui.solver.options import Options


def page(name, text):
    def cell(text):
        try:
            return float(text)
        except ValueError:
            return text.strip() or None

    header, *rows = [line.split("|") for line in text.strip().splitlines()]
    return OutputSheet(name.replace("_", " "), [title.strip() for title in header], [[*map(cell, row)] for row in rows])


def book(spec, sheets, **others):
    pages = [page(name, text) for name, text in (sheets | others).items() if text]
    return book_of(spec, {each.name: source_of(each) for each in pages})


def rules(book):
    return sorted(finding.rule for finding in book.verdict.findings)


def planned(book, iterations=3000, seed=0):
    options = Options(iterations=iterations, seed=seed)
    return book.planned(import_module(book.spec.planner).run(book.case, options, lambda _: None, lambda: False))


def altered(sheets, name, old, new):
    assert old in sheets[name]
    return sheets | {name: sheets[name].replace(old, new, 1)}


CONSOLIDATION_PLAN = {
    "Shipments": "shipID|kg|readyDay|dueDay|factory|customer|zone\na|600|1|6|F|C|Z\nb|400|2||F|C|Z\nc|100|3||G|C|Z",
    "Truck_rates": "from|to|perTruck|days|km\nF|O|100|1|100\nO|H|300|1|500\nF|Z|900|1",
    "LTL_rates": "from|zone|kg|price|days\nH|Z|0|10|1\nH|Z|1000|110\nG|Z|100|50",
    "Hubs": "hubID|kind|handlingPerKg|maxWait|closed\nO|consolidation|0.01|1|N\nH|hub",
    "Settings": "setting|value\ntruckKg|1000\nfactoryWait|1",
    "Movements": "mode|from|to|day|shipments\nFTL|F|O|2|a b\nFTL|O|H|4|a, b\nLTL|H|C||a b\nLTL|G|C|3|c",
}
CONSOLIDATION_DATA = CONSOLIDATION_PLAN | {"Movements": None}

MILK_RUN_PLAN = {
    "Shipments": "shipID|ptA|ptB|binID|bins|pickFrom|pickTo|dropTo|loadTime\n"
    "a|S|W|B|4|7:00|7:00||0:10\nb|T|W|B|2|||9:40",
    "Bins": "binID|length|width|height|kg|maxStack|mayTurn\nB|2|1|1|100|2|N",
    "Trucks": "modelID|locID|count|payload|length|width|height|perMile|perTruck|workFrom|workTo|loadFrom\n"
    "M|Y|1|600|4|2|2|2|50|6:00|10:40|sides",
    "Sites": "locID|x|y|handlingTime|city|maxLength|maxVisits|mustBe|maxDocks|openTo\n"
    "Y|0|0\nS|60|0|0:30|A|4|1|first|1|7:40\nT|60|60||A\nW|0|60|||||last",
    "Settings": "setting|value\nspeed|60\nmixCities|N",
    "Stops": "truckID|modelID|action|shipID|start\n1|M|load|a|7:00\n||load|b\n||unload|a\n||unload|b",
    "Stowage": "truckID|shipID|bins|fromCab|fromLeft|turned\n1|a|2|0|0\n|a|2|2|0\n|b|2|0|1|N",
}
MILK_RUN_DATA = MILK_RUN_PLAN | {"Stops": None, "Stowage": None}

SHUTTLE_PLAN = {
    "Demand": "ptA|ptB|productID|cases\nP|D|cola|100\nD|P|empties|200",
    "Products": "productID|casesPerM3\ncola|10\nempties|20",
    "Vehicles": "vehID|locID|volume|loadTime|unloadTime|workFrom|workTo|noSites\n"
    "1|P|10|0:30|0:30|6:00|10:00|\n2|D|10|0:30|0:30",
    "Sites": "locID|openFrom|openTo|maxDocks\nP|6:00|10:00|1\nD|7:30|8:30|1",
    "Arcs": "ptA|ptB|miles|travelTime|singleCost|doubleCost\nP|D|50|1:00|70|100\nD|P|50|1:00|60|90",
    "Trips": "tripID|vehID|hookedID|ptA|ptB|loadStart|depart\n1|1||P|D|6:00|6:30\n2|1||D|P",
    "Manifest": "tripID|productID|cases\n1|cola|100\n2|empties|200",
}
SHUTTLE_DATA = SHUTTLE_PLAN | {"Trips": None, "Manifest": None}

CASES = {"consolidate": CONSOLIDATION_DATA, "shuttle": SHUTTLE_DATA, "milkrun": MILK_RUN_DATA}


def saved(folder, name, **others):
    save_sheets(
        path := folder / "data.xlsx", [page(title, text) for title, text in (CASES[name] | others).items() if text]
    )
    return path

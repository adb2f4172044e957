"""Small freight workbooks, written as text: a line to a row, with | between the cells."""

from importlib import import_module

from planner_gui.files.saving import Page
from planner_gui.freight.book import book_of, source_of
from planner_gui.planning.options import Options


def page(name, text):
    def cell(text):
        try:
            return float(text)
        except ValueError:
            return text.strip() or None

    header, *rows = [line.split("|") for line in text.strip().splitlines()]
    return Page(name.replace("_", " "), [title.strip() for title in header], [[*map(cell, row)] for row in rows])


def book(trade, sheets, **others):
    pages = [page(name, text) for name, text in (sheets | others).items() if text]
    return book_of(trade, {each.name: source_of(each) for each in pages})


def rules(book):
    return sorted(finding.rule for finding in book.verdict.findings)


def planned(book, iterations=3000, seed=0):
    options = Options(iterations=iterations, seed=seed)
    return book.planned(import_module(book.trade.planner).run(book.case, options, lambda _: None, lambda: False))


def altered(sheets, name, old, new):
    assert old in sheets[name]
    return sheets | {name: sheets[name].replace(old, new, 1)}

"""Writes the same sheets in each format, by means that share nothing with the readers."""

import csv
import datetime as dt
import struct
import zipfile
from xml.sax.saxutils import escape

import openpyxl
import xlwt

from tests.support.nights import workbook

ERROR = "#DIV/0!"


def sheets_of(path):
    return {sheet.title: [list(row) for row in sheet.values] for sheet in openpyxl.load_workbook(path)}


def xlsx(path, sheets):
    return workbook(path, **sheets)


def xls(path, sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                if cell == ERROR:
                    sheet.row(r).set_cell_error(c, cell)
                elif cell is not None:
                    sheet.write(r, c, cell, *[xlwt.easyxf(num_format_str="h:mm")] * isinstance(cell, dt.time))
    book.save(path)
    return path


def ods(path, sheets):
    def cell(value):
        if value == ERROR:
            return f'<table:table-cell table:formula="of:=1/0"><text:p>{value}</text:p></table:table-cell>'
        if isinstance(value, dt.time):
            return f'<table:table-cell office:value-type="time" office:time-value="{value:PT%HH%MM%SS}"/>'
        if isinstance(value, int | float):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        return f"<table:table-cell><text:p>{escape(value or '')}</text:p></table:table-cell>"

    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    padding = '<table:table-row table:number-rows-repeated="1048000"><table:table-cell/></table:table-row>'
    tables = (
        f'<table:table table:name="{name}">'
        + "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
        + f"{padding}</table:table>"
        for name, rows in sheets.items()
    )
    with zipfile.ZipFile(path, "w") as package:
        package.writestr("META-INF/manifest.xml", "<manifest>opendocument.spreadsheet</manifest>")
        package.writestr(
            "content.xml", f"<office:document-content {spaces}>{''.join(tables)}</office:document-content>"
        )
    return path


def xlsb(path, sheets):
    def seven_bits(number):
        return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + seven_bits(number >> 7)

    def record(kind, body):
        return seven_bits(kind) + seven_bits(len(body)) + body

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    def cell(column, value):
        head = struct.pack("<II", column, isinstance(value, dt.time))
        if isinstance(value, str):
            return record(3, head + b"\7") if value == ERROR else record(6, head + text(value))
        number = (value.hour * 60 + value.minute) / 1440 if isinstance(value, dt.time) else value
        return record(5, head + struct.pack("<d", number))

    with zipfile.ZipFile(path, "w") as package:
        package.writestr("xl/workbook.bin", b"".join(record(156, bytes(8) + text(n) + text(n)) for n in sheets))
        package.writestr("xl/styles.bin", record(617, b"") + record(47, bytes(4)) + record(47, b"\0\0\x14\0"))
        links = "".join(f'<Relationship Id="{n}" Type="x/worksheet" Target="{n}.bin"/>' for n in sheets)
        package.writestr("xl/_rels/workbook.bin.rels", f"<Relationships>{links}</Relationships>")
        for name, rows in sheets.items():
            records = (
                record(0, struct.pack("<I", r)) + b"".join(cell(c, v) for c, v in enumerate(row) if v is not None)
                for r, row in enumerate(rows)
            )
            package.writestr(f"xl/{name}.bin", b"".join(records))
    return path


def folder(path, sheets, encoding="utf-8", separator=","):
    path.mkdir()
    for name, rows in sheets.items():
        with (path / f"night - {name}.csv").open("w", encoding=encoding, newline="") as stream:
            if separator == ";":
                rows = [[str(c).replace(".", ",") if isinstance(c, float) else c for c in row] for row in rows]
            csv.writer(stream, delimiter=separator).writerows(rows)
    return path

"""A sheet's rows in each format that a spreadsheet saves, with some cells merged and hidden."""

import csv
import datetime
import io
import re
from random import Random
from xml.sax.saxutils import escape

import xlwt

from tests.formats import long_files
from tests.formats.files import book_of

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f]")


def as_text(text: str, chance: Random) -> bytes:
    content = io.StringIO()
    csv.writer(content, delimiter=chance.choice(",,;\t|")).writerows(csv.reader(io.StringIO(text)))
    return content.getvalue().encode(chance.choice(["utf-8", "utf-8", "utf-8-sig", "utf-16", "cp932"]), "replace")


def as_xlsx(text: str, chance: Random) -> bytes:
    book, content = book_of(Monday=_typed(text)), io.BytesIO()
    sheet, column = book["Monday"], chance.choice("ABCDEFGHIJKLMZ")
    sheet.column_dimensions[column].hidden = sheet.row_dimensions[chance.randint(1, 9)].hidden = True
    sheet[f"{column}2"].number_format = chance.choice(["General", "000", '0" t"', "h:mm", "[h]:mm", "yyyy-mm-dd"])
    sheet.merged_cells.add(f"{column}{chance.randint(1, 9)}:{column}{chance.choice([9, 1_048_576])}")
    book.iso_dates = chance.random() < 0.3
    book.save(content)
    return content.getvalue()


def as_xls(text: str, chance: Random) -> bytes:
    book, content, clock = xlwt.Workbook(), io.BytesIO(), xlwt.easyxf(num_format_str="h:mm")
    sheet = book.add_sheet("Monday")
    for number, row in enumerate(_typed(text)):
        for position, value in enumerate(row):
            sheet.write(number, position, value, *[clock] * isinstance(value, datetime.time))
    sheet.col(chance.randrange(20)).hidden = True
    sheet.merged_ranges.append((chance.randrange(9), 65_535, position := chance.randrange(20), position))
    book.save(content)
    return content.getvalue()


def as_ods(text: str, chance: Random) -> bytes:
    def cell(value: object) -> str:
        runs = f'table:number-{chance.choice(["columns-repeated", "rows-spanned"])}="{1 + (chance.random() < 0.02)}"'
        if isinstance(value, datetime.time):
            return f'<table:table-cell office:value-type="time" office:time-value="PT{value:%HH%MM%SS}" {runs}/>'
        return long_files.ods_cell(escape(value) if isinstance(value, str) else value, runs)

    content = io.BytesIO()
    rows = (long_files.ods_row(*map(cell, row), attributes='table:number-rows-repeated="1"') for row in _typed(text))
    long_files.ods_with(content, rows)
    return content.getvalue()


def _typed(text: str) -> list[list[object]]:
    """As a spreadsheet takes what is typed into it."""

    def value(cell: str) -> object:
        if re.fullmatch(r"-?(0|[1-9]\d*)(\.\d+)?(e-?\d\d?)?", cell, re.A) and len(cell) < 30:
            return float(cell)
        if clock := re.fullmatch(r"([01]?\d):([0-5]\d)", cell, re.A):
            return datetime.time(int(clock[1]), int(clock[2]))
        return _NOT_IN_XML.sub("", cell)

    return [list(map(value, row)) for row in csv.reader(io.StringIO(text))]

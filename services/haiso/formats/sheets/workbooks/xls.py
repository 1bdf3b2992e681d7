"""The old binary XLS, through xlrd."""

import datetime
import io

import xlrd
from xlrd.book import Book
from xlrd.sheet import Sheet

from haiso.formats.sheets.grid import Cell, Grid
from haiso.formats.sheets.workbooks.cells import EPOCH, REGIONAL_FORMATS, number_cell, time_cell
from haiso.formats.sheets.workbooks.filling import Filling
from haiso.sizes import Limit

_EPOCHS = (EPOCH, datetime.datetime(1904, 1, 1))


def read_xls(data: bytes, limit: Limit) -> list[Grid]:
    """The visible worksheets."""
    book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    return [_grid(book, sheet, Filling(sheet.name, limit)) for sheet in book.sheets() if not sheet.visibility]


def _grid(book: Book, sheet: Sheet, filling: Filling) -> Grid:
    for row in range(sheet.nrows):
        cells, struck = {}, False
        for position in (position for position, value in enumerate(sheet.row_values(row)) if value != ""):
            style = book.xf_list[sheet.cell_xf_index(row, position)]
            stated = getattr(book.format_map.get(style.format_key), "format_str", None)
            number_format = stated or REGIONAL_FORMATS.get(style.format_key, "")
            cells[position] = _cell(sheet.cell(row, position), number_format, _EPOCHS[book.datemode])
            struck |= bool(book.font_list[style.font_index].struck_out)
        hidden = row in sheet.rowinfo_map and bool(sheet.rowinfo_map[row].hidden)
        filling.add(row + 1, cells, hidden=hidden, struck=struck)
    for first, last, position, _ in sheet.merged_cells:
        filling.merge(range(first + 1, last + 1), position)
    filling.grid.hidden_columns += (range(at, at + 1) for at, column in sheet.colinfo_map.items() if column.hidden)
    return filling.finished()


def _cell(cell: xlrd.sheet.Cell, number_format: str, epoch: datetime.datetime) -> Cell:
    if isinstance(cell.value, str):
        return Cell(cell.value.encode(errors="replace").decode().strip())
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return Cell(xlrd.error_text_from_code.get(int(cell.value), "#VALUE!"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return Cell(str(bool(cell.value)))
    if cell.ctype == xlrd.XL_CELL_DATE:
        return time_cell(cell.value, epoch, number_format)
    return number_cell(cell.value, number_format)

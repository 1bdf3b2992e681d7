"""The old binary XLS, through xlrd, which shows errors, formats and hidden rows where calamine does not."""

import datetime
import io

import xlrd
from xlrd.book import Book
from xlrd.sheet import Sheet

from haiso.formats.sheets.grid import Cell, Grid
from haiso.formats.sheets.workbooks.cells import number_cell, rows_of, time_cell

_EPOCHS = (datetime.datetime(1899, 12, 30), datetime.datetime(1904, 1, 1))
_EMPTY = (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK)


def read_xls(data: bytes, most_rows: int) -> list[Grid]:
    """The visible worksheets. The format itself ends at 65,536 rows."""
    book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    return [_grid(book, sheet, most_rows) for sheet in book.sheets() if not sheet.visibility]


def _grid(book: Book, sheet: Sheet, most_rows: int) -> Grid:
    filled = [row for row in range(sheet.nrows) if any(value != "" for value in sheet.row_values(row))]
    cells, struck = {}, set()
    for row in filled[:most_rows]:
        for column, cell in enumerate(sheet.row(row)):
            if cell.ctype not in _EMPTY:
                style = book.xf_list[sheet.cell_xf_index(row, column)]
                number_format = getattr(book.format_map.get(style.format_key), "format_str", None) or ""
                cells[row + 1, column + 1] = _cell(cell, number_format, _EPOCHS[book.datemode])
                if book.font_list[style.font_index].struck_out:
                    struck.add(row + 1)
    merged = (((first + 1, column + 1), last) for first, last, column, _ in sheet.merged_cells)
    return Grid(
        "",
        rows_of(cells, merged),
        title=sheet.name,
        hidden_rows=frozenset(row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden),
        struck_rows=frozenset(struck),
        is_cut=len(filled) > most_rows,
    )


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

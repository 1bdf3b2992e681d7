"""An XLSX workbook as grids."""

import datetime
import io
import re
import warnings
import zipfile
from typing import Any

import openpyxl
from openpyxl.utils.datetime import to_excel
from openpyxl.workbook import Workbook
from openpyxl.worksheet.worksheet import Worksheet

from haiso.formats.faults import refusal
from haiso.formats.sheets.grid import Cell, Grid
from haiso.formats.times import DAY

_MAX_UNPACKED_BYTES = 256 * 2**20
# A time past midnight is stored as a date in the first days of the workbook's calendar.
_LONGEST_TIME_DAYS = 31


def read_workbook(data: bytes, name: str) -> list[Grid]:
    """The visible worksheets, with the values that a spreadsheet shows."""
    written = _load(data, name, data_only=False)
    has_formulas = any(cell.data_type == "f" for sheet in written.worksheets for cell in _cells(sheet).values())
    computed = _load(data, name, data_only=True) if has_formulas else written
    sheets = [sheet for sheet in computed.worksheets if sheet.sheet_state == "visible"]
    return [
        _grid(sheet, written[sheet.title], name if len(sheets) == 1 else f'{name}, sheet "{sheet.title}"')
        for sheet in sheets
    ]


def _load(data: bytes, name: str, *, data_only: bool) -> Workbook:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            if sum(entry.file_size for entry in archive.infolist()) > _MAX_UNPACKED_BYTES:
                raise ValueError("it unpacks to over 256 MiB")
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            return openpyxl.load_workbook(io.BytesIO(data), data_only=data_only)
    except Exception as error:  # openpyxl lets each of its parsers' own errors through
        raise refusal(name, f"cannot be read as a workbook ({error}); save it as XLSX or CSV") from None


def _cells(sheet: Worksheet) -> dict[tuple[int, int], Any]:
    """Only the cells that exist: `iter_rows` would make all those up to a stray format in the far corner."""
    return sheet._cells


def _grid(sheet: Worksheet, written: Worksheet, name: str) -> Grid:
    formulas = _cells(written)
    cells = {place: _cell(cell, formulas.get(place), sheet.parent.epoch) for place, cell in _cells(sheet).items()}  # type: ignore[union-attr]
    cells = {place: cell for place, cell in cells.items() if cell.text}
    for merged in sheet.merged_cells.ranges:
        if top := cells.get((merged.min_row, merged.min_col)):
            for row in range(merged.min_row + 1, merged.max_row + 1):
                cells[row, merged.min_col] = top._replace(merged=True)
    rows: list[list[Cell]] = [[] for _ in range(max((row for row, _ in cells), default=0))]
    for (row, column), cell in sorted(cells.items()):
        rows[row - 1] += [*[Cell()] * (column - 1 - len(rows[row - 1])), cell]
    hidden = frozenset(number for number, row in sheet.row_dimensions.items() if row.hidden)
    return Grid(name, rows, title=sheet.title, hidden_rows=hidden)


def _cell(cell: Any, written: Any, epoch: datetime.datetime) -> Cell:
    value = cell.value
    if value is None:
        # A formula that no spreadsheet has computed is kept as typed, so that it is not taken for an empty cell.
        uncomputed = written is not None and written.data_type == "f" and cell.data_type == "n"
        return Cell(str(getattr(written.value, "text", written.value)) if uncomputed else "")
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Cell(_time_text(value, epoch))
    if isinstance(value, bool) or not isinstance(value, int | float):
        return Cell(str(value).replace("_x000D_", "").strip())
    if float(value).is_integer():
        width = len(cell.number_format) if re.fullmatch("0+", cell.number_format) else 0  # 7 shown as 007
        return Cell(f"{int(value):0{width}d}", float(value))
    return Cell(repr(value), value)


def _time_text(value: datetime.date | datetime.time | datetime.timedelta, epoch: datetime.datetime) -> str:
    days = to_excel(value, epoch)  # type: ignore[no-untyped-call]
    if isinstance(value, datetime.date) and days > _LONGEST_TIME_DAYS:
        return (epoch + datetime.timedelta(seconds=round(days * DAY))).isoformat(" ")
    minutes, seconds = divmod(round(abs(days) * DAY), 60)
    return f"{'-' if days < 0 else ''}{minutes // 60:02d}:{minutes % 60:02d}:{seconds:02d}"

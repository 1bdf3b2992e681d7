"""XLSX, Strict Open XML included, through openpyxl's parser of rows.

`load_workbook` would make an object for each cell of a merged column or a linked range, and its read-only mode tells
nothing of merged cells or hidden rows.
"""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from functools import cache
from typing import IO, Any
from xml.etree.ElementTree import Element

from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import is_date_format
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.utils.datetime import to_excel
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser
from openpyxl.worksheet.worksheet import Worksheet

from haiso.formats.sheets.grid import Cell, Grid
from haiso.formats.sheets.workbooks.cells import REGIONAL_FORMATS, number_cell, time_cell
from haiso.formats.sheets.workbooks.filling import MOST_COLUMNS, Filling
from haiso.sizes import Limit

_STRICT_NAMESPACE = re.compile(rb'"http://purl\.oclc\.org/ooxml/(\w+)/')
_ESCAPED = re.compile("_x(00[01][0-9A-F])_")  # a control character, which XML cannot hold
_TRUE = ("1", "true")


def read_xlsx(data: bytes, limit: Limit) -> list[Grid]:
    """The visible worksheets."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which are not read
        return list(_Book(data).grids(limit))


class _Package(zipfile.ZipFile):
    """The file as openpyxl is shown it: with the usual namespaces for the Strict ones."""

    def open(self, name: str | zipfile.ZipInfo, *arguments: Any, **options: Any) -> IO[bytes]:
        with super().open(name) as part:
            if _STRICT_NAMESPACE.search(part.read(4096)):
                part.seek(0)
                return io.BytesIO(_STRICT_NAMESPACE.sub(rb'"http://schemas.openxmlformats.org/\1/2006/', part.read()))
        return super().open(name)


class _Rows(WorkSheetParser):
    def parse_cell(self, element: Element) -> dict[str, Any]:
        """A formula that no spreadsheet has computed is kept as typed, so that it is not taken for an empty cell."""
        cell: dict[str, Any] = super().parse_cell(element)
        if cell["value"] is None and cell["data_type"] == "n" and (formula := element.find(FORMULA_TAG)) is not None:
            cell["value"] = f"={formula.text or ''}"
        return cell


class _Book(ExcelReader):
    def __init__(self, data: bytes) -> None:
        super().__init__(io.BytesIO(data), keep_links=False)
        self.archive = _Package(io.BytesIO(data))
        self.read_manifest()
        self.read_strings()
        self.read_workbook()
        apply_stylesheet(self.archive, self.wb)
        self._style = cache(self._style_of)

    def grids(self, limit: Limit) -> Iterator[Grid]:
        for sheet, part in self.parser.find_sheets():
            if sheet.state == "visible" and part.target in self.valid_files and "chartsheet" not in part.Type:
                with self.archive.open(part.target) as source:
                    yield self._grid(_Rows(source, self.shared_strings, data_only=True), Filling(sheet.name, limit))

    def _grid(self, rows: _Rows, filling: Filling) -> Grid:
        for number, parsed in rows.parse():
            filled = [each for each in parsed if each["value"] is not None and each["column"] <= MOST_COLUMNS]
            cells = {each["column"] - 1: self._cell(each["value"], each["style_id"]) for each in filled}
            hidden = rows.row_dimensions.pop(str(number), {}).get("hidden") in _TRUE
            struck = any(self._style(each["style_id"])[1] for each in filled if cells[each["column"] - 1].text)
            filling.add(filled[0]["row"] if filled else number, cells, hidden=hidden, struck=struck)
            if filling.grid.excess:
                break
        for merged in rows.merged_cells.mergeCell if rows.merged_cells else ():
            filling.merge(range(merged.min_row, merged.max_row + 1), merged.min_col - 1)
        columns = (each for each in rows.column_dimensions.values() if each.get("hidden") in _TRUE)
        filling.grid.hidden_columns += (range(int(each["min"]) - 1, int(each["max"])) for each in columns)
        return filling.finished()

    def _style_of(self, style_id: int) -> tuple[str, bool]:
        """Its number format, and whether it is struck through."""
        styled = ReadOnlyCell(Worksheet(self.wb), 1, 1, None, style_id=style_id or 0)
        return REGIONAL_FORMATS.get(styled.style_array.numFmtId) or styled.number_format, bool(styled.font.strike)

    def _cell(self, value: object, style_id: int) -> Cell:
        if isinstance(value, str | bool):
            return Cell(_ESCAPED.sub(lambda code: chr(int(code[1], 16)), str(value).replace("_x000D_", "")).strip())
        number_format = self._style(style_id)[0]
        if isinstance(value, int | float) and not is_date_format(number_format):
            return number_cell(value, number_format)
        if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
            value = to_excel(value, self.wb.epoch)  # type: ignore[no-untyped-call]
        return time_cell(float(value), self.wb.epoch, number_format)  # type: ignore[arg-type]

"""XLSX, Strict Open XML included, through openpyxl."""

import datetime
import io
import re
import warnings
import zipfile
from itertools import islice
from typing import IO, Any

from openpyxl.reader.excel import ExcelReader
from openpyxl.utils.datetime import to_excel
from openpyxl.worksheet.worksheet import Worksheet

from haiso.formats.sheets.grid import Cell, Grid
from haiso.formats.sheets.workbooks.cells import Place, number_cell, rows_of, time_cell
from haiso.formats.sheets.workbooks.parts import check_unpacked_size, pieces

_HEAD_ROWS = 100
_STRINGS = "xl/sharedStrings.xml"
_STRICT_NAMESPACE = re.compile(rb'"http://purl\.oclc\.org/ooxml/(\w+)/')
_ROOT = re.compile(rb"<(\w+:|)(?:worksheet|sst)\b")
_VALUE = re.compile(rb"[<:](?:v>[^<]|is>)")
_WHOLE_VALUE = re.compile(rb"[<:]v>(\d{1,9})<")


def read_xlsx(data: bytes, most_rows: int) -> list[Grid]:
    """The visible worksheets. Of one with more than `most_rows`, only the first rows are read."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which are not read
        written = _Reader(data, most_rows, data_only=False)
        has_formulas = any(cell.data_type == "f" for sheet in written.wb.worksheets for cell in _cells(sheet).values())
        computed = _Reader(data, most_rows, data_only=True) if has_formulas else written
        cut = written.cut_titles()
    sheets = [sheet for sheet in computed.wb.worksheets if sheet.sheet_state == "visible"]
    return [_grid(sheet, written.wb[sheet.title], computed.wb.epoch, is_cut=sheet.title in cut) for sheet in sheets]


class _Package(zipfile.ZipFile):
    """The file as openpyxl is shown it: with the usual namespaces for the Strict ones, and long sheets cut short."""

    def __init__(self, data: bytes, most_rows: int) -> None:
        super().__init__(io.BytesIO(data))
        self.cut_parts: dict[str, bytes] = {}
        self.kept_strings: list[int] = []
        sheets = [name for name in self.namelist() if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name)]
        self.cut_parts |= {name: head for name in sheets if (head := self._head_if_long(name, most_rows))}
        drop_strings = bool(self.cut_parts) and _STRINGS in self.namelist()
        not_read = {*self.cut_parts, _STRINGS} if drop_strings else self.cut_parts.keys()
        check_unpacked_size(entry for entry in self.infolist() if entry.filename not in not_read)
        if drop_strings:
            self.cut_parts[_STRINGS] = self._strings_in(sheets)

    def open(self, name: str | zipfile.ZipInfo, *arguments: Any, **options: Any) -> IO[bytes]:
        with super().open(name) as part:
            content = self.cut_parts.get(part.name) or part.read()
        return io.BytesIO(_STRICT_NAMESPACE.sub(rb'"http://schemas.openxmlformats.org/\1/2006/', content))

    def _prefix(self, name: str) -> bytes:
        with super().open(name) as part:
            root = _ROOT.search(part.read(4096))
        return root[1] if root else b""

    def _head_if_long(self, name: str, most_rows: int) -> bytes:
        prefix = self._prefix(name)
        end = b"</%brow>" % prefix
        with super().open(name) as part:
            rows = pieces(part, end)
            head = list(islice(rows, _HEAD_ROWS))
            if not any(islice((row for row in rows if _VALUE.search(row)), most_rows, None)):
                return b""
        return end.join([*head, b"</%bsheetData></%bworksheet>" % (prefix, prefix)])

    def _strings_in(self, sheets: list[str]) -> bytes:
        """The shared strings that these sheets may refer to. The first piece also opens the document."""
        wanted = {0, *(int(number) for name in sheets for number in _WHOLE_VALUE.findall(self.read(name)))}
        prefix = self._prefix(_STRINGS)
        end, empty = b"</%bsi>" % prefix, b"<%bsi/>" % prefix
        kept, index = [], 0
        with super().open(_STRINGS) as part:
            for piece in pieces(part, end):
                count = 1 + piece.count(empty)
                if index in wanted or count > 1:
                    kept.append(piece)
                    self.kept_strings += range(index, index + count)
                index += count
        return end.join([*kept, b"</%bsst>" % prefix]) if kept else b""


class _Reader(ExcelReader):
    def __init__(self, data: bytes, most_rows: int, *, data_only: bool) -> None:
        super().__init__(io.BytesIO(data), data_only=data_only, keep_links=False)
        self.archive = self._package = _Package(data, most_rows)
        self.read()

    def cut_titles(self) -> set[str]:
        return {sheet.name for sheet, part in self.parser.find_sheets() if part.target in self._package.cut_parts}

    def read_strings(self) -> None:
        super().read_strings()
        if self._package.kept_strings:
            self.shared_strings = dict(zip(self._package.kept_strings, self.shared_strings, strict=True))  # type: ignore[assignment]


def _cells(sheet: Worksheet) -> dict[Place, Any]:
    """Only the cells that exist: `iter_rows` would make all those up to a stray format in the far corner."""
    return sheet._cells


def _grid(sheet: Worksheet, written: Worksheet, epoch: datetime.datetime, *, is_cut: bool) -> Grid:
    formulas = _cells(written)
    cells = {place: _cell(cell, formulas.get(place), epoch) for place, cell in _cells(sheet).items()}
    merged = (((each.min_row, each.min_col), each.max_row) for each in sheet.merged_cells.ranges)
    struck = (place[0] for place, cell in _cells(sheet).items() if cells[place].text and cell.font.strike)
    return Grid(
        "",
        rows_of(cells, merged),
        title=sheet.title,
        hidden_rows=frozenset(number for number, row in sheet.row_dimensions.items() if row.hidden),
        struck_rows=frozenset(struck),
        is_cut=is_cut,
    )


def _cell(cell: Any, written: Any, epoch: datetime.datetime) -> Cell:
    value = cell.value
    if value is None:
        # A formula that no spreadsheet has computed is kept as typed, so that it is not taken for an empty cell.
        uncomputed = written is not None and written.data_type == "f" and cell.data_type == "n"
        return Cell(str(getattr(written.value, "text", written.value)) if uncomputed else "")
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        days = to_excel(value, epoch)  # type: ignore[no-untyped-call]
        return time_cell(days, epoch, cell.number_format)
    if isinstance(value, bool) or not isinstance(value, int | float):
        return Cell(str(value).replace("_x000D_", "").strip())
    return number_cell(value, cell.number_format)

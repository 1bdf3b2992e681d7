"""OpenDocument spreadsheets: values through calamine, and from the XML only the marks that calamine does not give."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from python_calamine import CalamineSheet, CalamineWorkbook, SheetVisibleEnum

from haiso.formats.sheets.grid import Cell, Grid
from haiso.formats.sheets.units import split_unit
from haiso.formats.sheets.vocabulary import is_unit
from haiso.formats.sheets.workbooks.cells import Place, number_cell, rows_of, time_cell
from haiso.formats.sheets.workbooks.parts import TooLongError, check_unpacked_size, pieces

_EPOCH = datetime.datetime(1899, 12, 30)
_ONE_DAY = datetime.timedelta(days=1)
_TABLE, _STYLE, _TEXT = (f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "style", "text"))
_LONG_TIME = re.compile(r"PT(\d{1,6})H(\d\d)M(\d\d(?:\.\d+)?)S")  # calamine leaves one past 24:00 as it is stored
_REPEATED_ROW = re.compile(rb'<table:table-row\b[^>]*?(?:number-rows-repeated="(\d{1,9})"[^>]*)?(?<!/)>')
_CELL = re.compile(rb"(<table:table-cell\b[^>]*)(?<!/)>(?=\s*<text:p\b[^>]*>([^<]*))")


def read_ods(archive: zipfile.ZipFile, most_rows: int) -> list[Grid]:
    """The visible sheets. All are in one part, so `most_rows` is for all together."""
    _check_length(archive, most_rows)
    check_unpacked_size(archive.infolist())
    content = archive.read("content.xml")
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as mended:
        for name in ("mimetype", "META-INF/manifest.xml"):
            mended.writestr(name, archive.read(name))
        mended.writestr("content.xml", _CELL.sub(_as_shown, content))
    book = CalamineWorkbook.from_filelike(io.BytesIO(copy.getvalue()))
    document = ElementTree.fromstring(content)
    tables = {table.get(f"{_TABLE}name"): table for table in document.iter(f"{_TABLE}table")}
    titles = [sheet.name for sheet in book.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible]
    struck_styles = _struck_styles(document)
    return [_grid(book.get_sheet_by_name(title), tables[title], struck_styles) for title in titles]


def _check_length(archive: zipfile.ZipFile, most_rows: int) -> None:
    count = 0
    with archive.open("content.xml") as part:
        for row in pieces(part, b"</table:table-row>"):
            if b"<text:p" in row or b"office:value" in row:
                count += int(next(iter(_REPEATED_ROW.findall(row)), b"") or 1)
            if count > most_rows:
                raise TooLongError


def _as_shown(cell: re.Match[bytes]) -> bytes:
    """Makes text of what calamine would lose: an error, a cell with no type, the zeros of 007, and a shown unit."""
    tag, shown = cell[1], cell[2].decode(errors="replace")
    as_text = re.sub(rb'\s(?:office|calcext):[-\w]+="[^"]*"', b"", tag) + b' office:value-type="string"'
    if b'value-type="error"' in tag or b"office:value-type" not in tag:
        return as_text + b">"
    number = re.search(rb'office:value="([^"]*)"', tag)
    if number and re.fullmatch(r"0\d+|\d+(-\d+)+", shown):
        return as_text + b">"
    if number and is_unit(unit := split_unit(shown)[1]):
        # What is shown may be rounded. A fourth decimal keeps 1.125 from looking like thousands.
        return as_text + b' office:string-value="%b %b">' % (re.sub(rb"\.\d{3}$", rb"\g<0>0", number[1]), unit.encode())
    return tag + b">"


def _struck_styles(document: Element) -> set[str]:
    return {
        style.get(f"{_STYLE}name", "")
        for style in document.iter(f"{_STYLE}style")
        if any(each.get(f"{_STYLE}text-line-through-style", "none") != "none" for each in style)
    }


def _grid(sheet: CalamineSheet, table: Element, struck_styles: set[str]) -> Grid:
    top, left = sheet.start or (0, 0)
    cells = {
        (row, column): _cell(value)
        for row, values in enumerate(sheet.to_python(), start=top + 1)
        for column, value in enumerate(values, start=left + 1)
        if value != ""
    }
    hidden, struck = set[int](), set[int]()
    merged: list[tuple[Place, int]] = []
    for numbers, row in _numbered(table.iter(f"{_TABLE}table-row"), "rows"):
        for columns, cell in _numbered(iter(row), "columns"):
            if not len(cell):
                continue
            if row.get(f"{_TABLE}visibility", "visible") != "visible":
                hidden.update(numbers)
            if {
                cell.get(f"{_TABLE}style-name"),
                *(each.get(f"{_TEXT}style-name") for each in cell.iter()),
            } & struck_styles:
                struck.update(numbers)
            if height := cell.get(f"{_TABLE}number-rows-spanned"):
                merged.append(((numbers[0], columns[0]), numbers[0] + int(height) - 1))
    return Grid("", rows_of(cells, merged), sheet.name, hidden_rows=frozenset(hidden), struck_rows=frozenset(struck))


def _numbered(elements: Iterator[Element], axis: str) -> Iterator[tuple[range, Element]]:
    """One element stands for a run of rows or columns that are alike."""
    numbers = range(1, 1)
    for element in elements:
        numbers = range(numbers.stop, numbers.stop + int(element.get(f"{_TABLE}number-{axis}-repeated", 1)))
        yield numbers, element


def _cell(value: object) -> Cell:
    if isinstance(value, datetime.datetime):
        return time_cell((value - _EPOCH) / _ONE_DAY, _EPOCH, "h:mm")
    if isinstance(value, str) and (long := _LONG_TIME.fullmatch(value)):
        value = datetime.timedelta(hours=int(long[1]), minutes=int(long[2]), seconds=float(long[3]))
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(_EPOCH, value) - _EPOCH
    if isinstance(value, datetime.timedelta):
        return time_cell(value / _ONE_DAY, _EPOCH, "[h]:mm:ss")
    if isinstance(value, int | float) and not isinstance(value, bool):
        return number_cell(value)
    return Cell(str(value).strip())

"""OpenDocument spreadsheets, in a stream. One element stands for a run of rows or cells that are alike.

The libraries for this format spell every run out, so a stray cell in a far corner costs them gigabytes.
"""

import datetime
import re
import zipfile
from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element, iterparse

from haiso.formats.sheets.grid import Cell, Grid
from haiso.formats.sheets.units import split_unit
from haiso.formats.sheets.vocabulary import is_unit
from haiso.formats.sheets.workbooks.cells import EPOCH, number_cell, time_cell
from haiso.formats.sheets.workbooks.filling import MOST_COLUMNS, Filling
from haiso.formats.times import DAY, HOUR
from haiso.sizes import Limit

_OFFICE, _TABLE, _STYLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "style", "text")
)
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_ERROR = re.compile(r"#[A-Z][A-Z/0]+[!?]?|Err:\d+")
_SPACES = {f"{_TEXT}s": " ", f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}
_MOST_SPACES = 100


def read_ods(archive: zipfile.ZipFile, limit: Limit) -> list[Grid]:
    """The visible sheets."""
    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise ValueError("it has a password")
    grids, styles, sheet = [], _Styles(), _Sheet(limit)
    with archive.open("content.xml") as content:
        for _, element in iterparse(content):
            if element.tag == f"{_STYLE}style":
                styles.add(element)
            elif element.tag == f"{_TABLE}table-column":
                sheet.add_columns(element)
            elif element.tag == f"{_TABLE}table-row":
                sheet.add_rows(element, styles.struck)
                element.clear()
            elif element.tag == f"{_TABLE}table":
                sheet.filling.grid.title = element.get(f"{_TABLE}name", "")
                if element.get(f"{_TABLE}style-name") not in styles.hidden:
                    grids.append(sheet.filling.finished())
                sheet = _Sheet(limit)
    return grids


class _Styles:
    """The names of those that strike text through, and of those that hide a sheet."""

    def __init__(self) -> None:
        self.struck: set[str] = set()
        self.hidden: set[str] = set()

    def add(self, style: Element) -> None:
        name = style.get(f"{_STYLE}name", "")
        if any(each.get(f"{_STYLE}text-line-through-style", "none") != "none" for each in style):
            self.struck.add(name)
        if any(each.get(f"{_TABLE}display") == "false" for each in style):
            self.hidden.add(name)


class _Sheet:
    def __init__(self, limit: Limit) -> None:
        self.filling = Filling("", limit)
        self._next_row, self._next_column = 1, 0

    def add_columns(self, column: Element) -> None:
        first, self._next_column = self._next_column, self._next_column + _count(column, "columns-repeated")
        if _is_hidden(column):
            self.filling.grid.hidden_columns.append(range(first, self._next_column))

    def add_rows(self, row: Element, struck_styles: set[str]) -> None:
        number, times = self._next_row, _count(row, "rows-repeated")
        self._next_row += times
        cells, struck = dict[int, Cell](), False
        for positions, element in _runs(() if self.filling.grid.excess else row):
            if (cell := _cell(element)).text:
                cells |= dict.fromkeys(positions, cell)
                styles = (each.get(f"{kind}style-name") for each in element.iter() for kind in (_TABLE, _TEXT))
                struck |= bool(struck_styles) and not struck_styles.isdisjoint(styles)
                if (height := _count(element, "rows-spanned")) > 1:
                    self.filling.merge(range(number, number + height), positions.start)
        self.filling.add(number, cells, times=times, hidden=_is_hidden(row), struck=struck)


def _count(element: Element, name: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{name}", 1)), 1)


def _is_hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility", "visible") != "visible"


def _runs(cells: Iterable[Element]) -> Iterator[tuple[range, Element]]:
    first = 0
    for cell in cells:
        end = min(first + _count(cell, "columns-repeated"), MOST_COLUMNS)
        yield range(first, end), cell
        first = end


def _cell(cell: Element) -> Cell:
    paragraphs = cell.findall(f"{_TEXT}p")  # those of a comment lie deeper
    shown, kind = "\n".join(map(_text, paragraphs)).strip(), cell.get(f"{_OFFICE}value-type")
    if kind is None and not paragraphs:  # a formula that was never computed is no empty cell
        return Cell(re.sub(r"^\w+:", "", cell.get(f"{_TABLE}formula", "")))
    if kind is None or _ERROR.fullmatch(shown):  # beside which the value is 0 or empty
        return Cell(shown)
    if (number := cell.get(f"{_OFFICE}value")) and kind != "string":
        return _number(float(number), shown)
    if duration := _DURATION.fullmatch(cell.get(f"{_OFFICE}time-value", "")):
        parts = zip(duration.groups()[1:], (DAY, HOUR, 60, 1), strict=True)
        days = sum(float(part or 0) * seconds for part, seconds in parts) / DAY
        return time_cell(-days if duration[1] else days, EPOCH, "[h]:mm:ss")
    if "T" in (date := cell.get(f"{_OFFICE}date-value", "")):
        since = datetime.datetime.fromisoformat(date).replace(tzinfo=None) - EPOCH
        return time_cell(since.total_seconds() / DAY, EPOCH, "h:mm")
    truth = cell.get(f"{_OFFICE}boolean-value", "").capitalize()
    return Cell(date or truth or cell.get(f"{_OFFICE}string-value", "").strip() or shown)


def _number(value: float, shown: str) -> Cell:
    """What is shown may be rounded, but it has the zeros of 007, and any unit."""
    if re.fullmatch(r"0\d+|\d+(-\d+)+", shown):
        return Cell(shown)
    unit = split_unit(shown)[1]
    return number_cell(value, f'0" {unit}"' if is_unit(unit) else "")


def _text(element: Element) -> str:
    if element.tag in _SPACES:
        return _SPACES[element.tag] * min(int(element.get(f"{_TEXT}c", 1)), _MOST_SPACES)
    if element.tag == f"{_TEXT}ruby-text" or not element.tag.startswith(_TEXT):  # a reading aid, or a drawing
        return ""
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)

"""CSV and TSV text as a grid."""

import csv
import io
import re
from collections.abc import Callable
from itertools import islice

from haiso.formats.faults import refusal
from haiso.formats.sheets.grid import Cell, Grid
from haiso.formats.sheets.heading import HEAD_ROWS

_DELIMITERS = ",;\t|"


def read_delimited(text: str, name: str, known_headers: Callable[[list[str]], int]) -> Grid:
    """Splits by the delimiter that shows the most known headers: counting marks is fooled by decimal commas."""
    if re.match(r"\s*<(?:[!?]|html|table)", text, re.I):  # as some programs export under the name .xls
        raise refusal(name, "is HTML or XML; open it in a spreadsheet, and save it as XLSX or CSV")
    if declared := re.match(r'"?sep=(.)"?[,;\t]*\n', text, re.I):  # Excel's own hint, which it shows as no row
        text, delimiter = text[declared.end() :], declared[1]
    else:
        delimiter = max(_DELIMITERS, key=lambda each: _fit(text, each, known_headers))
    rows = enumerate(_split(text, name, delimiter), start=1)
    filled = {number: [Cell(cell.strip()) for cell in row] for number, row in rows if "".join(row).strip()}
    return Grid(name, filled, delimiter=delimiter)


def _fit(text: str, delimiter: str, known_headers: Callable[[list[str]], int]) -> tuple[int, int]:
    lines = islice(io.StringIO(text), HEAD_ROWS)
    rows = [line[:10_000].split(delimiter) for line in lines] or [[]]
    return max(map(known_headers, rows)), min(len(row) for row in rows[-3:])


def _split(text: str, name: str, delimiter: str) -> list[list[str]]:
    """Stray quotes are common and harmless within a line; one that is left open would swallow the rows below."""
    lines = text.split("\n")
    rows: list[list[str]] = []
    position = 0
    while position < len(lines):
        if '"' not in (line := lines[position]):
            rows.append(line.split(delimiter) if line.strip(delimiter) else [])
            position += 1
            continue
        rest = (f"{lines[index]}\n" for index in range(position, len(lines)))
        reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True, strict=True)
        try:
            rows.append(next(reader))
        except csv.Error:
            if reader.line_num > 1 or len(lines[position]) > csv.field_size_limit():
                raise refusal(f"{name}, row {len(rows) + 1}", 'a quote (") is opened and never closed') from None
            rows.append(next(csv.reader([lines[position]], delimiter=delimiter, skipinitialspace=True)))
        position += reader.line_num
    return rows

"""A grid under its header: which column holds which field, and a fault for each cell that cannot be read."""

import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import NamedTuple, TypeVar

from haiso.errors import Fault, InvalidInputError
from haiso.formats.faults import Warn, quoted, refusal
from haiso.formats.numbers import decimal_marks, is_blank, parse_number, plain
from haiso.formats.sheets.grid import Cell, Grid, column_letters
from haiso.formats.sheets.headers import WEAK, Meaning, Vocabulary, is_unit, key_of
from haiso.formats.times import SECONDS_IN, parse_duration

T = TypeVar("T")

_HEAD_ROWS = 50
_MAX_FAULTS = 20
_NUMERAL = re.compile(r"\d[\d.,' ]*\d|\d")


class Column(NamedTuple):
    """A column, with the header that the sheet gives it and the name by which it is read."""

    position: int
    header: str
    name: str
    chosen: bool = False  # by --column
    unit: str = ""

    def __str__(self) -> str:
        letters = column_letters(self.position)
        return f"{letters} ({' '.join(self.header.split())})" if self.header else letters


class Row(NamedTuple):
    """A row that is not empty."""

    number: int
    cells: list[Cell]

    def cell(self, column: Column) -> Cell:
        """The cell in a column; a short row's is empty."""
        return self.cells[column.position] if column.position < len(self.cells) else Cell()


def renamed(headers: list[str], renames: dict[str, str]) -> list[str]:
    """The names by which headers are read, given those from --column."""
    return [renames.get(key_of(header), header) for header in headers]


class Table:
    """Columns start `unread`, and move to `columns` as their fields are recognised."""

    def __init__(self, grid: Grid, vocabulary: Vocabulary, renames: dict[str, str], decimal: str | None) -> None:
        self.grid = grid
        self.faults: list[Fault] = []
        self.columns: dict[str, Column] = {}
        self._decimal = decimal
        self._marks = cache(self._marks_in)
        self.vocabulary = vocabulary
        rows = [Row(number, row) for number, row in enumerate(grid.rows, start=1) if any(cell.text for cell in row)]
        counts = [vocabulary.count(renamed(_texts(row), renames)) for row in rows[:_HEAD_ROWS]]
        self.header = max(zip(counts, rows, strict=False), key=_header_fit, default=(0, Row(1, [])))[1]
        # Printed reports repeat the header on each page.
        self.rows = [row for row in rows if row.number > self.header.number and _texts(row) != _texts(self.header)]
        self.unread = self._all_columns(renames)
        self._take_row_of_units()
        self._recognise()

    def _all_columns(self, renames: dict[str, str]) -> list[Column]:
        width = max(len(row.cells) for row in [self.header, *self.rows])
        headers = _texts(self.header) + [""] * (width - len(self.header.cells))
        return [
            Column(position, header, name, chosen=key_of(header) in renames)
            for position, (header, name) in enumerate(zip(headers, renamed(headers, renames), strict=True))
        ]

    def _take_row_of_units(self) -> None:
        """Units under the header count as part of it."""
        texts = _texts(self.rows[0]) if self.rows else []
        if not any(map(is_unit, texts)) or any(re.search(r"(?<![a-z\d])\d", plain(text)) for text in texts):
            return
        units = self.rows.pop(0)
        for position, column in enumerate(self.unread):
            unit = units.cell(column).text.strip("()[]")
            if is_unit(unit) and not column.chosen and not key_of(column.name).endswith(key_of(unit)):
                self.unread[position] = column._replace(name=f"{column.name} ({unit})")

    def _recognise(self) -> None:
        rivals: dict[str, list[tuple[int, Column]]] = {}
        for column in self.unread:
            if (meaning := self.vocabulary.meaning(column.name)) and not self._is_namesake(column, meaning):
                rank = -1 if column.chosen else meaning.rank
                unit = meaning.unit or getattr(self.vocabulary.meaning(column.header), "unit", "")
                rivals.setdefault(meaning.field, []).append((rank, column._replace(unit=unit)))
        for field, ranked in rivals.items():
            best = min(rank for rank, _ in ranked)
            columns = [column for rank, column in ranked if rank == best]
            self.assign(field, columns[:1] if field in ("id", "name", "type") else columns)

    def _is_namesake(self, column: Column, meaning: Meaning) -> bool:
        """A column `Service` that holds "Express", or `From` that holds towns, is about something else."""
        is_time = meaning.field == "service" or (meaning.field.startswith("window_") and meaning.rank == WEAK)
        return is_time and not column.chosen and self.has_values(column) and not self.has_numbers(column)

    def assign(self, field: str, columns: list[Column]) -> None:
        """Reads a field from the one column that is for it."""
        first, *others = [column for column in columns if self.has_values(column)] or columns[:1]
        if others:
            cause = f"columns {first} and {others[0]} are both for {field}; rename one, or choose with --column"
            self.fault(self.header, None, cause)
        self.columns[field] = first
        self.unread = [column for column in self.unread if column.position != first.position]

    def has_values(self, column: Column) -> bool:
        """Whether any row has something in the column."""
        return any(row.cell(column).text for row in self.rows)

    def has_numbers(self, column: Column) -> bool:
        """Whether any row has a digit in the column."""
        return any(re.search(r"\d", row.cell(column).text) for row in self.rows)

    def text(self, row: Row, field: str) -> str:
        """A cell as typed."""
        return row.cell(self.columns[field]).text if field in self.columns else ""

    def read(self, row: Row, field: str, parse: Callable[[Cell, Column], T]) -> T | None:
        """A cell's value. None stands for an empty cell, and for a wrong one, whose fault is kept."""
        if is_blank(self.text(row, field)):
            return None
        column = self.columns[field]
        try:
            return parse(row.cell(column), column)
        except ValueError as error:
            self.cell_fault(row, field, str(error))
            return None

    def amount(self, cell: Cell, column: Column) -> float:
        """A number that is not negative."""
        value = parse_number(cell.text, self.mark(column)) if cell.number is None else cell.number
        if value < 0:
            raise ValueError("is negative")
        return value

    def whole(self, cell: Cell, column: Column) -> int:
        """A count."""
        value = self.amount(cell, column)
        if not value.is_integer() or value >= 2**32:
            raise ValueError("is not a whole number" if value < 2**32 else "is too large")
        return int(value)

    def duration(self, cell: Cell, column: Column) -> int:
        """Seconds, from a number in the header's unit or from a duration written out."""
        unit_s = SECONDS_IN.get(column.unit)
        with suppress(ValueError):
            if unit_s == 60 and 0 < parse_number(cell.text) < 0.05:  # under 3 s: a time that has lost its format
                unit_s = 86_400
        return parse_duration(cell.text, unit_s, "." if cell.number is not None else self.mark(column))

    def mark(self, column: Column) -> str | None:
        """The decimal mark: as told, as the column's other numbers show, or as the rest of the sheet does."""
        if self._decimal:
            return self._decimal
        marks = self._marks(column)
        if not marks:
            marks = set().union(*(self._marks(each) for field, each in self.columns.items() if _has_decimals(field)))
            if self.grid.delimiter == ";":  # a decimal-comma locale, whose coordinates may be pasted from a map
                marks = marks | {","} if marks else set()
            elif self.grid.delimiter == "," and not marks:
                marks = {"."}
        return next(iter(marks)) if len(marks) == 1 else None

    def _marks_in(self, column: Column) -> set[str]:
        texts = [plain(cell.text) for row in self.rows if (cell := row.cell(column)).number is None]
        numerals = [numeral for text in texts for numeral in _NUMERAL.findall(text)]
        if any(column == each and field.endswith(("lat", "lon")) for field, each in self.columns.items()):
            return {mark for mark in ".," if any(mark in numeral for numeral in numerals)}
        return decimal_marks(numerals)

    def check_widths(self) -> None:
        """A delimiter inside a value moves every later value one column on."""
        if not self.grid.delimiter or not self.rows:
            return
        width = len(self.header.cells)
        usual = max(width, Counter(len(row.cells) for row in self.rows).most_common(1)[0][0])
        for row in self.rows:
            if any(_texts(row)[width:]) or (len(row.cells) > usual and self.grid.delimiter == ","):
                cause = f"has {len(row.cells)} cells under a header of {width}"
                self.fault(row, None, f"{cause}; put quotes around a value that holds {self.grid.delimiter!r}")
        self.raise_faults()

    def warn_of_leftovers(self, warn: Warn) -> None:
        """Lists what is in the sheet but was not read, and what was read but is not in sight."""
        if unused := [str(column) for column in self.unread if self.has_values(column)]:
            warn(f"{self.grid.name}: columns not used: {', '.join(unused)}. To use one, add --column FIELD=HEADER.")
        if hidden := [row.number for row in self.rows if row.number in self.grid.hidden_rows]:
            warn(f"{self.grid.name}: hidden or filtered rows were read too: {listed(hidden)}.")

    def fault(self, row: Row, field: str | None, cause: str) -> None:
        """Keeps a fault, so that one run shows many."""
        column = f", column {self.columns[field]}" if field in self.columns else ""
        self.faults.append(Fault(f"{self.grid.name}, row {row.number}{column}", cause))
        if len(self.faults) >= _MAX_FAULTS:
            self.raise_faults()

    def cell_fault(self, row: Row, field: str, cause: str) -> None:
        """Keeps a fault that quotes the cell."""
        text = self.text(row, field)
        if text.startswith("=") and not self.grid.delimiter:
            cause = "is a formula with no saved result; open the workbook in a spreadsheet and save it"
        self.fault(row, field, f"{quoted(text)} {cause}")

    def raise_faults(self) -> None:
        """Refuses the sheet if anything was wrong."""
        if self.faults:
            raise InvalidInputError(self.faults)

    def refusal(self, cause: str) -> InvalidInputError:
        """The error for a fault of the whole sheet."""
        return refusal(self.grid.name, cause)


def listed(items: list[int] | list[str]) -> str:
    """The first few, for a message."""
    return ", ".join(map(str, items[:8])) + (f" and {len(items) - 8} more" if len(items) > 8 else "")


def _texts(row: Row) -> list[str]:
    return [cell.text for cell in row.cells]


def _header_fit(counted: tuple[int, Row]) -> tuple[int, int]:
    """The most known names; with none, the fullest row."""
    count, row = counted
    return count, 0 if count else sum(map(bool, _texts(row)))


def _has_decimals(field: str) -> bool:
    return field.endswith(("lat", "lon")) or field.startswith(("delivery ", "pickup ", "capacity ", "service", "cost"))

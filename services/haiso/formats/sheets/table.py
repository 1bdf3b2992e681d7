"""A grid under its header: which column holds which field, and a fault for each cell that cannot be read."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from typing import NamedTuple, TypeVar

from haiso.errors import InvalidInputError
from haiso.formats.faults import listed, quoted
from haiso.formats.numbers import decimal_marks, is_blank, parse_number, plain
from haiso.formats.reading import Remark
from haiso.formats.sheets.grid import Cell, Grid, column_letters
from haiso.formats.sheets.heading import HEAD_ROWS, header_index
from haiso.formats.sheets.keys import key_of
from haiso.formats.sheets.vocabulary import CLOCK_FORMATS, Vocabulary, is_unit

T = TypeVar("T")

IGNORE, ATTRIBUTE = "ignore", "attribute"

_MOST_SHOWN = 20  # of the faults
_MOST_COLUMNS = 2_000  # that hold something
_NUMERAL = re.compile(r"\d[\d.,' ]*\d|\d")


class Column(NamedTuple):
    """A column, with the header that the sheet gives it and the name by which it is read."""

    position: int
    header: str
    name: str
    chosen: bool = False  # by --column
    unit: str = ""  # in which its values are written

    @property
    def letters(self) -> str:
        """Its name in a spreadsheet."""
        return column_letters(self.position)

    def __str__(self) -> str:
        return f"{self.letters} ({' '.join(self.header.split())})" if self.header else self.letters


class Row(NamedTuple):
    """A row that is not empty."""

    number: int
    cells: list[Cell]

    @property
    def texts(self) -> list[str]:
        """Its cells as typed."""
        return [cell.text for cell in self.cells]

    def cell(self, column: Column) -> Cell:
        """The cell in a column; a short row's is empty."""
        return self.cells[column.position] if column.position < len(self.cells) else Cell()

    def __str__(self) -> str:
        return f"{self.number} ({quoted(next(filter(None, self.texts), ''), 30)})"


def renamed(headers: list[str], renames: Mapping[str, str]) -> list[str]:
    """The names by which headers are read, given those from --column."""
    return [renames.get(key_of(header), header) for header in headers]


class Table:
    """Columns start `unread`, and move to `columns` as their fields are recognised.

    `renames` has the names from --column, under a header's key or a place such as `stops!C`.
    """

    def __init__(self, grid: Grid, vocabulary: Vocabulary, renames: Mapping[str, str], decimal: str | None) -> None:
        self.grid, self.vocabulary = grid, vocabulary
        self.columns: dict[str, Column] = {}
        self.guessed: set[str] = set()  # the fields whose headers did not name them
        self.faults: list[Remark] = []
        self.totals: defaultdict[str, float] = defaultdict(float)  # by field
        self.ids: dict[int, str] = {}  # by row
        self.positions: dict[int, tuple[float, float]] = {}
        self.located: dict[tuple[int, str], tuple[float, float] | None] = {}  # by row and end, where no cell says
        self.skipped: set[int] = set()  # the rows that are left out for want of a position
        self._warnings: list[Remark] = []
        self._warned_rows: dict[tuple[str, str | None], list[int]] = {}
        self._decimal = decimal
        self._marks = cache(self._marks_in)
        rows = [Row(number, cells) for number, cells in grid.rows.items()]
        head = [row.texts for row in rows[: HEAD_ROWS + 1]] or [[]]
        index = header_index(head, lambda texts: vocabulary.count(renamed(texts, renames)))
        self.header = rows[index] if rows else Row(1, [])
        self._warn_of_rows_above(rows[:index])
        self.rows = _rows_under(self.header, rows)
        self.width = max(len(row.cells) for row in [self.header, *self.rows])
        self.pauses: list[Row] = []  # the breaks and rests among a planner's own routes
        columns = self._headed_columns(renames)
        self._excess = grid.excess or f"has more than {_MOST_COLUMNS:,} columns" * (len(columns) > _MOST_COLUMNS)
        self.all_columns = self._with_row_of_units(columns[:_MOST_COLUMNS])
        self.unread = [each for each in self.all_columns if not (each.chosen and each.name in (IGNORE, ATTRIBUTE))]

    def _warn_of_rows_above(self, rows: list[Row]) -> None:
        """A cell that stands alone over a wider header is a title."""
        is_narrow = sum(map(bool, self.header.texts)) == 1
        if rows := [row for row in rows if is_narrow or sum(map(bool, row.texts)) > 1]:
            cause = f"row {self.header.number} was taken as the header, and the rows above it were left out"
            self.warn(f"{cause}: {listed(rows)}.", rows=[row.number for row in rows])

    def _headed_columns(self, renames: Mapping[str, str]) -> list[Column]:
        """All but those that are wholly empty, of which a stray cell can leave thousands."""
        filled = {position for row in [self.header, *self.rows] for position, cell in enumerate(row.cells) if cell.text}
        columns = []
        for position, header in enumerate(self.header.texts + [""] * (self.width - len(self.header.cells))):
            name = renames.get(f"{self.vocabulary.table}!{column_letters(position)}") or renames.get(key_of(header))
            if name or position in filled:
                columns.append(Column(position, header, name or header, chosen=bool(name)))
        return columns

    def _with_row_of_units(self, columns: list[Column]) -> list[Column]:
        """Units under the header count as part of it."""
        texts = self.rows[0].texts if self.rows else []
        if not any(map(is_unit, texts)) or any(re.search(r"(?<![a-z\d])\d", plain(text)) for text in texts):
            return columns
        units = self.rows.pop(0)
        for index, column in enumerate(columns):
            unit = units.cell(column).text.strip("()[]（）")
            if is_unit(unit) and column.chosen:
                columns[index] = column._replace(unit=CLOCK_FORMATS.get(key_of(unit), key_of(unit)))
            elif is_unit(unit) and not re.search(rf"(?<![a-z]){re.escape(plain(unit))}\W*$", plain(column.name)):
                columns[index] = column._replace(name=f"{column.name} ({unit})")
        return columns

    def assign(self, field: str, columns: list[Column]) -> None:
        """Reads a field from the one column that is for it."""
        first, *others = [column for column in columns if self.has_values(column)] or columns[:1]
        if others:
            cause = f"columns {first} and {others[0]} are both for {field}; rename one, or choose with --column"
            self.fault(self.header, None, cause)
        self.columns[field] = first
        self.unread = [column for column in self.unread if column.position != first.position]

    def guess(self, field: str, column: Column, meaning: str) -> None:
        """As `assign`, for a column that its cells gave away, with a warning that says how to take it back."""
        self.assign(field, [column])
        self.guessed.add(field)
        fix = f"If it is not, add --column {quoted(f'{ATTRIBUTE}={self.header_for_flag(column)}')}."
        self.warn(f"column {column} was read as {meaning}. {fix}", column)

    def keep_as_attribute(self, column: Column) -> None:
        """For a column that is read as a field too."""
        if all(each.position != column.position for each in self.unread):
            self.unread = sorted([*self.unread, column._replace(name=column.header, chosen=False)])

    def release(self, field: str) -> None:
        """Takes back `assign`."""
        self.unread = sorted([*self.unread, self.columns.pop(field)])

    def header_for_flag(self, column: Column) -> str:
        """What --column may call it."""
        return column.header or f"{self.vocabulary.table}!{column.letters}"

    def values(self, column: Column) -> list[str]:
        """The column's cells that are not blank."""
        return [text for row in self.rows if not is_blank(text := row.cell(column).text)]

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
        if field not in self.columns or is_blank(self.text(row, field)):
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

    def mark(self, column: Column) -> str | None:
        """The decimal mark: as told, as the column's other numbers show, or as the rest of the sheet does."""
        if self._decimal:
            return self._decimal
        marks = self._marks(column)
        if not marks:
            sure = (field for field in self.columns if _has_decimals(field, is_guessed=field in self.guessed))
            marks = set().union(*(self._marks(self.columns[field]) for field in sure))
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

    def check_size(self) -> None:
        """Only a sheet that is used must be within the limits."""
        if self._excess:
            raise self.refusal(self._excess)

    def check_widths(self) -> None:
        """A delimiter inside a value moves every later value one column on."""
        if self.grid.delimiter and self.rows:
            width = len(self.header.cells)
            usual = max(width, Counter(len(row.cells) for row in self.rows).most_common(1)[0][0])
            for row in self.rows:
                if any(row.texts[width:]) or (len(row.cells) > usual and self.grid.delimiter == ","):
                    cause = f"has {len(row.cells)} cells under a header of {width}"
                    self.fault(row, None, f"{cause}; put quotes around a value that holds {self.grid.delimiter!r}")
        self.raise_faults()

    def warn(self, text: str, column: Column | None = None, rows: Iterable[int] = ()) -> None:
        """Keeps a warning about the sheet, whose text names the column and the rows if it has any."""
        self._warnings.append(self._remark(self.grid.name, text, rows, column))

    def warn_of_row(self, row: Row, field: str | None, text: str) -> None:
        """Keeps a warning about a row. Rows with the same one share it."""
        rows = self._warned_rows.setdefault((text, field), [])
        if row.number not in rows[-1:]:
            rows.append(row.number)

    def warnings(self) -> list[Remark]:
        """All that were kept."""
        return self._warnings + [
            self._remark(
                f"{self.grid.name}, row{'s' * (len(rows) > 1)} {listed(rows)}",
                text,
                rows,
                self.columns.get(field or ""),
            )
            for (text, field), rows in self._warned_rows.items()
        ]

    def fault(self, row: Row, field: str | None, cause: str) -> None:
        """Keeps a fault, so that one run shows many."""
        column = self.columns.get(field or "")
        where = f"{self.grid.name}, row {row.number}" + (f", column {column}" if column else "")
        if (fault := self._remark(where, cause, [row.number], column)) not in self.faults[-_MOST_SHOWN:]:
            self.faults.append(fault)  # but once, where two stops share a cell

    def cell_fault(self, row: Row, field: str, cause: str) -> None:
        """Keeps a fault that quotes the cell."""
        text = self.text(row, field)
        if text.startswith("=") and not self.grid.delimiter:
            cause = "is a formula with no saved result; open the workbook in a spreadsheet and save it"
        self.fault(row, field, f"{quoted(text)} {cause}")

    def shown_faults(self) -> list[Remark]:
        """The first faults, and then how many there are."""
        if len(self.faults) <= _MOST_SHOWN:
            return self.faults
        rest = sorted({number for fault in self.faults[_MOST_SHOWN:] for number in fault.rows})
        where = f"row{'s' * (len(rest) > 1)} {listed(rest)}"
        cause = f"has {len(self.faults):,} faults in all; those that are not shown are in {where}"
        return [*self.faults[:_MOST_SHOWN], self._remark(self.grid.name, cause, rest, None)]

    def raise_faults(self) -> None:
        """Refuses the sheet if anything was wrong."""
        if self.faults:
            raise InvalidInputError(self.shown_faults())

    def refusal(self, cause: str, column: Column | None = None) -> InvalidInputError:
        """The error for a fault of the whole sheet, or of a whole column."""
        return InvalidInputError([self._remark(self.grid.name, cause, (), column)])

    def _remark(self, where: str, text: str, rows: Iterable[int], column: Column | None) -> Remark:
        return Remark(where, text, self.vocabulary.table, tuple(rows), column.letters if column else "")


def _rows_under(header: Row, rows: list[Row]) -> list[Row]:
    """Printed reports repeat the header on each page, and a header that is merged downwards is no value."""
    texts, under = header.texts, []
    for number, cells in (row for row in rows if row.number > header.number and row.texts != texts):
        own = [Cell() if cell.merged and cell.text == text else cell for cell, text in zip(cells, texts, strict=False)]
        under.append(Row(number, own + cells[len(own) :]))
    return [row for row in under if any(row.texts)]


def _has_decimals(field: str, *, is_guessed: bool) -> bool:
    """A guess has no say in how the other columns are read."""
    is_amount = field.startswith(("delivery ", "pickup ", "capacity ", "service", "setup", "cost"))
    return field.endswith(("lat", "lon")) or (is_amount and not is_guessed)

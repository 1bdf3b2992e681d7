"""A column of terms. A header such as `Priority` may mean anything, so only one that --column chose refuses a sheet."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from haiso.formats.faults import listed, quoted
from haiso.formats.numbers import is_blank
from haiso.formats.sheets.grid import Cell
from haiso.formats.sheets.table import Column, Row, Table

T = TypeVar("T")


def named_column(table: Table, field: str) -> Column | None:
    """The one that --column chose, or else the one whose header names the field best, of those that nothing reads."""
    if field in table.columns:
        return table.columns[field]
    named = [
        (meaning.rank, column._replace(unit=meaning.unit))
        for column in table.unread
        if (meaning := table.vocabulary.term(column.name)) and meaning.field == field and table.values(column)
    ]
    return min(named)[1] if named else None


def read_cells(table: Table, field: str, column: Column, parse: Callable[[Row, Cell], T]) -> dict[int, T]:
    """Each row's value, by its number. The column is read as the field if any of its cells can be."""
    values, causes = {}, dict[str, list[Row]]()
    for row in (row for row in table.rows if not is_blank(row.cell(column).text)):
        try:
            values[row.number] = parse(row, row.cell(column))
        except ValueError as error:
            causes.setdefault(str(error), []).append(row)
    if field not in table.columns and values:
        table.assign(field, [column])
        table.guessed.add(field)
    for cause, rows in causes.items():
        pass_over(table, column, rows, cause)
    return values


def pass_over(table: Table, column: Column, rows: Iterable[Row], cause: str) -> None:
    """Cells that cannot be obeyed. They stay in sight, as attributes."""
    rows = list(rows)
    if column.chosen:
        field = next(field for field, each in table.columns.items() if each.position == column.position)
        for row in rows:
            table.cell_fault(row, field, cause)
    elif rows:
        table.keep_as_attribute(column)
        numbers = [row.number for row in rows]
        where = f"row{'s' * (len(rows) > 1)} {listed(numbers)}"
        text = quoted(rows[0].cell(column).text, 30)
        table.warn(f"the plan ignores column {column} in {where}: {text} {cause}.", column, numbers)

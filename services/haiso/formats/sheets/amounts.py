"""A row's loads or capacities, each converted to the fleet's unit."""

import re
from functools import partial

from haiso.formats.faults import quoted
from haiso.formats.numbers import is_blank, plain
from haiso.formats.sheets.grid import Cell
from haiso.formats.sheets.table import Column, Row, Table
from haiso.formats.sheets.units import LOAD_UNITS, canonical, factor, split_unit


def read_amounts(table: Table, row: Row, role: str, *, times: int = 1, is_pickup: bool = False) -> dict[str, float]:
    """A row's `delivery`, `pickup` or `capacity`, by unit. It counts `times` in the column's total."""
    amounts = {}
    for field in (field for field in table.columns if field.startswith(f"{role} ")):
        amount = table.read(row, field, partial(_amount, table, row, field, is_pickup))
        if amount is not None:
            amounts[field.removeprefix(f"{role} ")] = round(amount, 6)
            table.totals[field] += amount * times
    return amounts


def _amount(table: Table, row: Row, field: str, is_pickup: bool, cell: Cell, column: Column) -> float:
    """Reads a cell such as `12` or `1.2 t`. Some programs write what is collected as a negative load."""
    role, _, unit = field.partition(" ")
    if cell.merged and role != "capacity":
        raise ValueError("is merged over several rows, so each stop's share is not known")
    if role == "delivery" and re.match(r"-\d", plain(cell.text)):
        if not is_pickup:
            raise ValueError(f"is negative; what is collected goes in a column pickup_{unit}")
        cell = Cell(plain(cell.text)[1:], cell.number and -cell.number)
    number, written = split_unit(cell.text)
    if canonical(written) in (*LOAD_UNITS.values(), canonical(unit)):
        cell = Cell(number, cell.number)
    elif f"unit of {field}" in table.columns:
        if is_blank(written := table.text(row, f"unit of {field}")) and table.amount(cell, column):
            raise ValueError(f"has no unit in column {table.columns[f'unit of {field}']}")
    else:
        written = column.unit
    size = factor(written, unit) if written else 1
    if size is None:
        raise ValueError(f"is in {quoted(written)}, which cannot be converted to {quoted(unit)}")
    return table.amount(cell, column) * size

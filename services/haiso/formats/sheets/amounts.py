"""A row's loads or capacities, each converted to the fleet's unit."""

import re
from functools import partial

from haiso.formats.faults import quoted
from haiso.formats.numbers import is_blank, plain
from haiso.formats.sheets.grid import Cell
from haiso.formats.sheets.table import Column, Row, Table
from haiso.formats.sheets.units import LOAD_UNITS, canonical, factor, split_unit


def read_amounts(table: Table, row: Row, role: str, *, times: int = 1, signed: bool = False) -> dict[str, float]:
    """A row's `delivery`, `pickup` or `capacity`, by unit. It counts `times` in the column's total.

    If it is `signed`, a minus only repeats which way the load goes, and programs differ in which way that is.
    """
    amounts = {}
    for field in (field for field in table.columns if field.startswith(f"{role} ")):
        amount = table.read(row, field, partial(_amount, table, row, field, signed))
        if amount is not None:
            amounts[field.removeprefix(f"{role} ")] = round(amount, 6)
            table.totals[field] += amount * times
    return amounts


def is_negative(table: Table, row: Row) -> bool | None:
    """Whether the usual columns of loads have a minus in this row; None if they have no load."""
    texts = [plain(table.text(row, field)) for field in table.columns if field.startswith("delivery ")]
    signs = [text.startswith("-") for text in texts if re.search("[1-9]", text)]
    return all(signs) if signs else None


def _amount(table: Table, row: Row, field: str, signed: bool, cell: Cell, column: Column) -> float:
    """Reads a cell such as `12` or `1.2 t`."""
    role, _, unit = field.partition(" ")
    if cell.merged and role != "capacity":
        raise ValueError("is merged over several rows, so each stop's share is not known")
    if role == "delivery" and re.match(r"-\d", plain(cell.text)):
        if not signed:
            fix = f"what is collected goes in a column pickup_{unit}, or in a row whose type is pickup"
            pair = "A shipment's two rows have the types pickup and delivery, and one value in a column shipment"
            raise ValueError(f"is negative; a delivery needs no sign, and {fix}. {pair}")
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

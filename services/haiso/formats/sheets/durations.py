"""Lengths of time in a sheet, whose unit may be in the cell, in the header or nowhere."""

import re
import statistics
from contextlib import suppress
from functools import partial

from haiso.formats.faults import quoted
from haiso.formats.numbers import parse_number, plain, readings
from haiso.formats.sheets.ends import without_end
from haiso.formats.sheets.grid import Cell
from haiso.formats.sheets.table import Column, Row, Table
from haiso.formats.times import DAY, SECONDS_IN, parse_duration

UNLIKELY_MINUTES = 120  # as the usual length of a visit

_CLOCK = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d))?")
_UNLIKELY_HOURS = 3
_EITHER = "could be hours and minutes, or minutes and seconds; write 10min, or end the header with (mm:ss) or (hh:mm)"


def settle_service_units(table: Table) -> None:
    """A header such as `ServiceTime` names no unit: minutes, unless the values are as likely to be seconds."""
    for field, column in table.columns.items():
        if without_end(field) in ("service", "setup") and column.unit not in SECONDS_IN:
            _settle_unit(table, field, column)


def _settle_unit(table: Table, field: str, column: Column) -> None:
    bare = [(min(found.values()), row) for row in table.rows if (found := readings(row.cell(column).text))]
    if bare := [(value, row) for value, row in bare if value]:
        if statistics.median(value for value, _ in bare) >= UNLIKELY_MINUTES:
            fix = f"--column {quoted(f'{field}_s={column.header}')} or {quoted(f'{field}_min={column.header}')}"
            table.cell_fault(bare[0][1], field, f"could be seconds or minutes; say which with {fix}")
        table.warn(f"column {column} names no unit, and was read as minutes.", column)
    if column.unit not in ("hhmm", "mmss"):
        table.columns[field] = column._replace(unit="min")


def read_duration(table: Table, row: Row, field: str) -> int | None:
    """Seconds, for something that may last hours."""
    return table.read(row, field, partial(seconds_in, table))


def read_short_duration(table: Table, row: Row, field: str) -> int | None:
    """Seconds, for something that lasts minutes, so that 10:00 is more likely ten minutes than ten hours."""

    def parse(cell: Cell, column: Column) -> int:
        clock = _CLOCK.fullmatch(plain(cell.text))
        if clock and column.unit not in ("hhmm", "mmss") and SECONDS_IN.get(column.unit, 60) == 60:
            hours, may_be_minutes = int(clock[1]), clock[3] is None or (cell.is_time and clock[3] == "00")
            if may_be_minutes and hours >= _UNLIKELY_HOURS:
                raise ValueError(_EITHER)
            is_usual = field in ("break_duration", "rest_duration") and hours == 1
            if (may_be_minutes and hours and not is_usual) or hours >= _UNLIKELY_HOURS:
                fix = "If it is minutes and seconds, end the header with (mm:ss)."
                table.warn_of_row(row, field, f"the time in column {column} was read as hours and minutes. {fix}")
        return seconds_in(table, cell, column)

    return table.read(row, field, parse)


def _is_in_seconds(column: Column) -> bool:
    return column.unit == "mmss" or SECONDS_IN.get(column.unit) == 1


def seconds_in(table: Table, cell: Cell, column: Column) -> int:
    """One cell's length of time."""
    clock = _CLOCK.fullmatch(plain(cell.text))
    # A spreadsheet takes 2:30 for hours and minutes, and adds its own :00.
    if clock and _is_in_seconds(column) and (clock[3] is None or (int(clock[1]) and clock[3] == "00")):
        return parse_duration(f"{clock[1]}min{clock[2]}s")
    unit_s = 60 if column.unit in ("hhmm", "mmss") else SECONDS_IN.get(column.unit)
    with suppress(ValueError):
        if unit_s == 60 and 0 < parse_number(cell.text) < 0.05:  # under 3 s: a time that has lost its format
            unit_s = DAY
    return parse_duration(cell.text, unit_s, "." if cell.number is not None else table.mark(column))

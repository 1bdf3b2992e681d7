"""What each row of the fleet costs: its prices, its overtime, and the least that it is paid for."""

import re
from collections.abc import Callable
from functools import partial
from typing import TypeVar

from haiso.engine.translate.problem import DEFAULT_PER_HOUR
from haiso.engine.validation.limits import MAX_COST
from haiso.formats.numbers import is_blank, plain, readings
from haiso.formats.sheets.durations import seconds_in
from haiso.formats.sheets.grid import Cell
from haiso.formats.sheets.table import Column, Row, Table
from haiso.formats.sheets.terms.columns import named_column, pass_over, read_cells
from haiso.formats.sheets.vocabulary import WEAK
from haiso.formats.times import HOUR, MOST_SECONDS, SECONDS_IN
from haiso.v1.problem_pb2 import Cost

T = TypeVar("T")

_PRICES = ("fixed", "per_hour", "per_km")
_CURRENCY = re.compile(r"^(?:[$€£¥]|(?:eur|usd|gbp|jpy|chf)\b) ?| ?(?:[$€£¥円]|eur|usd|gbp|jpy|chf|yen)$")
_MULTIPLE = re.compile(r"[x×] ?(\S+)|(\S+?) ?[x×倍]")
_MOST_MULTIPLE = 3  # of the hourly price, that a bare number may stand for
_LATE_IN_THE_DAY_S = 14 * HOUR  # from which `17:00` is no length of a day's work


def read_costs(table: Table) -> dict[int, Cost]:
    """By the numbers of the rows that state any."""
    costs = {row.number: Cost() for row in table.rows}
    for price in _PRICES:
        for number, value in _prices(table, f"cost_{price}").items():
            setattr(costs[number], price, value)
    _add_overtime(table, costs)
    _add_least_pay(table, costs)
    return {number: cost for number, cost in costs.items() if cost.ListFields()}


def _prices(table: Table, field: str) -> dict[int, float]:
    if field not in table.columns:
        return _read(table, field, lambda _, cell, column: _money(table, cell, column))
    found = {row.number: table.read(row, field, partial(_money, table)) for row in table.rows}
    return {number: price for number, price in found.items() if price is not None}


def _read(table: Table, field: str, parse: Callable[[Row, Cell, Column], T]) -> dict[int, T]:
    column = named_column(table, field)
    return read_cells(table, field, column, lambda row, cell: parse(row, cell, column)) if column else {}


def _add_overtime(table: Table, costs: dict[int, Cost]) -> None:
    """A row with a rate of 0, or with neither figure, has none."""
    after, rate = named_column(table, "overtime_after"), named_column(table, "overtime_per_hour")
    if not (after and rate):
        for column, lacking in ((after, "overtime_per_hour"), (rate, "overtime_after_h")):
            if column and (column.chosen or getattr(table.vocabulary.term(column.name), "rank", 0) < WEAK):
                rows = [row for row in table.rows if not is_blank(row.cell(column).text)]
                pass_over(table, column, rows, f"is half of a rule on overtime; add a column {lacking}")
        return
    starts = _read(table, "overtime_after", lambda _, cell, column: _hours(table, cell, column))
    rates = _read(table, "overtime_per_hour", lambda row, cell, column: _rate(table, cell, column, costs[row.number]))
    for number in (number for number in starts if rates.get(number)):
        costs[number].overtime_after_s, costs[number].overtime_per_hour = starts[number], rates[number]
    for column, given, other in ((after, starts, rate), (rate, rates, after)):
        rows = [row for row in table.rows if given.get(row.number) and is_blank(row.cell(other).text)]
        pass_over(table, column, rows, f"is half of a rule on overtime, as column {other} is empty")


def _add_least_pay(table: Table, costs: dict[int, Cost]) -> None:
    """`min_paid` is a length of time, and `min_pay` is money."""

    def paid_s(row: Row, cell: Cell, column: Column) -> int:
        if column.unit in SECONDS_IN or not readings(_CURRENCY.sub("", plain(cell.text))):
            return _hours(table, cell, column)
        money, per_hour = _money(table, cell, column), costs[row.number].per_hour
        if money and not per_hour:
            raise ValueError("needs a cost_per_hour; a price for the whole day is a cost_fixed")
        if 0 < money < per_hour or money * HOUR > per_hour * MOST_SECONDS:
            raise ValueError("is not the pay for some hours; for a length of time, head the column min_paid_h")
        return round(money / per_hour * HOUR) if money else 0

    times = _read(table, "min_paid", lambda _, cell, column: _hours(table, cell, column))
    for number, seconds in (_read(table, "min_pay", paid_s) | times).items():
        costs[number].min_paid_s = seconds


def _money(table: Table, cell: Cell, column: Column) -> float:
    return _within_limit(table.amount(Cell(_CURRENCY.sub("", plain(cell.text)), cell.number), column))


def _within_limit(price: float) -> float:
    if not price <= MAX_COST:
        raise ValueError("is too large for a price")
    return price


def _hours(table: Table, cell: Cell, column: Column) -> int:
    """Where nothing names a unit, a number that can be a day's hours is that."""
    if column.unit not in SECONDS_IN and max(readings(cell.text).values(), default=0) <= 24:
        column = column._replace(unit="h")
    seconds = seconds_in(table, cell, column)
    if ":" in plain(cell.text) and seconds >= _LATE_IN_THE_DAY_S:
        raise ValueError("looks like a time of day; write how long after the start, as 8h")
    return seconds


def _rate(table: Table, cell: Cell, column: Column, cost: Cost) -> float:
    """Money, or a multiple of the hourly price: `x1.5`, `150%` or `1.5`."""
    per_hour = cost.per_hour if cost.HasField("per_hour") or cost.HasField("per_km") else DEFAULT_PER_HOUR
    text = plain(cell.text)
    if multiple := _MULTIPLE.fullmatch(text):
        rate = per_hour * table.amount(Cell(multiple[1] or multiple[2]), column)
    elif text.endswith("%"):
        rate = per_hour * (text.startswith("+") + table.amount(Cell(text[:-1]), column) / 100)
    elif 1 <= (rate := _money(table, cell, column)) <= _MOST_MULTIPLE and not 0 < per_hour <= rate:
        rate *= per_hour
    elif not rate:
        return 0
    if not rate:
        raise ValueError("is a multiple of the hourly price, but there is no cost_per_hour")
    if rate < per_hour:
        raise ValueError(f"is below the hourly price of {per_hour:g}; write the whole price of an hour of overtime")
    return max(round(_within_limit(rate), 6), per_hour)

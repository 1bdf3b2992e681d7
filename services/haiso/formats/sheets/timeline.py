"""The times in a sheet, as seconds from the midnight that begins its first day.

What `900` or `1/2/2025` means depends on the cells around it, so all are looked at before any is read.
"""

import datetime
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache, partial

from haiso.formats.faults import Warn
from haiso.formats.instants import zone_named
from haiso.formats.numbers import is_blank, plain, readings
from haiso.formats.sheets.dates import ORDERS, Dated, split_date
from haiso.formats.sheets.grid import Cell
from haiso.formats.sheets.spans import End, span_between
from haiso.formats.sheets.table import Column, Row, Table
from haiso.formats.times import DAY, SECONDS_IN, is_any_time, parse_clock, split_spans, without_at
from haiso.v1.problem_pb2 import Window

_TIME_FIELD = re.compile(
    r"(from_|to_)?(window|hours|shift)(_start|_end)?\d?|break_(start|end)|release|latest_departure"
)
_SPAN_FIELD = re.compile(r"(from_|to_)?(window|hours|shift)\d?")
_SPREADSHEET_EPOCH = datetime.datetime(1899, 12, 30)
_UNIX_EPOCH = datetime.datetime(1970, 1, 1)
_LONGEST_DAYS = 366


class Timeline:
    """Reads the instants and spans of the stops and the fleet."""

    def __init__(self, tables: list[Table], time_zone: str | None, warn: Warn) -> None:
        self._warn = warn
        self._zone: datetime.tzinfo | None = zone_named(time_zone)
        self._bare_unit = {table: _bare_unit([text for _, _, text in _time_texts(table)]) for table in tables}
        self._order, self._first_day = ORDERS[0], datetime.date.max
        dated = []
        for table in tables:
            for row, field, text in _time_texts(table):
                with suppress(ValueError):  # reported when the cell is read
                    if (parts := self._parts(table, text, table.columns[field])).dates:
                        dated.append((table, row, field, parts))
        self._dated = {(table, row.number, field) for table, row, field, _ in dated}
        if dated:
            self._settle_dates(dated)

    def _settle_dates(self, dated: list[tuple[Table, Row, str, Dated]]) -> None:
        """Only the days between the dates matter, so their order may stay unknown where each gives the same."""
        days = {
            order: [parts.dates[order] for *_, parts in dated]
            for order in ORDERS
            if all(order in parts.dates for *_, parts in dated)
        }
        firsts = {order: min(each) for order, each in days.items()}
        gaps = {order: [(day - firsts[order]).days for day in each] for order, each in days.items()}
        # Of two readings, one that spreads a plan over a month or more is not what was meant.
        near = {order: each for order, each in gaps.items() if max(each) < 28} or gaps
        if len({tuple(each) for each in near.values()}) != 1:
            table, row, field, _ = next(each for each in dated if len(set(each[3].dates.values())) > 1 or not days)
            table.cell_fault(row, field, "may have the day or the month first; write dates as 2025-03-17")
            table.raise_faults()
        self._order = next(iter(near))
        self._first_day, last_day = min(days[self._order]), max(days[self._order])
        if last_day > self._first_day:
            span = (last_day - self._first_day).days + 1
            self._warn(f"The dates cover {span} days. A time with no date, as in --shift, is on the first of them.")

    def _parts(self, table: Table, text: str, column: Column) -> Dated:
        parts = split_date(_spelled_out(plain(text), column.unit, self._bare_unit[table]))
        if parts.offset is None:
            return parts
        if self._zone is None:
            self._zone = datetime.timezone(parts.offset)
            self._warn(f"All times are taken as {self._zone}, as the sheet has them. For local times, set --time-zone.")
        midnight = datetime.datetime.combine(
            min(parts.dates.values()), datetime.time(), datetime.timezone(parts.offset)
        )
        try:
            local = (midnight + datetime.timedelta(seconds=parse_clock(parts.clock))).astimezone(self._zone)
        except OverflowError:
            raise ValueError("has a date that does not exist") from None
        return Dated(dict.fromkeys(ORDERS, local.date()), f"{local:%H:%M:%S}", None)

    def _instant(self, table: Table, text: str, column: Column, *, is_end: bool = False) -> int | None:
        if is_blank(text) or is_any_time(text):
            return None
        parts = self._parts(table, text, column)
        if not parts.dates:
            return parse_clock(parts.clock)
        days = (parts.dates[self._order] - self._first_day).days
        if days > _LONGEST_DAYS:
            raise ValueError(f"is over a year after the sheet's first date, {self._first_day}")
        return days * DAY + (parse_clock(parts.clock) if parts.clock else DAY * is_end)

    def instant(self, table: Table, row: Row, field: str, *, is_end: bool = False) -> int | None:
        """One cell's time."""

        def parse(cell: Cell, column: Column) -> int | None:
            return self._instant(table, _one_end(cell.text, is_end=is_end), column, is_end=is_end)

        return table.read(row, field, parse)

    def span(self, table: Table, row: Row, name: str, suffix: str = "") -> Window | None:
        """The span in the columns `NAME_start` and `NAME_end`."""
        fields = (f"{name}_start{suffix}", f"{name}_end{suffix}")
        start, end = (
            End(_one_end(table.text(row, field), is_end=is_end), self.instant(table, row, field, is_end=is_end))
            for field, is_end in zip(fields, (False, True), strict=True)
        )
        if start.seconds is not None and end.seconds is not None and end.seconds < start.seconds:
            first, last = (
                self._parts(table, each.text, table.columns[field]).dates
                for each, field in zip((start, end), fields, strict=True)
            )
            if first and last and last[self._order] < first[self._order]:
                table.cell_fault(row, fields[1], "is on a day before its start")
        return span_between(start, end, partial(table.warn_of_row, row, fields[1]))

    def spans(self, table: Table, row: Row, field: str) -> list[Window]:
        """The spans in one cell."""
        warn = partial(table.warn_of_row, row, field)

        def parse(cell: Cell, column: Column) -> list[Window]:
            if "window" in field and (time := _lone_time(cell.text)):
                warn("a time alone was read as an appointment for just then. For a latest time, write: by 9:00.")
                instant = self._instant(table, time, column)
                return [Window(start_s=instant, end_s=instant)]
            windows: list[Window] = []
            for first, last in [] if is_any_time(cell.text) else split_spans(cell.text):
                start = End(first, self._instant(table, first, column))
                end = End(last, self._instant(table, last, column, is_end=True))
                if window := span_between(start, end, warn, windows[-1] if windows else None):
                    windows.append(window)
            return windows

        return table.read(row, field, parse) or []

    def has_date(self, table: Table, row: Row, field: str) -> bool:
        """Whether a cell's times are on a stated day."""
        return (table, row.number, field) in self._dated


@lru_cache(maxsize=4096)
def _one_end(text: str, *, is_end: bool) -> str:
    """`by 12:00` in a column of ends, or `from 9:00` in one of starts, as the time alone."""
    with suppress(ValueError):
        ((start, end),) = split_spans(text)
        if not (start if is_end else end) and not plain(text).startswith("-"):
            return end if is_end else start
    return without_at(text)


@lru_cache(maxsize=4096)
def _lone_time(text: str) -> str:
    """The time in a cell such as `9時`. A bare number may be a slot's code, and a date what became of `9-12`."""
    time = without_at(text)
    with suppress(ValueError):
        if not readings(time) and not is_any_time(time) and parse_clock(split_date(time).clock):
            return time
    return ""


def _time_texts(table: Table) -> Iterator[tuple[Row, str, str]]:
    for field in filter(_TIME_FIELD.fullmatch, table.columns):
        for row in table.rows:
            texts = [_one_end(table.text(row, field), is_end="_end" in field or field == "latest_departure")]
            if _SPAN_FIELD.fullmatch(field) and not _lone_time(texts[0]):
                with suppress(ValueError):
                    texts = [text for span in split_spans(table.text(row, field)) for text in span]
            yield from ((row, field, plain(text)) for text in texts if text)


def _bare_number(text: str) -> float | None:
    return min(readings(text).values(), default=None) if re.fullmatch(r"\d*[.,]?\d+", text) else None


def _bare_unit(texts: list[str]) -> str:
    """What the sheet's times that are only numbers must be, or "" where they do not show it."""
    bare = {text: number for text in texts if (number := _bare_number(text)) is not None}
    numbers = bare.values()
    if any(number % 1 for number in numbers) and all(number < 2 or 36_526 < number < 73_051 for number in numbers):
        return "days"  # spreadsheet times, or dates from 2000 to 2099, that have lost their format
    if all(re.fullmatch(r"0|[0-3]?\d[0-5][059]", text) for text in bare):
        # As minutes, these would have no leading zero, and would stay within the day.
        return "hhmm" if any(re.fullmatch(r"0\d{3}", text) or bare[text] > 1440 for text in bare) else ""
    return "unknown" if any(number > 48 for number in numbers) else ""


def _spelled_out(text: str, column_unit: str, sheet_unit: str) -> str:
    """A time that is only a number, written as a clock time."""
    number = _bare_number(text)
    if number is None:
        return text
    unit = column_unit if column_unit == "hhmm" or column_unit in SECONDS_IN else sheet_unit
    if number >= 1e11:
        raise ValueError("looks like milliseconds; write a time such as 9:00")
    if number >= 1e9:
        return f"{_UNIX_EPOCH + datetime.timedelta(seconds=round(number))}z"
    if unit == "days" and number >= 2:
        return str(_SPREADSHEET_EPOCH + datetime.timedelta(minutes=round(number * 1440)))
    if unit == "hhmm" and number.is_integer():
        return f"{number // 100:.0f}:{number % 100:02.0f}"
    if unit == "days" or unit in SECONDS_IN:
        # A day's fraction is often saved with four decimals, which is a few seconds off.
        seconds = round(number * 1440) * 60 if unit == "days" else round(number * SECONDS_IN[unit])
        return f"{seconds // 3600}:{seconds // 60 % 60:02d}:{seconds % 60:02d}"
    if number > 48 or (unit == "unknown" and number):
        fix = "write a time such as 9:00, or end the header with _hhmm, _min or _s"
        raise ValueError(f"could be a clock time, or minutes or seconds from midnight; {fix}")
    return text

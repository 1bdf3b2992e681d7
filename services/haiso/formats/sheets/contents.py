"""What a column holds, whatever its header says."""

import re
from collections.abc import Callable
from contextlib import suppress

from haiso.formats.numbers import parse_position, plain, readings
from haiso.formats.sheets.dates import split_date
from haiso.formats.sheets.table import Column, Table
from haiso.formats.times import parse_clock, split_spans, without_at

_SAMPLE = 200
_LONGEST_DURATION_S = 3 * 3600


def holds_clock_times(table: Table, column: Column) -> bool:
    """Whether a good part of the cells are times of day or spans of them, and not only numbers, dates or durations."""
    return mostly(table, column, _is_clock_time, share=0.3)


def holds_positions(table: Table, column: Column) -> bool:
    """Whether most cells have both coordinates of a point."""
    return mostly(table, column, _is_position)


def mostly(table: Table, column: Column, test: Callable[[str], object], share: float = 0.5) -> bool:
    """Whether more than this share of the cells that are not blank pass the test."""
    sample = table.values(column)[:_SAMPLE]
    return sum(bool(test(text)) for text in sample) > share * len(sample)


def _is_clock_time(text: str) -> bool:
    if readings(text):
        return bool(re.fullmatch(r"0\d[0-5][05]|0[.,]\d{3,}|\d\d?\.[03]0", plain(text)))
    with suppress(ValueError):
        return parse_clock(split_date(without_at(text)).clock) >= _LONGEST_DURATION_S
    with suppress(ValueError):
        ends = [split_date(end).clock for span in split_spans(text) for end in span if end]
        return max(parse_clock(re.sub(r"^(\d\d?)(\d\d)$", r"\1:\2", end)) for end in ends) >= _LONGEST_DURATION_S
    return False


def _is_position(text: str) -> bool:
    with suppress(ValueError):
        return not readings(text) and not _is_clock_time(text) and any(axis % 1 for axis in parse_position(text))
    return False

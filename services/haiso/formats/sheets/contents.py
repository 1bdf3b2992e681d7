"""What a column holds, whatever its header says."""

import re
from collections.abc import Callable
from contextlib import suppress

from haiso.formats.numbers import parse_degrees, parse_position, plain, readings
from haiso.formats.sheets.clues import CODE, WINDOW, suggests
from haiso.formats.sheets.dates import split_date
from haiso.formats.sheets.keys import header_words
from haiso.formats.sheets.table import Column, Table
from haiso.formats.times import HOUR, SECONDS_IN, parse_clock, parse_duration, split_spans, without_at

LONGEST_VISIT_S = 3 * HOUR  # past which `9:00` is a time of day

_SAMPLE = 200
_BARE_SPAN = re.compile(r"(\d+) ?- ?(\d+)")


def holds_clock_times(table: Table, column: Column) -> bool:
    """Whether a good part of the cells are times of day or spans of them, and not only numbers, dates or durations."""
    return mostly(table, column, _is_clock_time, share=0.3)


def holds_codes(table: Table, column: Column) -> bool:
    """Whether the likes of `7-12` are no hours, as the header shows, or cells such as `7-1` or `330-0801`."""
    spans = [span for text in table.values(column)[:_SAMPLE] if (span := _BARE_SPAN.fullmatch(plain(text)))]
    is_bare = mostly(table, column, lambda text: _BARE_SPAN.fullmatch(plain(text)))
    is_headed_so = suggests(column, CODE, unless=WINDOW)
    return is_bare and (is_headed_so or sum(not _may_be_hours(*span.groups()) for span in spans) > 0.1 * len(spans))


def holds_durations(table: Table, column: Column) -> bool:
    """Whether most cells are as long as a visit may be, in a unit that they or the header state."""
    unit_s = SECONDS_IN.get(time_unit(column))
    return mostly(table, column, lambda text: visit_seconds(text, unit_s))


def holds_positions(table: Table, column: Column) -> bool:
    """Whether most cells have both coordinates of a point."""
    return mostly(table, column, _is_position)


def holds_degrees(table: Table, column: Column, axis: str) -> bool:
    """Whether most cells can be a `lat`, or a `lon`."""

    def is_degrees(text: str) -> bool:
        with suppress(ValueError):
            return abs(parse_degrees(text, axis)) <= 180
        return False

    return mostly(table, column, is_degrees)


def mostly(table: Table, column: Column, test: Callable[[str], object], share: float = 0.5) -> bool:
    """Whether more than this share of the cells that are not blank pass the test."""
    sample = table.values(column)[:_SAMPLE]
    return sum(bool(test(text)) for text in sample) > share * len(sample)


def time_unit(column: Column) -> str:
    """The last word of a header such as `Visit (min)` or `Minutes on site`. A lone `m` is more often metres."""
    units = [word for word in header_words(column.name) if word in SECONDS_IN and word != "m"]
    is_in_front = bool(units) and len(units[-1]) <= 3 and header_words(column.name)[-1] != units[-1]  # `Min stock`
    return units[-1] if units and not is_in_front else ""


def visit_seconds(text: str, unit_s: int | None) -> int | None:
    """None if the text is no such length."""
    with suppress(ValueError):
        if not plain(text).endswith(" m") and (seconds := parse_duration(text, unit_s, None)) < LONGEST_VISIT_S:
            return seconds
    return None


def _may_be_hours(start: str, end: str) -> bool:
    """As `9-12`, `9-5`, `22-6` and `0900-1230` may."""
    if max(len(start), len(end)) <= 2:
        first, last = int(start), int(end)
        return 4 <= first <= 23 and (first < last <= 24 or (3 <= last <= 8 and last < first))
    is_padded_alike = len(start) == 4 or not end.startswith("0")
    return is_padded_alike and all(re.fullmatch(r"[0-2]?\d(?:[0-5][05]|59)", each) for each in (start, end))


def _is_clock_time(text: str) -> bool:
    if readings(text):
        return bool(re.fullmatch(r"0\d[0-5][05]|0[.,]\d{3,}|\d\d?\.[03]0", plain(text)))
    with suppress(ValueError):
        return parse_clock(split_date(without_at(text)).clock) >= LONGEST_VISIT_S
    with suppress(ValueError):
        ends = [split_date(end).clock for span in split_spans(text) for end in span if end]
        return max(parse_clock(re.sub(r"^(\d\d?)(\d\d)$", r"\1:\2", end)) for end in ends) >= LONGEST_VISIT_S
    return False


def _is_position(text: str) -> bool:
    with suppress(ValueError):
        return not readings(text) and not _is_clock_time(text) and any(axis % 1 for axis in parse_position(text))
    return False

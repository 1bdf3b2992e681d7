"""Times in columns whose headers are not known, where a word of the header and every cell agree.

A guess fills only a field that the sheet otherwise lacks, and never gets a sheet refused. What is less sure than that
stays an attribute, of which `leftovers` warns.
"""

import re
import statistics
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from haiso.formats.numbers import plain, readings
from haiso.formats.sheets import clues
from haiso.formats.sheets.clues import OTHER_TIME, may_be_a_rule, suggests
from haiso.formats.sheets.contents import LONGEST_VISIT_S, time_unit, visit_seconds
from haiso.formats.sheets.durations import UNLIKELY_MINUTES
from haiso.formats.sheets.keys import split_brackets
from haiso.formats.sheets.shipments.columns import has_ends
from haiso.formats.sheets.spans import parse_spans
from haiso.formats.sheets.table import Column, Table
from haiso.formats.times import HOUR, SECONDS_IN, is_any_time, parse_clock

_SHORTEST_SHIFT_S = 4 * HOUR
_BARE_NUMBER = re.compile(r"(?<![\d:.h時])\d+(?![\d:.]| ?(?:[hap時]|uhr))")  # whose unit the other cells would settle


def guess_times(stops: Table, fleet: Table | None) -> None:
    """Service times, windows and shifts."""
    if not has_ends(stops):
        if _lacks(stops, "service") and (column := _only(stops, _is_service)):
            stops.guess("service", column._replace(unit=time_unit(column)), "the time spent at each stop")
        if _lacks(stops, "window", "hours", "release"):
            _guess_span(stops, "window", clues.WINDOW, _is_window)
    if fleet and _lacks(fleet, "shift", "latest_departure"):
        _guess_span(fleet, "shift", clues.SHIFT, _is_shift)


def _lacks(table: Table, *fields: str) -> bool:
    return not any(field.startswith(fields) for field in table.columns)


def _only(table: Table, fits: Callable[[Table, Column], bool]) -> Column | None:
    found = [column for column in table.unread if table.values(column) and fits(table, column)]
    return found[0] if len(found) == 1 else None


def _is_service(table: Table, column: Column) -> bool:
    """Bare numbers need both clues, as `Service level` and `Contract duration` hold them too."""
    found = [suggests(column, clue, unless=OTHER_TIME) for clue in (clues.LENGTH, clues.VISIT)]
    texts, unit_s = table.values(column), SECONDS_IN.get(time_unit(column))
    bare = [min(each.values()) for each in map(readings, texts) if any(each.values())]
    found[0] |= suggests(column, clues.TIME) and found[1] and _are_minutes(bare)
    if bare and unit_s is None and all(found) and not split_brackets(column.name)[1]:
        unit_s = 60 if statistics.median(bare) < UNLIKELY_MINUTES else None
    return any(found) and all(visit_seconds(text, unit_s) is not None for text in texts)


def _are_minutes(numbers: list[float]) -> bool:
    """Under `Visit time`, 9 and 14 may be hours of the day."""
    return bool(numbers) and (max(numbers) > 24 or all(number % 5 == 0 for number in numbers))


def _guess_span(table: Table, field: str, clue: re.Pattern[str], fits: Callable[[Table, Column], bool]) -> None:
    """From one column with both ends, or from two."""

    def is_end(side: re.Pattern[str], table: Table, column: Column) -> bool:
        return suggests(column, side) and suggests(column, clue, unless=OTHER_TIME) and _holds_instants(table, column)

    first, last = (_only(table, partial(is_end, side)) for side in (clues.START, clues.END))
    if column := _only(table, fits):
        table.guess(field, column, f"the {field}")
    elif first and last and first != last:
        table.guess(f"{field}_start", first, f"the start of the {field}")
        table.guess(f"{field}_end", last, f"the end of the {field}")


def _is_window(table: Table, column: Column) -> bool:
    return suggests(column, clues.WINDOW, unless=OTHER_TIME) and all(map(_lengths, table.values(column)))


def _is_shift(table: Table, column: Column) -> bool:
    """Spans that are as long as a day's work need no clue."""
    least_s = 0 if suggests(column, clues.SHIFT) else _SHORTEST_SHIFT_S
    lengths = map(_lengths, table.values(column))
    return may_be_a_rule(column, unless=OTHER_TIME) and all(len(each) == 1 and each[0] >= least_s for each in lengths)


def _lengths(text: str) -> list[int]:
    """Of the spans in a cell; none if it holds anything else."""
    with suppress(ValueError):
        if is_any_time(text):
            return [24 * HOUR]
        if not _BARE_NUMBER.search(plain(text)):
            spans = [span for span in parse_spans(text, lambda _: None) if span]
            if any(max(span.start_s, span.end_s) >= LONGEST_VISIT_S for span in spans):
                return [span.end_s - span.start_s for span in spans]
    return []


def _holds_instants(table: Table, column: Column) -> bool:
    with suppress(ValueError):
        texts = table.values(column)
        return not any(map(readings, texts)) and max(map(parse_clock, texts)) >= LONGEST_VISIT_S
    return False

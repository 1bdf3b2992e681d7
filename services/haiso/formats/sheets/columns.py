"""Gives each field the column whose header names it best, unless the cells show that it is about something else."""

import re
from collections.abc import Callable
from contextlib import suppress

from haiso.formats.numbers import plain, readings
from haiso.formats.sheets.dates import split_date
from haiso.formats.sheets.flags import holds_flags
from haiso.formats.sheets.table import Column, Table
from haiso.formats.sheets.vocabulary import DOUBTFUL, WEAK, Meaning
from haiso.formats.times import parse_clock, split_spans, without_at

_LABELS = ("id", "name", "type", "vehicle", "sequence")  # of which a sheet may well have several
_TIMES = ("window", "hours", "shift")
_SAMPLE = 200
_LONGEST_DURATION_S = 3 * 3600


def recognised(table: Table) -> Table:
    """The table, with its fields assigned."""
    meanings = {column: meaning for column in table.unread if (meaning := table.vocabulary.meaning(column.name))}
    fields = {meaning.field for meaning in meanings.values()}
    rivals: dict[str, list[tuple[int, Column]]] = {}
    for column, meaning in meanings.items():
        if not _is_namesake(table, column, meaning, fields):
            unit = meaning.unit or column.unit or getattr(table.vocabulary.meaning(column.header), "unit", "")
            rank = -1 if column.chosen else meaning.rank
            rivals.setdefault(meaning.field, []).append((rank, column._replace(unit=unit)))
    for field, ranked in rivals.items():
        # An empty column must not hide the times in another.
        filled = [each for each in ranked if each[0] < 0 or table.has_values(each[1])] if field not in _LABELS else []
        best = min(rank for rank, _ in filled or ranked)
        columns = [column for rank, column in filled or ranked if rank == best]
        table.assign(field, columns[:1] if field in _LABELS or best == DOUBTFUL else columns)
    return table


def _is_namesake(table: Table, column: Column, meaning: Meaning, fields: set[str]) -> bool:
    """A column `Service` that holds "Express", or `From` that holds towns, is about something else."""
    field = meaning.field
    if column.chosen:
        return field == "skills" and holds_flags(table, column)  # which is one skill, and not a list of them
    if not table.has_values(column):
        return False
    if meaning.rank == DOUBTFUL:
        other_end = re.sub("_start|_end", lambda end: "_end" if end[0] == "_start" else "_start", field)
        is_pair = other_end != field and other_end in fields
        has_bare_times = is_pair and _mostly(table, column, readings) and not holds_flags(table, column)
        return not has_bare_times and not holds_clock_times(table, column)
    if field == "count" and meaning.rank == WEAK:
        return not _mostly(table, column, readings)
    is_time = field == "service" or (field.startswith(_TIMES) and "_" in field and meaning.rank == WEAK)
    return is_time and not table.has_numbers(column)


def holds_clock_times(table: Table, column: Column) -> bool:
    """Whether a good part of the cells are times of day or spans of them, and not only numbers, dates or durations."""
    return _mostly(table, column, _is_clock_time, share=0.3)


def _mostly(table: Table, column: Column, test: Callable[[str], object], share: float = 0.5) -> bool:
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

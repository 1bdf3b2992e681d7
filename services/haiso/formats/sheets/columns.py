"""Gives each field the column whose header names it best, unless the cells show that it is about something else."""

import re

from haiso.formats.numbers import readings
from haiso.formats.sheets import clues
from haiso.formats.sheets.clues import suggests
from haiso.formats.sheets.contents import holds_clock_times, holds_degrees, mostly
from haiso.formats.sheets.ends import FROM, split_end, without_end
from haiso.formats.sheets.flags import holds_flags
from haiso.formats.sheets.headers import PRESET_NAMES, STOPS
from haiso.formats.sheets.keys import key_of, words
from haiso.formats.sheets.loads import names_a_measure
from haiso.formats.sheets.shipments.columns import meanings_at_destination, meanings_by_end
from haiso.formats.sheets.table import Column, Table
from haiso.formats.sheets.vocabulary import DOUBTFUL, WEAK, Meaning

_LABELS = ("id", "name", "type", "vehicle", "sequence")  # of which a sheet may well have several
_WINDOW_OR_HOURS = words("horaire horaires horario")  # the second, beside another window
_TIMES = ("window", "hours", "shift")
_RESTS = {"rest_duration": "rest_after", "daily_rest_duration": "daily_rest_after"}  # and what each needs


def recognised(table: Table) -> Table:
    """The table, with its fields assigned."""
    _assign_chosen_terms(table)
    meanings = meanings_by_end(table) or {
        column: meaning for column in table.unread if (meaning := table.vocabulary.meaning(column.name))
    }
    if table.vocabulary is STOPS and not _has_position(meanings):
        meanings |= _meanings_at_one_place(table, meanings)
    if len(windows := [column for column, meaning in meanings.items() if meaning.field == "window"]) > 1:
        hours = (column for column in windows if key_of(column.name) in _WINDOW_OR_HOURS)
        meanings |= {column: meanings[column]._replace(field="hours") for column in hours}
    fields = {meaning.field for meaning in meanings.values()}
    rivals: dict[str, list[tuple[int, Column]]] = {}
    for column, meaning in meanings.items():
        if not _is_namesake(table, column, meaning, fields):
            unit = meaning.unit or column.unit or getattr(table.vocabulary.meaning(column.header), "unit", "")
            rank = -1 if column.chosen else meaning.rank
            rivals.setdefault(meaning.field, []).append((rank, column._replace(unit=unit)))
    for field, ranked in rivals.items():
        is_label = without_end(field) in _LABELS
        # An empty column must not hide the times in another.
        filled = [each for each in ranked if not is_label and (each[0] < 0 or table.has_values(each[1]))]
        best = min(rank for rank, _ in filled or ranked)
        columns = [column for rank, column in filled or ranked if rank == best]
        table.assign(field, columns[:1] if is_label or best == DOUBTFUL else columns)
    return table


def _assign_chosen_terms(table: Table) -> None:
    """`--column together=Customer` leaves that column the name too, or the address."""
    for column in [each for each in table.unread if each.chosen and not table.vocabulary.meaning(each.name)]:
        if term := table.vocabulary.term(column.name):
            table.assign(term.field, [column._replace(unit=term.unit or column.unit)])
            own = column._replace(name=column.header, chosen=False)
            if term.field == "together" and getattr(STOPS.meaning(column.header), "field", "name") == "name":
                table.all_columns[table.all_columns.index(column)] = own
                table.keep_as_attribute(own)


def _has_position(meanings: dict[Column, Meaning]) -> bool:
    fields = {without_end(meaning.field) for meaning in meanings.values()}
    return "coordinates" in fields or {"lat", "lon"} <= fields


def _meanings_at_one_place(table: Table, known: dict[Column, Meaning]) -> dict[Column, Meaning]:
    """A sheet's only place is the stop's, be it `Drop Lat` or `Latitud del cliente`, unless goods are fetched there."""
    found = {column: meaning for column, meaning in meanings_at_destination(table).items() if column not in known}
    for axis in clues.AXES:
        if all(meaning.field != axis for meaning in (known | found).values()):
            columns = [each for each in table.unread if each not in known and _may_hold(table, each, axis)]
            found |= dict.fromkeys(columns if len(columns) == 1 else (), Meaning(axis, "", WEAK))
    if not _has_position(known | found):
        return {}
    table.guessed |= {meaning.field for meaning in found.values()} & {"lat", "lon", "coordinates"}
    return found


def _may_hold(table: Table, column: Column, axis: str) -> bool:
    is_elsewhere = split_end(column.name).end == FROM or suggests(column, clues.BASE)
    return suggests(column, clues.AXES[axis]) and not is_elsewhere and holds_degrees(table, column, axis)


def _is_namesake(table: Table, column: Column, meaning: Meaning, fields: set[str]) -> bool:
    """A column `Service` that holds "Express", or `From` that holds towns, is about something else."""
    field = meaning.field
    if column.chosen:
        return field == "skills" and holds_flags(table, column)  # which is one skill, and not a list of them
    if not table.has_values(column):
        return False
    if names_a_measure(column):  # `Gewicht (to)` is no end of a window
        return True
    if meaning.rank == DOUBTFUL:
        other_end = re.sub("_start|_end", lambda end: "_end" if end[0] == "_start" else "_start", field)
        is_pair = other_end != field and other_end in fields
        has_bare_times = is_pair and mostly(table, column, readings) and not holds_flags(table, column)
        return not has_bare_times and not holds_clock_times(table, column)
    if field == "count" and meaning.rank == WEAK:
        return not mostly(table, column, readings)
    if field == "driver_rules" and meaning.rank == WEAK:
        return not any(PRESET_NAMES.get(key_of(text)) for text in table.values(column))
    if field in _RESTS and meaning.rank == WEAK and not meaning.unit:  # `Rest` may be a remainder, or a day off
        return not any(each.startswith(_RESTS[field]) for each in fields)
    field = without_end(field)
    if field == "setup" and meaning.rank == WEAK and not meaning.unit:
        return True
    is_time = field in ("service", "setup") or (field.startswith(_TIMES) and "_" in field and meaning.rank == WEAK)
    return is_time and not table.has_numbers(column)

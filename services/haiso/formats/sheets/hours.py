"""A driver's hours in a row of the fleet: the break, the rests, and a law's rules by name."""

from functools import partial

from haiso.formats.driver_rules import PRESETS, add_driver_rules
from haiso.formats.sheets.durations import read_duration, read_short_duration
from haiso.formats.sheets.headers import PRESET_NAMES
from haiso.formats.sheets.keys import key_of
from haiso.formats.sheets.table import Row, Table
from haiso.formats.sheets.timeline import Timeline
from haiso.v1.problem_pb2 import Vehicle, Window


def add_hours(vehicle: Vehicle, table: Table, row: Row, timeline: Timeline) -> None:
    """People call both a break and a rest by either name, so a length that is alone serves whichever needs one."""
    span, limits = timeline.span(table, row, "break"), _limits(table, row, "rest")
    break_s, rest_s = (read_short_duration(table, row, f"{name}_duration") for name in ("break", "rest"))
    if limits and rest_s is None:
        break_s, rest_s = break_s if span else None, break_s
    elif span and not limits and break_s is None:
        break_s, rest_s = rest_s, None
    _add_break(vehicle, table, row, span, break_s)
    _add_rest(vehicle, table, row, "rest", rest_s, limits)
    daily_s = read_duration(table, row, "daily_rest_duration")
    _add_rest(vehicle, table, row, "daily_rest", daily_s, _limits(table, row, "daily_rest"))
    if name := table.read(row, "driver_rules", lambda cell, _: _preset_named(cell.text)):
        add_driver_rules([vehicle], name, partial(table.warn_of_row, row, "driver_rules"))


def ids_under(table: Table, preset: str) -> set[str]:
    """Of the vehicles whose rows name it."""
    named = (row for row in table.rows if PRESET_NAMES.get(key_of(table.text(row, "driver_rules"))) == preset)
    return {table.ids[row.number] for row in named}


def _add_break(vehicle: Vehicle, table: Table, row: Row, span: Window | None, duration: int | None) -> None:
    """With a length, the span bounds the break's start. Without one, the span is the break."""
    if span and duration:
        vehicle.breaks.add(id="break", window=span, duration_s=duration)
    elif span and duration is None and span.HasField("start_s") and span.HasField("end_s"):
        start, end = span.start_s, span.end_s
        vehicle.breaks.add(id="break", window=Window(start_s=start, end_s=start), duration_s=end - start)
    elif duration or (span and duration is None):
        rest = "after so many hours, rest_after_driving_h or rest_after_working_h"
        table.fault(row, "break_duration", f"a break needs break_start and break_end, and may have break_min; {rest}")


def _limits(table: Table, row: Row, name: str) -> dict[str, int]:
    """By the field of a `Rest`. Zero stands for none."""
    limits = {f"after_{what}_s": read_duration(table, row, f"{name}_after_{what}") for what in ("driving", "working")}
    return {field: seconds for field, seconds in limits.items() if seconds}


def _add_rest(
    vehicle: Vehicle, table: Table, row: Row, name: str, duration: int | None, limits: dict[str, int]
) -> None:
    if duration and limits:
        vehicle.rests.add(id=name.replace("_", "-"), duration_s=duration, **limits)
    elif duration:
        table.fault(row, f"{name}_duration", f"a rest needs {name}_after_driving_h or {name}_after_working_h")
    elif limits and not any(row.number in fault.rows for fault in table.faults[-1:]):
        field = f"{name}_{next(iter(limits)).removesuffix('_s')}"
        table.fault(row, field, f"a rest needs a length, in a column such as {name}_{'min' if name == 'rest' else 'h'}")


def _preset_named(text: str) -> str:
    if key_of(text) not in PRESET_NAMES:
        raise ValueError(f"is not one of {', '.join(PRESETS)} and none")
    return PRESET_NAMES[key_of(text)]

"""When a stop may be served or a vehicle may work, where a row says so in several ways: all must hold."""

import math
import re

from haiso.formats.faults import listed
from haiso.formats.sheets.table import Row, Table
from haiso.formats.sheets.timeline import Timeline
from haiso.formats.times import DAY
from haiso.v1.problem_pb2 import Window


def read_windows(table: Table, row: Row, timeline: Timeline, *names: str) -> list[Window]:
    """The times that are inside each of these fields. Numbered columns, such as `window2`, add alternatives."""
    windows: list[Window] = []
    read: list[str] = []
    for name in names:
        fields = [field for field in table.columns if re.fullmatch(rf"{name}(_start|_end)?\d?", field)]
        suffixes = sorted({re.sub(r"\D", "", field) for field in fields})
        given = [each for suffix in suffixes if (each := _both_ways(table, row, timeline, name, suffix)) is not None]
        if not given:
            continue
        alternatives = [window for each in given for window in each]
        is_daily = not any(timeline.has_date(table, row, field) for field in fields)
        windows = _common(windows, alternatives, is_daily=is_daily) if read else alternatives
        read += [field for field in fields if table.text(row, field)]
        if not windows:
            table.fault(row, read[0], f"no time is inside all of {listed([table.columns[field] for field in read])}")
            break
    return windows


def _both_ways(table: Table, row: Row, timeline: Timeline, name: str, suffix: str) -> list[Window] | None:
    """From a start and an end, and from a cell with both. None stands for any time."""
    from_ends, from_cell = timeline.span(table, row, name, suffix), timeline.spans(table, row, name + suffix)
    if from_ends and from_cell:
        return _common([from_ends], from_cell, is_daily=not timeline.has_date(table, row, name + suffix))
    return [from_ends] if from_ends else from_cell or None


def _common(windows: list[Window], others: list[Window], *, is_daily: bool) -> list[Window]:
    """The overlaps. Hours with no date hold on each day that a window touches, and may run into it from the last."""
    common = []
    for window in windows:
        first = window.start_s // DAY
        last = max(first, (window.end_s - 1) // DAY)
        for day in range(first - 1, last + 1) if is_daily else [0]:
            for other in others:
                other_end = other.end_s if other.HasField("end_s") else DAY if is_daily and day < last else math.inf
                start = max(window.start_s, other.start_s + day * DAY)
                end = min(window.end_s if window.HasField("end_s") else math.inf, other_end + day * DAY)
                if start <= end and (day >= first or end > first * DAY):
                    common.append(Window(start_s=start or None, end_s=None if end == math.inf else int(end)))
    return common


def not_before(windows: list[Window], instant_s: int) -> list[Window]:
    """What is left of the windows from then on. The list is empty only where nothing is left."""
    return _common(windows or [Window()], [Window(start_s=instant_s)], is_daily=False)


def move_into_night_shift(window: Window, shifts: list[Window]) -> bool:
    """With a shift of 22:00-06:00, a window of 01:00-02:00 means the small hours that follow."""
    is_over = window.HasField("end_s") and all(window.end_s < shift.start_s for shift in shifts)
    if not is_over or not any(window.start_s + DAY < shift.end_s for shift in shifts):
        return False
    if window.HasField("start_s"):
        window.start_s += DAY
    window.end_s += DAY
    return True

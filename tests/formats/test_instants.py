"""Windows for another try, as a flag or the drivers' lists give them."""

import pytest

from haiso import v1
from haiso.formats.instants import parse_windows
from haiso.report.times import clock, windows_text

EIGHT_S = 1_775_084_400  # 08:00 on 2 April 2026 in Tokyo


@pytest.mark.parametrize(("zone", "eight_s"), [("", 28_800), ("Asia/Tokyo", EIGHT_S)])
def test_windows_are_read_as_they_are_written(zone, eight_s):
    problem = v1.Problem(time_zone=zone, vehicles=[{"shift": {"start_s": eight_s}}])
    span = v1.Window(start_s=eight_s, end_s=eight_s + 5400)
    windows = [span, v1.Window(start_s=eight_s + 86_400), v1.Window(end_s=eight_s), v1.Window()]
    assert parse_windows(windows_text(windows, lambda instant: clock(problem, instant)), problem) == windows
    assert parse_windows("8:00-9:30", problem) == parse_windows("08:00 - 09:30", problem) == [span]


@pytest.mark.parametrize("text", ["", "14:00", "16:00-14:00", "soon-later"])
def test_anything_else_is_refused(text):
    with pytest.raises(ValueError, match=r"is not a window|ends before"):
        parse_windows(text, v1.Problem())

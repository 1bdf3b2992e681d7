"""Instants as a clock shows them."""

from collections.abc import Callable, Iterable
from datetime import datetime
from zoneinfo import ZoneInfo

from haiso.v1.problem_pb2 import Problem, Window


def clock(problem: Problem, instant_s: float) -> str:
    """`09:05`, and `25:30` past midnight; with a time zone, `2026-04-01 09:05` in that zone."""
    if problem.time_zone:
        return f"{local_time(problem, instant_s):%Y-%m-%d %H:%M}"
    hours, minutes = divmod(int(instant_s) // 60, 60)
    return f"{hours:02}:{minutes:02}"


def local_time(problem: Problem, instant_s: float) -> datetime:
    """The instant in the problem's time zone, which must be set."""
    return datetime.fromtimestamp(instant_s, ZoneInfo(problem.time_zone))


def windows_text(windows: Iterable[Window], show: Callable[[int], str]) -> str:
    """`09:00–12:00, from 15:00`."""
    return ", ".join(_window_text(window, show) for window in windows)


def _window_text(window: Window, show: Callable[[int], str]) -> str:
    if not window.HasField("end_s"):
        return f"from {show(window.start_s)}" if window.start_s else "any time"
    return f"{show(window.start_s)}–{show(window.end_s)}" if window.start_s else f"until {show(window.end_s)}"

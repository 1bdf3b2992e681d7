"""Instants as a clock shows them."""

from collections.abc import Callable, Iterable
from datetime import datetime
from zoneinfo import ZoneInfo

from haiso.v1.plan_pb2 import Route
from haiso.v1.problem_pb2 import Problem, Window

_DAY_S = 86_400
# A night shift's `29:30` is still read at a glance, and `55:30` is not.
_LAST_PLAIN_HOUR_S = 36 * 3600


def clock(problem: Problem, instant_s: float) -> str:
    """`09:05`, and `25:30` past midnight; with a time zone, `2026-04-01 09:05` in that zone."""
    if problem.time_zone:
        return f"{local_time(problem, instant_s):%Y-%m-%d %H:%M}"
    return _hours_and_minutes(instant_s)


def counts_days(problem: Problem, routes: Iterable[Route]) -> bool:
    """Whether people need the number of the day, as these routes run late and have no dates."""
    return not problem.time_zone and any(route.return_s > _LAST_PLAIN_HOUR_S for route in routes)


def day_clock(start_s: int, end_s: int | None = None) -> str:
    """`day 3 07:30`, or for a span `day 3 07:30–08:00` and `day 2 19:00–day 3 06:00`."""
    day, time = divmod(start_s, _DAY_S)
    start = f"day {day + 1} {_hours_and_minutes(time)}"
    if end_s is None or end_s // 60 == start_s // 60:
        return start
    return f"{start}–{_hours_and_minutes(end_s % _DAY_S) if end_s // _DAY_S == day else day_clock(end_s)}"


def _hours_and_minutes(seconds: float) -> str:
    hours, minutes = divmod(int(seconds) // 60, 60)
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

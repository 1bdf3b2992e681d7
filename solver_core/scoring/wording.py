"""Numbers and names, as they appear in sentences for a planner."""

from collections.abc import Sequence
from datetime import datetime
from zoneinfo import ZoneInfo

from solver_core.aspirations import Unit
from solver_core.limits import DRIVING, Limit
from solver_core.model import ENDLESS, LOAD_SCALE, Problem, Route
from solver_core.needs import Crew

_HOUR = 3600
_DAY = 24 * _HOUR
# With no time zone, a later instant does not count from a midnight that anyone has in mind.
_LAST_DAY = 100
_NAMES_SHOWN = 5


def number(value: float, decimals: int = 2) -> str:
    """With thousands marked and no trailing zeros."""
    return f"{value:,.{decimals}f}".rstrip("0").rstrip(".")


def amount(load: float, unit: str) -> str:
    """A load that is held in millionths."""
    return f"{number(load / LOAD_SCALE, 6)} {unit}"


def instant(seconds: int, time_zone: str = "") -> str:
    """'09:05 (32700 s)', with the day after the first, or with the date in a time zone."""
    if time_zone and seconds <= ENDLESS:
        return f"{datetime.fromtimestamp(seconds, ZoneInfo(time_zone)):%Y-%m-%d %H:%M} ({seconds} s)"
    days, time = divmod(seconds, _DAY)
    if days >= _LAST_DAY:
        return f"{seconds} s"
    day = f" on day {days + 1}" if days else ""
    return f"{time // _HOUR:02}:{time // 60 % 60:02}{day} ({seconds} s)"


def minutes(seconds: int) -> str:
    """'190 min', '5 min 1 s' or '20 s'."""
    if seconds < 60:
        return f"{seconds} s"
    return f"{seconds // 60:,} min" + (f" {seconds % 60} s" if seconds % 60 else "")


def duration(seconds: int) -> str:
    """'11 h' or '4 h 05 min 1 s', and under two hours in minutes."""
    if seconds < 2 * _HOUR:
        return minutes(seconds)
    hours, left = divmod(seconds, _HOUR)
    return f"{hours:,} h" + (f" {left // 60:02} min" if left else "") + (f" {left % 60} s" if left % 60 else "")


def duration_with_seconds(seconds: int) -> str:
    """'9 h (32,400 s)', for a figure that is held against a field of the problem."""
    return duration(seconds) + (f" ({seconds:,} s)" if seconds >= 60 else "")


def counted(count: int, noun: str) -> str:
    """'1 stop' or '2 stops'."""
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def quantity(value: int, unit: Unit) -> str:
    """'9 h (32,400 s)', '1,500 m' or '2 stops'."""
    if unit is Unit.SECOND:
        return duration_with_seconds(value)
    return f"{value:,} m" if unit is Unit.METRE else counted(value, unit)


def against(limit: Limit, most: int) -> str:
    """'against a limit of 2 stops'. A limit on driving is named, as a rest sets one too."""
    return f"against a limit of {quantity(most, limit.unit)}" + f", its {limit.field}" * (limit is DRIVING)


def names(ids: Sequence[str]) -> str:
    """The first few ids, and how many more there are."""
    shown = ", ".join(f'"{name}"' for name in ids[:_NAMES_SHOWN])
    return shown if len(ids) <= _NAMES_SHOWN else f"{shown} and {len(ids) - _NAMES_SHOWN:,} more"


def crew_names(crew: Crew) -> str:
    """The first few vehicles that a stop names."""
    return names(sorted(map(str, crew)))


def vehicle_name(problem: Problem, route: Route) -> str:
    """The route's vehicle, with its copy if there are several."""
    vehicle = problem.vehicles[route.vehicle]
    return f'vehicle "{vehicle.id}"' + (f" (copy {route.copy})" if vehicle.count > 1 else "")

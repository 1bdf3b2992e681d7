"""Numbers and names, as they appear in sentences for a planner."""

from collections.abc import Sequence

from solver_core.model import LOAD_SCALE, Problem, Route

# Larger instants are Unix time, whose zone the solver does not know.
_LAST_CLOCK_TIME = 100 * 3600
_NAMES_SHOWN = 5


def number(value: float, decimals: int = 2) -> str:
    """With thousands marked and no trailing zeros."""
    return f"{value:,.{decimals}f}".rstrip("0").rstrip(".")


def amount(load: float, unit: str) -> str:
    """A load that is held in millionths."""
    return f"{number(load / LOAD_SCALE, 6)} {unit}"


def instant(seconds: int) -> str:
    """The seconds, with the clock time if they count from a midnight."""
    if seconds >= _LAST_CLOCK_TIME:
        return f"{seconds} s"
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02} ({seconds} s)"


def counted(count: int, noun: str) -> str:
    """'1 stop' or '2 stops'."""
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def names(ids: Sequence[str]) -> str:
    """The first few ids, and how many more there are."""
    shown = ", ".join(f'"{name}"' for name in ids[:_NAMES_SHOWN])
    return shown if len(ids) <= _NAMES_SHOWN else f"{shown} and {len(ids) - _NAMES_SHOWN:,} more"


def vehicle_name(problem: Problem, route: Route) -> str:
    """The route's vehicle, with its copy if there are several."""
    vehicle = problem.vehicles[route.vehicle]
    return f'vehicle "{vehicle.id}"' + (f" (copy {route.copy})" if vehicle.count > 1 else "")

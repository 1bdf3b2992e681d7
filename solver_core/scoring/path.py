"""Where a route goes, and what it carries, whatever the time."""

from collections.abc import Sequence
from operator import add, sub
from typing import NamedTuple

from solver_core.model import Load, Problem, Route, Step, StepKind


class Path(NamedTuple):
    """The driving of a route.

    `drives` has an entry before each step and one before the end. A leg that breaks divide is entered before the first
    of them. A missing road adds nothing, and is listed by its two locations.
    """

    drives: list[int]
    distance: int
    missing_roads: list[tuple[int, int]]


class Trip(NamedTuple):
    """From the start or a reload to the next reload or the end. `loads` is on leaving, then after each step."""

    release: int
    loads: list[Load]

    @property
    def peak(self) -> Load:
        """The most that is on board, unit by unit."""
        return tuple(map(max, zip(*self.loads, strict=True)))


def location_of(problem: Problem, step: Step) -> int:
    """Where a stop or a reload takes place."""
    return problem.stops[step.target].location if step.kind is StepKind.STOP else step.target


def trace(problem: Problem, route: Route) -> Path:
    """Follow the route's legs. Those from an unset start and to an unset end are free."""
    vehicle = problem.vehicles[route.vehicle]
    find_leg = problem.travel[vehicle.profile].leg
    calls: list[tuple[int, int | None]] = [
        (position, location_of(problem, step))
        for position, step in enumerate(route.steps)
        if step.kind is not StepKind.BREAK
    ]
    drives = [0] * (len(route.steps) + 1)
    distance, missing_roads = 0, []
    origin, leg_begins = vehicle.start, 0
    for position, destination in [*calls, (len(route.steps), vehicle.end)]:
        if origin is not None and destination is not None:
            if leg := find_leg(origin, destination):
                drives[leg_begins] = leg.duration
                distance += leg.distance
            else:
                missing_roads.append((origin, destination))
        origin, leg_begins = destination, position + 1
    return Path(drives, distance, missing_roads)


def trips_of(problem: Problem, route: Route) -> list[Trip]:
    """Divide the route at its reloads."""
    reloads = [position for position, step in enumerate(route.steps) if step.kind is StepKind.RELOAD]
    bounds = zip([-1, *reloads], [*reloads, len(route.steps)], strict=True)
    return [_trip(problem, route.steps[before + 1 : after]) for before, after in bounds]


def _trip(problem: Problem, steps: Sequence[Step]) -> Trip:
    stops = [problem.stops[step.target] for step in steps if step.kind is StepKind.STOP]
    nothing = (0,) * len(problem.units)
    load: Load = tuple(map(sum, zip(nothing, *(stop.delivery or nothing for stop in stops), strict=True)))
    loads = [load]
    for step in steps:
        if step.kind is StepKind.STOP:
            stop = problem.stops[step.target]
            if any(stop.delivery):
                load = tuple(map(sub, load, stop.delivery))
            if any(stop.pickup):
                load = tuple(map(add, load, stop.pickup))
        loads.append(load)
    return Trip(max((stop.release for stop in stops), default=0), loads)


def load_percent(load: Load, capacity: Load) -> float:
    """How full the fullest unit is. Units that the vehicle cannot carry at all are left to the capacity rule."""
    return max((100 * held / room for held, room in zip(load, capacity, strict=False) if room), default=0.0)

"""Where a route goes, and what it carries, whatever the time."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from operator import add, sub
from typing import NamedTuple

from solver_core.model import Load, Problem, Route, Step, StepKind


class Path(NamedTuple):
    """The driving and the work of a route.

    `drives` has an entry before each step and one before the end. A leg that pauses divide is entered before the first
    of them. A missing road adds nothing, and is listed by its two locations. `lengths` has each step's own time.
    """

    drives: list[int]
    lengths: list[int]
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
        (position, location_of(problem, step)) for position, step in enumerate(route.steps) if not step.is_pause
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
    return Path(drives, list(_lengths(problem, route)), distance, missing_roads)


def runs_of(problem: Problem, steps: Iterable[Step]) -> list[tuple[Step, ...]]:
    """The calls among these steps: each alone, but for stops in a row that have one `together` key."""
    runs: list[list[Step]] = []
    key = ""
    for step in (step for step in steps if not step.is_pause):
        before, key = key, problem.stops[step.target].together if step.kind is StepKind.STOP else ""
        if not key or key != before:
            runs.append([])
        runs[-1].append(step)
    return list(map(tuple, runs))


def parted_visits(problem: Problem, route: Route) -> Iterator[list[int]]:
    """The stops of each run that is less than its whole visit. A pause between two stops does not part them."""
    for run in runs_of(problem, route.steps) if problem.visits else ():
        stops = [step.target for step in run if step.kind is StepKind.STOP]
        if stops and len(set(stops)) < len(problem.visit_of(stops[0])):
            yield stops


def _lengths(problem: Problem, route: Route) -> Iterator[int]:
    vehicle = problem.vehicles[route.vehicle]
    parked_at = vehicle.start if vehicle.so_far.parked else None
    for kind, target in route.steps:
        if kind is StepKind.STOP:
            stop = problem.stops[target]
            yield stop.service + (stop.setup if stop.location != parked_at else 0)
            parked_at = stop.location
        elif kind is StepKind.RELOAD:
            yield vehicle.reload.duration if vehicle.reload else 0
            parked_at = None
        else:
            yield vehicle.pause(Step(kind, target)).duration


def trips_of(problem: Problem, route: Route) -> list[Trip]:
    """Divide the route at its reloads."""
    reloads = [position for position, step in enumerate(route.steps) if step.kind is StepKind.RELOAD]
    bounds = zip([-1, *reloads], [*reloads, len(route.steps)], strict=True)
    past = problem.vehicles[route.vehicle].so_far
    kept = past.carried
    trips: list[Trip] = []
    shipped: dict[int, Load] = {}
    for before, after in bounds:
        steps = route.steps[before + 1 : after]
        trips.append(_trip(problem, steps, shipped, [kept] if trips else [kept, past.collected]))
        if any(kept):
            served = (problem.stops[step.target].aboard for step in steps if step.kind is StepKind.STOP)
            kept = changed(kept, (), total(problem, (each.load for each in served if each)))
    return trips


def pickups_left(problem: Problem, route: Route) -> Load:
    """The pickups for the depot that are on board at the route's end."""
    last_trip = itertools.takewhile(lambda step: step.kind is not StepKind.RELOAD, reversed(route.steps))
    pickups = [problem.stops[step.target].pickup for step in last_trip if step.kind is StepKind.STOP]
    past = problem.vehicles[route.vehicle].past
    if past and all(step.kind is not StepKind.RELOAD for step in route.steps):
        pickups.append(past.collected)
    return total(problem, pickups)


def _trip(problem: Problem, steps: Sequence[Step], shipped: dict[int, Load], others: Sequence[Load]) -> Trip:
    """`shipped` holds the shipments on board, by their delivery, and is carried on from trip to trip."""
    stops = [problem.stops[step.target] for step in steps if step.kind is StepKind.STOP]
    load = total(problem, [*(stop.delivery for stop in stops), *shipped.values(), *others])
    loads = [load]
    for kind, target in steps:
        if kind is StepKind.STOP:
            stop, shipment = problem.stops[target], problem.shipment_of.get(target)
            load = changed(load, stop.pickup, stop.delivery)
            if stop.aboard:
                load = changed(load, (), stop.aboard.load)
            if shipment and target == shipment.pickup and shipment.delivery not in shipped:
                shipped[shipment.delivery] = shipment.load
                load = changed(load, shipment.load, ())
            elif shipment:
                load = changed(load, (), shipped.pop(target, ()))
        loads.append(load)
    return Trip(max((stop.release for stop in stops), default=0), loads)


def changed(load: Load, taken_on: Load, left: Load) -> Load:
    """A load, with some goods more and some less."""
    if any(left):
        load = tuple(map(sub, load, left))
    return tuple(map(add, load, taken_on)) if any(taken_on) else load


def total(problem: Problem, loads: Iterable[Load]) -> Load:
    """The sum of loads, of which any may be `()`."""
    return tuple(map(sum, zip((0,) * len(problem.units), *filter(None, loads), strict=True)))


def load_percent(load: Load, capacity: Load) -> float:
    """How full the fullest unit is. Units that the vehicle cannot carry at all are left to the capacity rule."""
    return max((100 * held / room for held, room in zip(load, capacity, strict=False) if room), default=0.0)

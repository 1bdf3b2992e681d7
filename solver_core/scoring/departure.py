"""When a route leaves. That follows from its steps alone, so a plan that is evaluated gets the times that it has.

Without rests and traffic, it is the best departure of all. With them the duration has no simple shape, and it is the
best of a few: the earliest, the best without them, each edge of the traffic, and each of those put off while that only
takes waiting away.
"""

import functools
import itertools
from collections.abc import Callable, Iterator, Sequence

from solver_core.model import ENDLESS, Problem, Route, StepKind, Vehicle
from solver_core.scoring.path import Path, Trip
from solver_core.scoring.schedule import Schedule, drive, earliest_departure, earliest_end

LeavingAt = Callable[[int], Schedule]


def best_schedule(problem: Problem, route: Route, path: Path, trips: Sequence[Trip]) -> Schedule:
    """Of the departures that keep the rules with the least lateness, the shortest, and of those the earliest."""
    vehicle = problem.vehicles[route.vehicle]
    earliest = earliest_departure(vehicle, trips)
    plainly_at = functools.partial(drive, problem, vehicle.plain, route, path, trips)
    punctual = _shortest(problem, vehicle, plainly_at, plainly_at(earliest))
    plain = _late_if_need_be(problem, route, plainly_at, punctual, earliest)
    if not vehicle.is_clocked:
        return plain
    closings = (problem.stops[target].windows for kind, target in route.steps if kind is StepKind.STOP)
    last = min([vehicle.shift.end, *(windows[-1].end + problem.max_lateness for windows in closings if windows)])
    edges = (edge for edge in vehicle.traffic.edges if edge <= last)
    others = [] if problem.no_waiting else [punctual.departure, *edges]
    leaving_at = functools.partial(drive, problem, vehicle, route, path, trips)
    best = _best_of_few(problem, vehicle, leaving_at, earliest, others)
    return best if plain is punctual else min(best, leaving_at(plain.departure), key=merit)


def merit(times: Schedule) -> tuple[bool, int, int, int, int]:
    """Orders the schedules of a route with rests or traffic. Lower is better."""
    return times.breach > 0, times.overrun, times.breach, times.duration, times.departure


def _late_if_need_be(problem: Problem, route: Route, leaving_at: LeavingAt, best: Schedule, earliest: int) -> Schedule:
    """This schedule, or a later one that keeps the rules at the price of lateness that is allowed."""
    vehicle = problem.vehicles[route.vehicle]
    # A break that could have been a step is no reason to be late.
    if problem.max_lateness and all(pause.window.end < earliest for pause in best.missed):
        later = _first_valid(problem, route, leaving_at, best)
        if later and later is not best:
            return _shortest(problem, vehicle, leaving_at, later)
    return best


def _shortest(problem: Problem, vehicle: Vehicle, leaving_at: LeavingAt, first: Schedule) -> Schedule:
    """The best of this schedule and the later ones in which nothing is later."""
    later = _worth_trying(problem, vehicle, leaving_at, first)
    # Only where early arrivals count can a still later departure undo lateness.
    select = filter if problem.no_waiting else itertools.takewhile
    harmless = select(lambda each: each.overrun <= first.overrun, later)
    return min(harmless, key=lambda each: (len(each.missed), each.duration))


def _worth_trying(problem: Problem, vehicle: Vehicle, leaving_at: LeavingAt, times: Schedule) -> Iterator[Schedule]:
    """This schedule, and then each later one at which waiting has gone or a missed break is over."""
    while True:
        yield times
        departures = [earliest_end(pause) for pause in times.missed]
        if times.waiting and not problem.no_waiting:
            # With no slack left, one more second either makes something late or moves a stop on to its next window.
            delay = min(times.slack, times.waiting) or 1
            departures.append(min(times.departure + delay, vehicle.latest_departure))
        if not times.departure < min(departures, default=0) <= vehicle.latest_departure:
            return
        times = leaving_at(min(departures))


def _first_valid(problem: Problem, route: Route, leaving_at: LeavingAt, times: Schedule) -> Schedule | None:
    """The first schedule from this one on that has its breaks and keeps its limit, if no stop is too late for it."""
    vehicle = problem.vehicles[route.vehicle]
    limit = ENDLESS if vehicle.max_duration is None else vehicle.max_duration
    allowed = [problem.max_lateness if step.kind is StepKind.STOP else 0 for step in route.steps]
    while times.missed or times.duration > limit:
        if times.duration - (0 if problem.no_waiting else times.waiting) > limit and not times.missed:
            return None
        times = leaving_at(max(map(earliest_end, times.missed), default=times.finish - limit))
        too_late = any(visit.deviation > most for visit, most in zip(times.visits, allowed, strict=True))
        if too_late or times.departure > vehicle.latest_departure or times.finish > vehicle.shift.end:
            return None
    return times


def _best_of_few(
    problem: Problem, vehicle: Vehicle, leaving_at: LeavingAt, earliest: int, others: Sequence[int]
) -> Schedule:
    """Try the earliest departure, then in order the others and the end of any break that is missed."""
    best = times = leaving_at(earliest)
    reached = -1
    while True:
        best = min(best, times, key=merit)
        is_hopeless = times.overrun > best.overrun and not (best.breach and problem.max_lateness)
        if times.waiting and times.departure > reached and not (is_hopeless or problem.no_waiting):
            later = _put_off(vehicle, leaving_at, times)
            best, reached = min(best, later, key=merit), later.departure
        left = [each for each in (*others, *map(earliest_end, times.missed)) if each > times.departure]
        if not left or min(left) > vehicle.latest_departure:
            return best
        times = leaving_at(min(left))


def _put_off(vehicle: Vehicle, leaving_at: LeavingAt, times: Schedule) -> Schedule:
    """The latest departure that is back as soon and is no worse, by bisection. On a free road, the guess is right."""
    too_late = min(times.finish, vehicle.latest_departure + 1)
    guess = times.departure + min(times.slack, times.waiting)
    while times.departure + 1 < too_late:
        departure = max(guess, times.departure + 1)
        if departure > guess + 1 or departure >= too_late:
            departure = (times.departure + too_late) // 2
        later = leaving_at(departure)
        if later.finish <= times.finish and merit(later) < merit(times):
            times = later
        else:
            too_late = departure
    return times

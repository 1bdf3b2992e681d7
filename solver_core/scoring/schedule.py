"""When a route leaves, and when each of its steps happens."""

import functools
import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from solver_core.model import ENDLESS, Break, Problem, Route, StepKind, Vehicle, Window
from solver_core.scoring.path import Path, Trip


class Visit(NamedTuple):
    """The times of one step. `deviation` is from its window to `start`: negative when early, positive when late."""

    arrival: int
    start: int
    departure: int
    deviation: int


class Schedule(NamedTuple):
    """A route's times from one departure.

    `overrun` sums the seconds past windows and past the shift. `slack` is the most that the departure can be put off
    with no more overrun, and with every stop still in the window that it uses now. `missed` are the breaks that are
    not among the steps, and fit neither before the departure nor after the return.
    """

    departure: int
    finish: int
    visits: list[Visit]
    waiting: int
    overrun: int
    slack: int
    missed: list[Break]

    @property
    def duration(self) -> int:
        """From departure to return."""
        return self.finish - self.departure


Driver = Callable[[int], Schedule]


def schedule(problem: Problem, route: Route, path: Path, trips: Sequence[Trip]) -> Schedule:
    """Of the departures that keep the rules with the least lateness, the shortest, and of those the earliest."""
    vehicle = problem.vehicles[route.vehicle]
    leaving_at = functools.partial(drive, problem, route, path, trips)
    earliest = earliest_departure(vehicle, trips)
    best = _shortest(problem, vehicle, leaving_at, leaving_at(earliest))
    # A break that could have been a step is no reason to be late.
    if problem.max_lateness and all(rest.window.end < earliest for rest in best.missed):
        later = _first_valid(problem, route, leaving_at, best)
        if later and later is not best:
            return _shortest(problem, vehicle, leaving_at, later)
    return best


def earliest_departure(vehicle: Vehicle, trips: Sequence[Trip]) -> int:
    """When the shift has begun and the first trip's goods are there."""
    return max(vehicle.shift.start, trips[0].release)


def earliest_end(rest: Break) -> int:
    """A route that leaves from then on has the break behind it."""
    return rest.window.start + rest.duration


def _shortest(problem: Problem, vehicle: Vehicle, leaving_at: Driver, first: Schedule) -> Schedule:
    """The best of this schedule and the later ones in which nothing is later."""
    later = _worth_trying(problem, vehicle, leaving_at, first)
    # Only where early arrivals count can a still later departure undo lateness.
    select = filter if problem.no_waiting else itertools.takewhile
    harmless = select(lambda each: each.overrun <= first.overrun, later)
    return min(harmless, key=lambda each: (len(each.missed), each.duration))


def _worth_trying(problem: Problem, vehicle: Vehicle, leaving_at: Driver, times: Schedule) -> Iterator[Schedule]:
    """This schedule, and then each later one at which waiting has gone or a missed break is over."""
    while True:
        yield times
        departures = [earliest_end(rest) for rest in times.missed]
        if times.waiting and not problem.no_waiting:
            # With no slack left, one more second either makes something late or moves a stop on to its next window.
            delay = min(times.slack, times.waiting) or 1
            departures.append(min(times.departure + delay, vehicle.latest_departure))
        if not times.departure < min(departures, default=0) <= vehicle.latest_departure:
            return
        times = leaving_at(min(departures))


def _first_valid(problem: Problem, route: Route, leaving_at: Driver, times: Schedule) -> Schedule | None:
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


def drive(problem: Problem, route: Route, path: Path, trips: Sequence[Trip], departure: int) -> Schedule:
    """The times that follow from leaving at `departure`."""
    vehicle = problem.vehicles[route.vehicle]
    releases = (trip.release for trip in trips[1:])
    visits = []
    now, still_to_drive = departure, 0
    waiting, overrun, slack = 0, 0, ENDLESS
    cushion = 0  # How much later the vehicle could have left, and still be free at `now`.
    for (kind, target), leg, length in zip(route.steps, path.drives, path.lengths, strict=False):
        still_to_drive += leg
        arrival = now + still_to_drive
        if kind is StepKind.STOP:
            stop = problem.stops[target]
            start, deviation = arrival, 0
            if stop.windows and problem.no_waiting:
                deviation = from_nearest(stop.windows, arrival)
            elif stop.windows:
                window = next_window(stop.windows, arrival)
                start, deviation = max(arrival, window.start), max(arrival - window.end, 0)
                slack = min(slack, waiting + max(window.end - arrival, 0))
        elif kind is StepKind.RELOAD:
            start, deviation = max(arrival, next(releases) - length), 0
        else:
            window = vehicle.breaks[target].window
            start = max(now, window.start)
            arrival, deviation = min(arrival, start), max(start - window.end, 0)
            slack = min(slack, cushion + max(window.end - now, 0))
        still_to_drive -= arrival - now
        waiting += start - arrival
        cushion = cushion + start - now if kind is StepKind.BREAK else waiting
        overrun += max(deviation, 0)
        now = start + length
        visits.append(Visit(arrival, start, now, deviation))
    finish = now + still_to_drive + path.drives[-1]
    overrun += max(finish - vehicle.shift.end, 0)
    slack = min(slack, waiting + max(vehicle.shift.end - finish, 0))
    missed = [
        rest
        for index, rest in enumerate(vehicle.breaks)
        if departure < earliest_end(rest) and finish > rest.window.end and (StepKind.BREAK, index) not in route.steps
    ]
    return Schedule(departure, finish, visits, waiting, overrun, slack, missed)


def next_window(windows: Sequence[Window], arrival: int) -> Window:
    """The first window that has not closed, or else the last."""
    for window in windows:
        if arrival <= window.end:
            return window
    return windows[-1]


def from_nearest(windows: Sequence[Window], arrival: int) -> int:
    """Midway between two windows counts as late, which is the deviation that comes first."""
    return min((arrival - min(max(arrival, start), end) for start, end in windows), key=abs)

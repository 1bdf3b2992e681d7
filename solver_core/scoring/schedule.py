"""When a route leaves, and when each of its steps happens."""

from collections.abc import Sequence
from typing import NamedTuple

from solver_core.model import ENDLESS, Problem, Route, StepKind, Window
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
    with no more overrun, and with every stop still in the window that it uses now.
    """

    departure: int
    finish: int
    visits: list[Visit]
    waiting: int
    overrun: int
    slack: int

    @property
    def duration(self) -> int:
        """From departure to return."""
        return self.finish - self.departure


def schedule(problem: Problem, route: Route, path: Path, trips: Sequence[Trip]) -> Schedule:
    """Of the departures that make nothing later than it has to be, the earliest with the least waiting."""
    earliest = max(problem.vehicles[route.vehicle].shift.start, trips[0].release)
    best = latest = drive(problem, route, path, trips, earliest)
    while latest.waiting and not problem.no_waiting:
        # With no slack left, one more second either makes something late or moves a stop on to its next window.
        delay = min(latest.slack, latest.waiting) or 1
        latest = drive(problem, route, path, trips, latest.departure + delay)
        if latest.overrun > best.overrun:
            break
        if latest.waiting < best.waiting:
            best = latest
    return best


def drive(problem: Problem, route: Route, path: Path, trips: Sequence[Trip], departure: int) -> Schedule:
    """The times that follow from leaving at `departure`."""
    vehicle = problem.vehicles[route.vehicle]
    releases = (trip.release for trip in trips[1:])
    visits = []
    now, still_to_drive = departure, 0
    waiting, overrun, slack = 0, 0, ENDLESS
    cushion = 0  # How much later the vehicle could have left, and still be free at `now`.
    for (kind, target), leg in zip(route.steps, path.drives, strict=False):
        still_to_drive += leg
        arrival = now + still_to_drive
        if kind is StepKind.STOP:
            stop = problem.stops[target]
            start, deviation, length = arrival, 0, stop.service
            if stop.windows and problem.no_waiting:
                deviation = _from_nearest(stop.windows, arrival)
            elif stop.windows:
                window = _next_window(stop.windows, arrival)
                start, deviation = max(arrival, window.start), max(arrival - window.end, 0)
                slack = min(slack, waiting + max(window.end - arrival, 0))
        elif kind is StepKind.RELOAD:
            length = vehicle.reload.duration if vehicle.reload else 0
            start, deviation = max(arrival, next(releases) - length), 0
        else:
            window, length = vehicle.breaks[target].window, vehicle.breaks[target].duration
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
    return Schedule(departure, finish, visits, waiting, overrun, slack)


def _next_window(windows: Sequence[Window], arrival: int) -> Window:
    """The first window that has not closed, or else the last."""
    for window in windows:
        if arrival <= window.end:
            return window
    return windows[-1]


def _from_nearest(windows: Sequence[Window], arrival: int) -> int:
    """Midway between two windows counts as late, which is the deviation that comes first."""
    return min((arrival - min(max(arrival, start), end) for start, end in windows), key=abs)

"""When each step of a route happens, from one departure."""

from collections.abc import Sequence
from typing import NamedTuple

from solver_core.model import Break, Problem, Route, StepKind, Vehicle
from solver_core.scoring.driver import Driver, Stretch, Visit
from solver_core.scoring.path import Path, Trip


class Schedule(NamedTuple):
    """A route's times from one departure. `waiting`, `overrun` and `slack` are as a `Driver` counts them.

    `missed` are the breaks that are not among the steps, and fit neither before the departure nor after the return.
    `overdue` are the stretches that lack a rest. `breach` sums the seconds by which any rule of time is broken.
    """

    departure: int
    finish: int
    visits: list[Visit]
    driving: int = 0
    waiting: int = 0
    overrun: int = 0
    slack: int = 0
    breach: int = 0
    missed: Sequence[Break] = ()
    overdue: Sequence[Stretch] = ()

    @property
    def duration(self) -> int:
        """From departure to return."""
        return self.finish - self.departure


def earliest_departure(vehicle: Vehicle, trips: Sequence[Trip]) -> int:
    """When the shift has begun and the first trip's goods are there."""
    return max(vehicle.shift.start, trips[0].release)


def earliest_end(pause: Break) -> int:
    """A route that leaves from then on has the break behind it."""
    return pause.window.start + pause.duration


def drive(
    problem: Problem, vehicle: Vehicle, route: Route, path: Path, trips: Sequence[Trip], departure: int
) -> Schedule:
    """The times that follow from leaving at `departure`. A vehicle with no rests passes over the route's."""
    driver, visits = Driver(problem, vehicle, departure), list[Visit]()
    releases = (trip.release for trip in trips[1:])
    for (kind, target), leg, length in zip(route.steps, path.drives, path.lengths, strict=False):
        driver.left += leg
        was_resting = driver.resting
        if kind is StepKind.STOP:
            visit = driver.serve(problem.stops[target].windows, length)
        elif kind is StepKind.RELOAD:
            visit = driver.reload(next(releases), length)
        elif kind is StepKind.BREAK:
            visit = driver.take_break(vehicle.breaks[target])
        else:
            visit = driver.take_rest(target) if vehicle.rests else Visit(driver.now, driver.now, driver.now, 0)
        if was_resting:
            visits[-1] = visits[-1]._replace(departure=visit.arrival)
        visits.append(visit)
    driver.left += path.drives[-1]
    driver.come_home()
    finish = driver.now
    missed = [
        pause
        for index, pause in enumerate(vehicle.breaks)
        if departure < earliest_end(pause) and finish > pause.window.end and (StepKind.BREAK, index) not in route.steps
    ]
    breach = driver.breach + _past_limits(vehicle, departure, driver)
    breach += sum(min(earliest_end(pause) - departure, finish - pause.window.end) for pause in missed)
    counts = driver.driving, driver.waiting, driver.overrun, driver.slack
    return Schedule(departure, finish, visits, *counts, breach, missed, driver.overdue)


def _past_limits(vehicle: Vehicle, departure: int, driver: Driver) -> int:
    limited = (
        (departure, vehicle.latest_departure),
        (driver.now - departure, vehicle.max_duration),
        (driver.driving, vehicle.max_driving),
    )
    past = sum(value - limit for value, limit in limited if limit is not None and value > limit)
    return past + sum(stretch.excess for stretch in driver.overdue)

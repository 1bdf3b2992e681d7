"""Where a route's breaks and rests are taken.

With rests or traffic, the route is followed from one departure, keeping each label that no other dominates. The steps
that this gives have a best departure of their own, from which the pauses are placed once more.
"""

import dataclasses
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from solver_core.editing.breaks import NEXT_BREAKS, locked_pauses, with_best_breaks
from solver_core.model import ENDLESS, MOST_PAUSES, Problem, Route, Step, StepKind
from solver_core.scoring.departure import best_schedule, merit
from solver_core.scoring.driver import Driver
from solver_core.scoring.journey import Journey, follow
from solver_core.scoring.path import trace, trips_of
from solver_core.scoring.schedule import Schedule, earliest_departure, earliest_end

# It takes many breaks that overlap to need more.
_MOST_LABELS = 32


def with_best_pauses(problem: Problem, route: Route) -> Route:
    """The route with its unlocked breaks and rests placed anew, or as it is if that is better."""
    if problem.vehicles[route.vehicle].is_clocked:
        return with_least_broken_pauses(problem, route)
    return with_best_breaks(problem, route)


def with_least_broken_pauses(problem: Problem, route: Route) -> Route:
    """The same by this module's method, which gives a route its pauses even where it breaks another rule."""
    vehicle = problem.vehicles[route.vehicle]
    if not (vehicle.breaks or vehicle.rests):
        return route
    placing = _Placing(problem, route)
    for departure in placing.departures():
        placing.place_from(placing.place_from(departure).departure)
        if not placing.best()[1].breach:
            break
    for departure in placing.after_breaks():
        placing.place_from(departure)
    return placing.best()[0]


def without_pauses(problem: Problem, route: Route) -> Journey:
    """The route's calls, by a driver who needs no break and no rest."""
    vehicles = list(problem.vehicles)
    vehicles[route.vehicle] = dataclasses.replace(vehicles[route.vehicle], breaks=(), rests=())
    return follow(dataclasses.replace(problem, vehicles=tuple(vehicles)), route.bare)


class _Label(NamedTuple):
    """One way to have come so far."""

    driver: Driver
    taken: int  # a bit for each break that is behind it
    paused: int  # the least length of its pauses
    pauses: tuple[tuple[int, Step], ...]  # each with its leg


class _Placing:
    """The routes that have been tried with one route's stops and reloads."""

    def __init__(self, problem: Problem, route: Route) -> None:
        self._problem, self._vehicle = problem, problem.vehicles[route.vehicle]
        self._bare = dataclasses.replace(route, steps=route.bare.steps)
        self._path, self._trips = trace(problem, self._bare), trips_of(problem, self._bare)
        self._locked, self._first_free_leg = locked_pauses(route)
        pinned = {step.target for step in route.steps[: route.locked] if step.kind is StepKind.BREAK}
        self._free = {index: pause for index, pause in enumerate(self._vehicle.breaks) if index not in pinned}
        self._tried: dict[Route, Schedule] = {}
        self._placed: dict[int, Schedule] = {}
        self._schedule(route)

    def best(self) -> tuple[Route, Schedule]:
        """Of routes that are alike in time, the one with the fewest steps. One that lacks a pause comes last."""

        def rank(route: Route) -> tuple[int, ...]:
            times = self._tried[route]
            return bool(times.overdue), len(times.missed), *merit(times), len(route.steps)

        route = min(self._tried, key=rank)
        return route, self._tried[route]

    def departures(self) -> Iterator[int]:
        """Those to place from, the likeliest first."""
        vehicle, earliest = self._vehicle, earliest_departure(self._vehicle, self._trips)
        yield without_pauses(self._problem, self._bare).schedule.departure
        yield earliest
        later = {*map(earliest_end, self._free.values()), *vehicle.traffic.edges}
        yield from sorted(each for each in later if earliest < each <= min(vehicle.latest_departure, vehicle.shift.end))

    def after_breaks(self) -> list[int]:
        """The departures that have a break behind them, and may yet reach every stop."""
        stops = [self._problem.stops[target] for kind, target in self._bare.steps if kind is StepKind.STOP]
        closings = (stop.windows[-1].end for stop in stops if stop.windows)
        last = min(self._vehicle.latest_departure, self._vehicle.shift.end, *closings)
        return [end for end in map(earliest_end, self._free.values()) if self.best()[1].departure < end <= last]

    def place_from(self, departure: int) -> Schedule:
        """Try the pauses that are best from this departure, and return their own best schedule."""
        if departure not in self._placed:
            steps = list(self._bare.steps)
            for leg, pause in reversed(self._best_label(departure).pauses):
                steps.insert(leg, pause)
            self._placed[departure] = self._schedule(dataclasses.replace(self._bare, steps=tuple(steps)))
        return self._placed[departure]

    def _schedule(self, route: Route) -> Schedule:
        if route not in self._tried:
            self._tried[route] = best_schedule(self._problem, route, trace(self._problem, route), self._trips)
        return self._tried[route]

    def _best_label(self, departure: int) -> _Label:
        before = sum(1 << index for index, pause in self._free.items() if earliest_end(pause) <= departure)
        labels = [_Label(Driver(self._problem, self._vehicle, departure), before, 0, ())]
        releases = (trip.release for trip in self._trips[1:])
        for leg, ((kind, target), length) in enumerate(zip(self._bare.steps, self._path.lengths, strict=True)):
            labels, release = self._along(leg, labels), next(releases) if kind is StepKind.RELOAD else 0
            for label in labels:
                if kind is StepKind.RELOAD:
                    label.driver.reload(release, length)
                else:
                    label.driver.serve(self._problem.stops[target].windows, length)
            least = min(map(self._faults, labels))
            labels = self._undominated(label for label in labels if self._faults(label) == least)
        labels = self._along(len(self._bare.steps), labels)
        for label in labels:
            label.driver.come_home()
        return min(
            labels, key=lambda label: (self._faults(label), label.driver.overrun, label.driver.now, label.paused)
        )

    def _along(self, leg: int, labels: list[_Label]) -> list[_Label]:
        """The labels for the last part of a leg, with any pauses in it behind them."""
        for label in labels:
            label.driver.left += self._path.drives[leg]
        for step in self._locked.get(leg, ()):
            labels = [self._paused(label, leg, step) for label in labels]
        newest = labels if leg >= self._first_free_leg else []
        while newest := self._undominated(after for label in newest for after in self._next_pauses(label, leg)):
            labels = labels + newest
        return labels

    def _next_pauses(self, label: _Label, leg: int) -> Iterator[_Label]:
        """Each pause that can be the next, without making a rest overdue."""
        if len(label.pauses) >= MOST_PAUSES:
            return
        left = [index for index in self._free if not label.taken >> index & 1][:NEXT_BREAKS]
        steps = [Step(StepKind.BREAK, index) for index in left if label.driver.now <= self._free[index].window.end]
        steps += [Step(StepKind.REST, index) for index in range(len(self._vehicle.rests)) if not label.driver.resting]
        overdue = self._faults(label)[0]
        for step in steps:
            if self._faults(after := self._paused(label, leg, step))[0] <= overdue:
                yield after

    def _paused(self, label: _Label, leg: int, step: Step) -> _Label:
        driver, taken, pause = label.driver.twin(), label.taken, self._vehicle.pause(step)
        if step.kind is StepKind.BREAK:
            driver.take_break(self._vehicle.breaks[step.target])
            taken |= 1 << step.target
        else:
            driver.take_rest(step.target)
        return _Label(driver, taken, label.paused + pause.duration, (*label.pauses, (leg, step)))

    def _faults(self, label: _Label) -> tuple[int, int, int]:
        """The seconds by which rests are overdue, by which a break is, and by which other rules are broken."""
        driver, rests = label.driver, range(len(self._vehicle.rests))
        overdue = sum(each.excess for each in driver.overdue) + sum(max(-driver.time_left(rest), 0) for rest in rests)
        closings = (pause.window.end for index, pause in self._free.items() if not label.taken >> index & 1)
        return overdue, max(driver.now - min(closings, default=ENDLESS), 0), driver.breach

    def _undominated(self, labels: Iterable[_Label]) -> list[_Label]:
        kept: list[_Label] = []
        for label in labels:
            if not any(self._dominates(other, label) for other in kept):
                kept = [*(other for other in kept if not self._dominates(label, other)), label][:_MOST_LABELS]
        return kept

    def _dominates(self, label: _Label, other: _Label) -> bool:
        one, two = label.driver, other.driver
        if label.taken != other.taken or label.paused > other.paused or one.now > two.now or one.left > two.left:
            return False
        if one.overrun > two.overrun or one.resting < two.resting:
            return False
        for index, rest in enumerate(self._vehicle.rests):
            own, rival = one.clock(index), two.clock(index)
            if (rest.after_driving < ENDLESS and own.driving > rival.driving) or (
                rest.after_working < ENDLESS and own.working > rival.working
            ):
                return False
        return True

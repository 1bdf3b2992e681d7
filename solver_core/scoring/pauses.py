"""Where a route's breaks and rests are taken.

With rests or traffic, the route is followed from one departure, keeping each way to have come so far that no other
beats. The steps that this gives have a best departure of their own, from which the pauses are placed once more.
"""

import dataclasses
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from solver_core.model import ENDLESS, MOST_PAUSES, Problem, Route, Step, StepKind
from solver_core.scoring.breaks import NEXT_BREAKS, with_best_breaks
from solver_core.scoring.departure import best_schedule, merit
from solver_core.scoring.driver import Driver
from solver_core.scoring.path import trace, trips_of
from solver_core.scoring.schedule import Schedule, earliest_departure, earliest_end

# It takes many breaks that overlap to need more.
_MOST_WAYS = 32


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


class _Way(NamedTuple):
    driver: Driver
    taken: int  # a bit for each break that is behind it
    paused: int  # the least length of its pauses
    pauses: tuple[tuple[int, Step], ...]  # each with its leg


class _Placing:
    """The routes that have been tried with one route's stops and reloads."""

    def __init__(self, problem: Problem, route: Route) -> None:
        self._problem, self._vehicle = problem, problem.vehicles[route.vehicle]
        self._bare = dataclasses.replace(route, steps=tuple(step for step in route.steps if not step.is_pause))
        self._path, self._trips = trace(problem, self._bare), trips_of(problem, self._bare)
        self._locked: dict[int, list[Step]] = {}
        self._first_free_leg = 0
        for step in route.steps[: route.locked]:
            if step.is_pause:
                self._locked.setdefault(self._first_free_leg, []).append(step)
            else:
                self._first_free_leg += 1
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
        unpaused = dataclasses.replace(vehicle, breaks=(), rests=())
        alone = dataclasses.replace(self._problem, vehicles=(unpaused,))
        yield best_schedule(alone, dataclasses.replace(self._bare, vehicle=0), self._path, self._trips).departure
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
            for leg, pause in reversed(self._best_way(departure).pauses):
                steps.insert(leg, pause)
            self._placed[departure] = self._schedule(dataclasses.replace(self._bare, steps=tuple(steps)))
        return self._placed[departure]

    def _schedule(self, route: Route) -> Schedule:
        if route not in self._tried:
            self._tried[route] = best_schedule(self._problem, route, trace(self._problem, route), self._trips)
        return self._tried[route]

    def _best_way(self, departure: int) -> _Way:
        before = sum(1 << index for index, pause in self._free.items() if earliest_end(pause) <= departure)
        ways = [_Way(Driver(self._problem, self._vehicle, departure), before, 0, ())]
        releases = (trip.release for trip in self._trips[1:])
        for leg, ((kind, target), length) in enumerate(zip(self._bare.steps, self._path.lengths, strict=True)):
            ways, release = self._along(leg, ways), next(releases) if kind is StepKind.RELOAD else 0
            for way in ways:
                if kind is StepKind.RELOAD:
                    way.driver.reload(release, length)
                else:
                    way.driver.serve(self._problem.stops[target].windows, length)
            least = min(map(self._faults, ways))
            ways = self._unbeaten(way for way in ways if self._faults(way) == least)
        ways = self._along(len(self._bare.steps), ways)
        for way in ways:
            way.driver.come_home()
        return min(ways, key=lambda way: (self._faults(way), way.driver.overrun, way.driver.now, way.paused))

    def _along(self, leg: int, ways: list[_Way]) -> list[_Way]:
        """The ways to set out on the last part of a leg, with any pauses in it behind them."""
        for way in ways:
            way.driver.left += self._path.drives[leg]
        for step in self._locked.get(leg, ()):
            ways = [self._paused(way, leg, step) for way in ways]
        newest = ways if leg >= self._first_free_leg else []
        while newest := self._unbeaten(after for way in newest for after in self._next_pauses(way, leg)):
            ways = ways + newest
        return ways

    def _next_pauses(self, way: _Way, leg: int) -> Iterator[_Way]:
        """Each pause that can be the next, without making a rest overdue."""
        if len(way.pauses) >= MOST_PAUSES:
            return
        left = [index for index in self._free if not way.taken >> index & 1][:NEXT_BREAKS]
        steps = [Step(StepKind.BREAK, index) for index in left if way.driver.now <= self._free[index].window.end]
        steps += [Step(StepKind.REST, index) for index in range(len(self._vehicle.rests)) if not way.driver.resting]
        overdue = self._faults(way)[0]
        for step in steps:
            if self._faults(after := self._paused(way, leg, step))[0] <= overdue:
                yield after

    def _paused(self, way: _Way, leg: int, step: Step) -> _Way:
        driver, taken, pause = way.driver.twin(), way.taken, self._vehicle.pause(step)
        if step.kind is StepKind.BREAK:
            driver.take_break(self._vehicle.breaks[step.target])
            taken |= 1 << step.target
        else:
            driver.take_rest(step.target)
        return _Way(driver, taken, way.paused + pause.duration, (*way.pauses, (leg, step)))

    def _faults(self, way: _Way) -> tuple[int, int, int]:
        """The seconds by which rests are overdue, by which a break is, and by which other rules are broken."""
        driver, rests = way.driver, range(len(self._vehicle.rests))
        overdue = sum(each.excess for each in driver.overdue) + sum(max(-driver.time_left(rest), 0) for rest in rests)
        closings = (pause.window.end for index, pause in self._free.items() if not way.taken >> index & 1)
        return overdue, max(driver.now - min(closings, default=ENDLESS), 0), driver.breach

    def _unbeaten(self, ways: Iterable[_Way]) -> list[_Way]:
        kept: list[_Way] = []
        for way in ways:
            if not any(self._beats(other, way) for other in kept):
                kept = [*(other for other in kept if not self._beats(way, other)), way][:_MOST_WAYS]
        return kept

    def _beats(self, way: _Way, other: _Way) -> bool:
        one, two = way.driver, other.driver
        if way.taken != other.taken or way.paused > other.paused or one.now > two.now or one.left > two.left:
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

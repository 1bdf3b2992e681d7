"""Where a route's breaks are best taken: for the least lateness, then the least duration, then the earliest departure.

The route is followed step by step, keeping each way to have come so far that no other beats. A way stands for a range
of departures at once, as a segment after Vidal et al. (2013), and a break is a window on a leg. One sweep finds the
best departure, and a second, from that departure alone, finds the legs.
"""

import dataclasses
import itertools
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from solver_core.model import ENDLESS, Problem, Route, Step, StepKind, Window
from solver_core.scoring.driver import from_nearest
from solver_core.scoring.path import trace, trips_of
from solver_core.scoring.schedule import earliest_departure, earliest_end

# Breaks may be taken out of their order, but the next is always one of the first so many that are left.
NEXT_BREAKS = 3
# How often the departure is put off, at the price of lateness, to keep a limit on duration.
_DELAYS = 4


class _Way(NamedTuple):
    """Leaving at any t up to `leave_by`, the vehicle is free at max(t + duration, ready), and no more late."""

    taken: int  # a bit for each break that is behind it
    lateness: float
    duration: int
    ready: int
    leave_by: int
    put_off: bool  # for a break that could have been a step, which is no reason to be late
    rested: int = 0  # the end of the last break in this leg, had there been nothing to drive
    breaks: tuple[tuple[int, int], ...] = ()  # the leg and the index of each that is on the route

    @property
    def departure(self) -> int:
        """The earliest that gives the least duration."""
        return self.ready - self.duration


def with_best_breaks(problem: Problem, route: Route) -> Route:
    """The route with its unlocked breaks placed anew, or as it is if no places keep the rules of time.

    One with rests or traffic is left as it is too.
    """
    vehicle = problem.vehicles[route.vehicle]
    if not vehicle.breaks or vehicle.is_clocked:
        return route
    sweep = _Sweep(problem, route)
    best = sweep.best_of_all_departures()
    found = best and sweep.best_from(best.departure)
    if not found:
        return route
    steps = list(sweep.calls)
    for leg, index in reversed(found.breaks):
        steps.insert(leg, Step(StepKind.BREAK, index))
    return dataclasses.replace(route, steps=tuple(steps))


class _Sweep:
    """Follows one route's stops and reloads."""

    def __init__(self, problem: Problem, route: Route) -> None:
        self._problem, self._vehicle = problem, problem.vehicles[route.vehicle]
        self.calls = tuple(step for step in route.steps if step.kind is not StepKind.BREAK)
        bare = dataclasses.replace(route, steps=self.calls)
        self._path, self._trips = trace(problem, bare), trips_of(problem, bare)
        self._earliest = earliest_departure(self._vehicle, self._trips)
        self._limit = ENDLESS if self._vehicle.max_duration is None else self._vehicle.max_duration
        self._locked: dict[int, list[int]] = {}
        self._first_free_leg = 0
        for kind, target in route.steps[: route.locked]:
            if kind is StepKind.BREAK:
                self._locked.setdefault(self._first_free_leg, []).append(target)
            else:
                self._first_free_leg += 1
        locked = set(itertools.chain(*self._locked.values()))
        self._free = {index: pause for index, pause in enumerate(self._vehicle.breaks) if index not in locked}

    def best_of_all_departures(self) -> _Way | None:
        """The best way to the route's end."""
        first = self._earliest
        for _ in range(_DELAYS + 1):
            ways = self._ways(list(self._departures(first, self._vehicle.latest_departure)))
            best = self._best(ways)
            if best or not ways or not self._problem.max_lateness or self._problem.no_waiting:
                return best
            first = min(way.ready for way in ways) - self._limit
        return None

    def best_from(self, departure: int) -> _Way | None:
        """The best way from the best departure, whose lateness is already known not to come of putting it off."""
        start = list(self._departures(departure, departure))
        excused = [way._replace(put_off=False) for way in start]
        return self._best(self._ways(start)) or self._best(self._ways(excused))

    def _best(self, ways: Iterable[_Way]) -> _Way | None:
        """The best of those that keep the limit on duration."""
        short = (way for way in ways if way.duration <= self._limit)
        return min(short, key=lambda way: (way.lateness, way.duration, way.departure, len(way.breaks)), default=None)

    def _ways(self, ways: list[_Way]) -> list[_Way]:
        """The ways to the route's end that set out as these."""
        releases = (trip.release for trip in self._trips[1:])
        for leg, ((kind, target), length) in enumerate(zip(self.calls, self._path.lengths, strict=True)):
            ways = self._along(leg, ways)
            if kind is StepKind.RELOAD:
                opens = next(releases) - length
                ways = [_through(_held(way, opens), opens, ENDLESS, length) for way in ways]
            elif windows := self._problem.stops[target].windows:
                ways = self._unbeaten(after for way in ways for after in self._served(way, windows, length))
            else:
                ways = [_longer(way, length) for way in ways]
        ways = self._along(len(self.calls), ways)
        ends = (min(self._vehicle.shift.end, self._next_closing(way)) for way in ways)
        home = (_through(way, 0, end, 0) for way, end in zip(ways, ends, strict=True) if way.ready <= end)
        return [way for way in home if not self._problem.no_waiting or self._is_earliest(way)]

    def _departures(self, first: int, last: int) -> Iterator[_Way]:
        """A way for each set of breaks that can lie before the route."""
        for departure in sorted({first, *map(earliest_end, self._free.values())}):
            if first <= departure <= last:
                before = {index: pause for index, pause in self._free.items() if earliest_end(pause) <= departure}
                put_off = bool(self._problem.max_lateness) and any(
                    pause.window.end >= self._earliest < earliest_end(pause) for pause in before.values()
                )
                leave_by = departure if self._problem.no_waiting else last
                yield _Way(sum(1 << index for index in before), 0, 0, departure, leave_by, put_off)

    def _is_earliest(self, way: _Way) -> bool:
        """Whether a break keeps a vehicle that never waits from leaving sooner."""
        return way.departure == self._earliest or any(
            earliest_end(pause) == way.departure and self._earliest + way.duration > pause.window.end
            for pause in self._free.values()
        )

    def _next_closing(self, way: _Way) -> int:
        closings = [pause.window.end for index, pause in enumerate(self._vehicle.breaks) if not way.taken >> index & 1]
        return min(closings, default=ENDLESS)

    def _along(self, leg: int, ways: list[_Way]) -> list[_Way]:
        """The ways to a leg's end, with any breaks in it."""
        everything = (1 << len(self._vehicle.breaks)) - 1
        ways = [way for way in ways if way.taken == everything or way.ready <= self._next_closing(way)]
        for index in self._locked.get(leg, ()):
            ways = [after for way in ways for after in self._rested(way, leg, index)]
        newest = ways if leg >= self._first_free_leg else []
        while newest := [
            after for way in newest for index in self._next_breaks(way) for after in self._rested(way, leg, index)
        ]:
            newest = self._unbeaten(newest)
            ways = ways + newest
        drive = self._path.drives[leg]
        arrived = [_longer(way, drive) for way in ways]
        return self._unbeaten(arrived) if any(way.rested for way in ways) else arrived

    def _next_breaks(self, way: _Way) -> list[int]:
        return [index for index in self._free if not way.taken >> index & 1][:NEXT_BREAKS]

    def _rested(self, way: _Way, leg: int, index: int) -> Iterator[_Way]:
        """The vehicle drives on until the window opens, so it waits no more than if it had rested before driving."""
        pause = self._vehicle.breaks[index]
        opens, closes = pause.window
        if max(way.ready, way.rested) <= closes:
            after = _through(way, opens - self._path.drives[leg], closes, pause.duration)
            rested = max(way.rested, opens) + pause.duration
            yield _Way(way.taken | 1 << index, *after[1:6], rested, (*way.breaks, (leg, index)))

    def _served(self, way: _Way, windows: Sequence[Window], length: int) -> Iterator[_Way]:
        """A way on for each window that is still open, or else a late one."""
        problem = self._problem
        if not problem.no_waiting and way.ready <= windows[-1].end:
            way = _held(way, windows[0].start)
            yield from (_through(way, opens, closes, length) for opens, closes in windows if way.ready <= closes)
            return
        deviation = from_nearest(windows, way.ready)
        if -problem.max_earliness <= deviation <= (0 if way.put_off else problem.max_lateness):
            lateness = way.lateness + max(deviation, -deviation - problem.ideal_earliness, 0)
            yield _through(way._replace(lateness=lateness), 0, way.ready, length)

    def _unbeaten(self, ways: Iterable[_Way]) -> list[_Way]:
        kept: list[_Way] = []
        for way in ways:
            rivals = [other for other in kept if other.taken == way.taken]
            if any(self._beats(other, way) for other in rivals):
                continue
            for other in rivals:
                if self._beats(way, other):
                    kept.remove(other)
                elif not self._problem.no_waiting and _adjoin(way, other):
                    kept.remove(other)
                    way = way._replace(ready=min(way.ready, other.ready), leave_by=max(way.leave_by, other.leave_by))
            kept.append(way)
        return kept

    def _beats(self, way: _Way, other: _Way) -> bool:
        """Where an arrival can be too early, to be ready sooner is no gain."""
        if way.lateness > other.lateness or way.put_off > other.put_off or way.rested > other.rested:
            return False
        if self._problem.no_waiting:
            return (way.ready, way.leave_by) == (other.ready, other.leave_by)
        return way.ready <= other.ready and way.duration <= other.duration and way.leave_by >= other.leave_by


def _adjoin(way: _Way, other: _Way) -> bool:
    """Whether two ways differ only in their departures, which make one range."""
    alike = way[:3] == other[:3] and (way.put_off, way.rested) == (other.put_off, other.rested)
    return alike and max(way.departure, other.departure) <= min(way.leave_by, other.leave_by) + 1


def _held(way: _Way, until: int) -> _Way:
    """Once it has had to wait, leaving sooner would change nothing."""
    return way._replace(put_off=False) if way.put_off and way.ready <= until else way


def _longer(way: _Way, seconds: int) -> _Way:
    taken, lateness, duration, ready, leave_by, put_off, _, breaks = way
    return _Way(taken, lateness, duration + seconds, ready + seconds, leave_by, put_off, 0, breaks)


def _through(way: _Way, opens: int, closes: int, length: int) -> _Way:
    """The way after something that starts in a window which it can still reach."""
    taken, lateness, duration, ready, leave_by, put_off, _, breaks = way
    start, leave_by = max(ready, opens), min(leave_by, closes - duration)
    return _Way(taken, lateness, max(duration, start - leave_by) + length, start + length, leave_by, put_off, 0, breaks)

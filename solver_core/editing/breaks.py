"""Where a route's breaks are best taken: for the least lateness, then the least duration, then the earliest departure.

This is a labelling algorithm: the route is followed step by step, keeping each label that no other dominates. A label
stands for a range of departures at once, as a segment after Vidal et al. (2013), and a break is a window on a leg. One
sweep finds the best departure, and a second, from that departure alone, finds the legs.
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


class _RangeLabel(NamedTuple):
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


def locked_pauses(route: Route) -> tuple[dict[int, list[Step]], int]:
    """By leg, the pauses that may not move, and the first leg that may take others."""
    pauses: dict[int, list[Step]] = {}
    leg = 0
    for step in route.steps[: route.locked]:
        if step.is_pause:
            pauses.setdefault(leg, []).append(step)
        else:
            leg += 1
    return pauses, leg


class _Sweep:
    """Follows one route's stops and reloads."""

    def __init__(self, problem: Problem, route: Route) -> None:
        self._problem, self._vehicle = problem, problem.vehicles[route.vehicle]
        bare = route.bare
        self.calls, self._path, self._trips = bare.steps, trace(problem, bare), trips_of(problem, bare)
        self._earliest = earliest_departure(self._vehicle, self._trips)
        self._limit = ENDLESS if self._vehicle.max_duration is None else self._vehicle.max_duration
        self._locked, self._first_free_leg = locked_pauses(route)
        locked = {step.target for step in itertools.chain(*self._locked.values())}
        self._free = {index: pause for index, pause in enumerate(self._vehicle.breaks) if index not in locked}

    def best_of_all_departures(self) -> _RangeLabel | None:
        """The best label at the route's end."""
        first = self._earliest
        for _ in range(_DELAYS + 1):
            labels = self._labels(list(self._departures(first, self._vehicle.latest_departure)))
            best = self._best(labels)
            if best or not labels or not self._problem.max_lateness or self._problem.no_waiting:
                return best
            first = min(label.ready for label in labels) - self._limit
        return None

    def best_from(self, departure: int) -> _RangeLabel | None:
        """The best label from the best departure, whose lateness is already known not to come of putting it off."""
        start = list(self._departures(departure, departure))
        excused = [label._replace(put_off=False) for label in start]
        return self._best(self._labels(start)) or self._best(self._labels(excused))

    def _best(self, labels: Iterable[_RangeLabel]) -> _RangeLabel | None:
        """The best of those that keep the limit on duration."""
        short = (label for label in labels if label.duration <= self._limit)
        return min(
            short, key=lambda label: (label.lateness, label.duration, label.departure, len(label.breaks)), default=None
        )

    def _labels(self, labels: list[_RangeLabel]) -> list[_RangeLabel]:
        """The labels at the route's end that set out as these."""
        releases = (trip.release for trip in self._trips[1:])
        for leg, ((kind, target), length) in enumerate(zip(self.calls, self._path.lengths, strict=True)):
            labels = self._along(leg, labels)
            if kind is StepKind.RELOAD:
                opens = next(releases) - length
                labels = [_through(_held(label, opens), opens, ENDLESS, length) for label in labels]
            elif windows := self._problem.stops[target].windows:
                labels = self._undominated(after for label in labels for after in self._served(label, windows, length))
            else:
                labels = [_longer(label, length) for label in labels]
        labels = self._along(len(self.calls), labels)
        ends = (min(self._vehicle.shift.end, self._next_closing(label)) for label in labels)
        home = (_through(label, 0, end, 0) for label, end in zip(labels, ends, strict=True) if label.ready <= end)
        return [label for label in home if not self._problem.no_waiting or self._is_earliest(label)]

    def _departures(self, first: int, last: int) -> Iterator[_RangeLabel]:
        """A label for each set of breaks that can lie before the route."""
        for departure in sorted({first, *map(earliest_end, self._free.values())}):
            if first <= departure <= last:
                before = {index: pause for index, pause in self._free.items() if earliest_end(pause) <= departure}
                put_off = bool(self._problem.max_lateness) and any(
                    pause.window.end >= self._earliest < earliest_end(pause) for pause in before.values()
                )
                leave_by = departure if self._problem.no_waiting else last
                yield _RangeLabel(sum(1 << index for index in before), 0, 0, departure, leave_by, put_off)

    def _is_earliest(self, label: _RangeLabel) -> bool:
        """Whether a break keeps a vehicle that never waits from leaving sooner."""
        return label.departure == self._earliest or any(
            earliest_end(pause) == label.departure and self._earliest + label.duration > pause.window.end
            for pause in self._free.values()
        )

    def _next_closing(self, label: _RangeLabel) -> int:
        closings = [
            pause.window.end for index, pause in enumerate(self._vehicle.breaks) if not label.taken >> index & 1
        ]
        return min(closings, default=ENDLESS)

    def _along(self, leg: int, labels: list[_RangeLabel]) -> list[_RangeLabel]:
        """The labels at a leg's end, with any breaks in it."""
        everything = (1 << len(self._vehicle.breaks)) - 1
        labels = [label for label in labels if label.taken == everything or label.ready <= self._next_closing(label)]
        for _, index in self._locked.get(leg, ()):
            labels = [after for label in labels for after in self._rested(label, leg, index)]
        newest = labels if leg >= self._first_free_leg else []
        while newest := [
            after for label in newest for index in self._next_breaks(label) for after in self._rested(label, leg, index)
        ]:
            newest = self._undominated(newest)
            labels = labels + newest
        drive = self._path.drives[leg]
        arrived = [_longer(label, drive) for label in labels]
        return self._undominated(arrived) if any(label.rested for label in labels) else arrived

    def _next_breaks(self, label: _RangeLabel) -> list[int]:
        return [index for index in self._free if not label.taken >> index & 1][:NEXT_BREAKS]

    def _rested(self, label: _RangeLabel, leg: int, index: int) -> Iterator[_RangeLabel]:
        """The vehicle drives on until the window opens, so it waits no more than if it had rested before driving."""
        pause = self._vehicle.breaks[index]
        opens, closes = pause.window
        if max(label.ready, label.rested) <= closes:
            after = _through(label, opens - self._path.drives[leg], closes, pause.duration)
            rested = max(label.rested, opens) + pause.duration
            yield _RangeLabel(label.taken | 1 << index, *after[1:6], rested, (*label.breaks, (leg, index)))

    def _served(self, label: _RangeLabel, windows: Sequence[Window], length: int) -> Iterator[_RangeLabel]:
        """A label for each window that is still open, or else a late one."""
        problem = self._problem
        if not problem.no_waiting and label.ready <= windows[-1].end:
            label = _held(label, windows[0].start)
            yield from (_through(label, opens, closes, length) for opens, closes in windows if label.ready <= closes)
            return
        deviation = from_nearest(windows, label.ready)
        if -problem.max_earliness <= deviation <= (0 if label.put_off else problem.max_lateness):
            lateness = label.lateness + max(deviation, -deviation - problem.ideal_earliness, 0)
            yield _through(label._replace(lateness=lateness), 0, label.ready, length)

    def _undominated(self, labels: Iterable[_RangeLabel]) -> list[_RangeLabel]:
        kept: list[_RangeLabel] = []
        for label in labels:
            rivals = [other for other in kept if other.taken == label.taken]
            if any(self._dominates(other, label) for other in rivals):
                continue
            for other in rivals:
                if self._dominates(label, other):
                    kept.remove(other)
                elif not self._problem.no_waiting and _adjoin(label, other):
                    kept.remove(other)
                    label = label._replace(
                        ready=min(label.ready, other.ready), leave_by=max(label.leave_by, other.leave_by)
                    )
            kept.append(label)
        return kept

    def _dominates(self, label: _RangeLabel, other: _RangeLabel) -> bool:
        """Where an arrival can be too early, to be ready sooner is no gain."""
        if label.lateness > other.lateness or label.put_off > other.put_off or label.rested > other.rested:
            return False
        if self._problem.no_waiting:
            return (label.ready, label.leave_by) == (other.ready, other.leave_by)
        return label.ready <= other.ready and label.duration <= other.duration and label.leave_by >= other.leave_by


def _adjoin(label: _RangeLabel, other: _RangeLabel) -> bool:
    """Whether two labels differ only in their departures, which make one range."""
    alike = label[:3] == other[:3] and (label.put_off, label.rested) == (other.put_off, other.rested)
    return alike and max(label.departure, other.departure) <= min(label.leave_by, other.leave_by) + 1


def _held(label: _RangeLabel, until: int) -> _RangeLabel:
    """Once it has had to wait, leaving sooner would change nothing."""
    return label._replace(put_off=False) if label.put_off and label.ready <= until else label


def _longer(label: _RangeLabel, seconds: int) -> _RangeLabel:
    taken, lateness, duration, ready, leave_by, put_off, _, breaks = label
    return _RangeLabel(taken, lateness, duration + seconds, ready + seconds, leave_by, put_off, 0, breaks)


def _through(label: _RangeLabel, opens: int, closes: int, length: int) -> _RangeLabel:
    """The label after something that starts in a window which it can still reach."""
    taken, lateness, duration, ready, leave_by, put_off, _, breaks = label
    start, leave_by = max(ready, opens), min(leave_by, closes - duration)
    return _RangeLabel(
        taken, lateness, max(duration, start - leave_by) + length, start + length, leave_by, put_off, 0, breaks
    )

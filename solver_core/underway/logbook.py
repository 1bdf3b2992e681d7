"""A driver's hours so far: what was driving, what was a pause, and so what each rest's clock shows.

A leg is driving for as long as the travel times say, if it had that much time, and any other time is work. So a delay
counts alike while it is a position, and after that has lapsed. The times do not say where in a leg that other time
lay, which matters if it has a pause or meets traffic. It is taken to have come first, as that leaves the most on the
clocks, unless there is a sign that the vehicle stood at the leg's end.
"""

import bisect
from collections.abc import Container, Iterable, Iterator, Sequence
from typing import NamedTuple

from solver_core.model import Clock, Step, Vehicle, Window
from solver_core.scoring.driver import Stretch, Visit
from solver_core.traffic import Traffic


class Arrival(NamedTuple):
    """When a leg ended, how many seconds it takes on a free road, and how many calls came before it."""

    time: int
    leg: int
    distance: int
    calls_before: int


class Logbook:
    """Of a `span` from the departure. `last_leg` is the length of one that is begun, of which `left` is to drive.

    `waits` are the arrivals before which the vehicle may have been there already.
    """

    def __init__(
        self,
        vehicle: Vehicle,
        span: Window,
        steps: Iterable[tuple[Step, Visit]],
        arrivals: Sequence[Arrival],
        waits: Container[int],
        last_leg: int,
    ) -> None:
        self._rests, self._span = vehicle.rests, span
        self._pauses: list[Window] = []
        busy = [Window(each.time, each.time) for each in arrivals]
        for step, visit in steps:
            busy.append(Window(visit.arrival, visit.departure))
            if step.is_pause:
                self._pauses.append(Window(visit.start, visit.departure))
        ends = [each.time for each in arrivals]
        legs: list[list[Window]] = [[] for _ in range(len(arrivals) + 1)]
        for gap in _gaps(span, busy):
            legs[bisect.bisect_left(ends, gap.end)].append(gap)
        self._drives, self.left = _forwards(vehicle.traffic, legs.pop(), last_leg)
        self.driven: list[int] = []  # by arrival
        for gaps, arrival in zip(legs, arrivals, strict=True):
            drives, _ = _forwards(vehicle.traffic, gaps, arrival.leg)
            if drives != gaps and not (gaps[-1].end in waits and self._rested_in_time(drives)):
                drives = _backwards(vehicle.traffic, gaps, arrival.leg)
            self._drives += drives
            self.driven.append(_within(span, drives))

    @property
    def driving(self) -> int:
        """In all."""
        return _within(self._span, self._drives)

    @property
    def clocks(self) -> tuple[Clock, ...]:
        """Each rest's at the end. One that has run out stands at its limit, so that the rest is due at once."""
        shown = (self._stretches(index, self._drives)[-1].clock for index in range(len(self._rests)))
        return tuple(
            Clock(min(clock.driving, rest.after_driving), min(clock.working, rest.after_working))
            for clock, rest in zip(shown, self._rests, strict=True)
        )

    @property
    def overdue(self) -> list[Stretch]:
        """The stretches that lack a rest."""
        stretches = (each for index in range(len(self._rests)) for each in self._stretches(index, self._drives))
        return [each for each in stretches if each.excess > 0]

    def _rested_in_time(self, leg: Sequence[Window]) -> bool:
        """Whether each pause in a leg that was driven so came within the limits on driving."""
        return all(
            stretch.clock.driving <= rest.after_driving
            for index, rest in enumerate(self._rests)
            for stretch in self._stretches(index, [*self._drives, *leg])
            if leg[0].start < stretch.span.end <= leg[-1].start
        )

    def _stretches(self, index: int, drives: Sequence[Window]) -> list[Stretch]:
        rest, found = self._rests[index], []
        restarts = [pause for pause in self._pauses if pause.end - pause.start >= rest.duration]
        starts, ends = [each.end for each in restarts], [each.start for each in restarts]
        for span in map(Window, [self._span.start, *starts], [*ends, self._span.end]):
            clock = Clock(_within(span, drives), span.end - span.start - _within(span, self._pauses))
            excess = max(clock.driving - rest.after_driving, clock.working - rest.after_working)
            found.append(Stretch(index, span, clock, excess))
        return found


def _gaps(span: Window, busy: Iterable[Window]) -> Iterator[Window]:
    time = span.start
    for start, end in sorted([*busy, Window(span.end, span.end)]):
        if start > time:
            yield Window(time, start)
        time = max(time, end)


def _within(span: Window, parts: Iterable[Window]) -> int:
    return sum(end - start for start, end in parts if span.start <= start and end <= span.end)


def _forwards(traffic: Traffic, gaps: Iterable[Window], left: float) -> tuple[list[Window], float]:
    """The parts of these gaps that a leg takes if it is driven from the first, and what is then left of it."""
    drives = []
    for start, end in gaps:
        halt, left = traffic.drive(start, left, end)
        drives.append(Window(start, halt))
    return drives, left


def _backwards(traffic: Traffic, gaps: Sequence[Window], leg: int) -> list[Window]:
    """The parts that it takes if it ends with the last."""
    mirrored = Traffic(tuple(-edge for edge in reversed(traffic.edges)), traffic.factors[::-1])
    drives, _ = _forwards(mirrored, (Window(-end, -start) for start, end in reversed(gaps)), leg)
    return [Window(-end, -start) for start, end in drives]

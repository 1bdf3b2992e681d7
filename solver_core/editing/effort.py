"""The least time that some driving and work can take, once traffic and the rests that they call for are counted.

These are bounds for every order of stops and every place for the pauses, so that a proof can stand on them.
"""

import bisect
import math
from collections.abc import Sequence
from typing import NamedTuple

from solver_core.model import Clock, Rest, Vehicle, Window
from solver_core.traffic import Traffic

# More than the error that a route's arrivals are forgiven in all, so that a bound is never rounded up past the truth.
_MARGIN = 0.02


class Workload(NamedTuple):
    """The least `seconds` of a way on free roads, of which at least `driving` are driven and `service` are not."""

    seconds: float = 0
    driving: float = 0
    service: float = 0

    def then(self, other: "Workload", service: float = 0) -> "Workload":
        """This way, some service, and the other."""
        seconds, driving = self.seconds + service + other.seconds, self.driving + other.driving
        return Workload(seconds, driving, self.service + service + other.service)


class Effort(NamedTuple):
    """The least seconds at the wheel and at work, and the fewest pauses of each rest's length."""

    driving: int
    working: int
    rests: dict[Rest, int]

    @property
    def duration(self) -> int:
        """The work and the rests."""
        return self.working + sum(rest.duration * count for rest, count in self.rests.items())


def least_effort(vehicle: Vehicle, way: Workload, span: Window, clocks: Sequence[Clock]) -> Effort:
    """For a way that lies within a span, and at whose start the rests' clocks show so much."""
    if not vehicle.is_clocked:
        return Effort(int(way.driving), int(way.seconds), {})
    paces = _paces(vehicle.traffic, span)
    driving, left, fastest = 0.0, way.driving, paces[0][0]
    for factor, seconds in paces:
        driven = min(left, seconds / factor)
        driving, left = driving + driven * factor, left - driven
    driving += left * fastest
    either = max(way.seconds - way.driving - way.service, 0) * min(fastest, 1)
    total = Clock(math.ceil(driving - _MARGIN), math.ceil(driving + either + way.service - _MARGIN))
    return Effort(*total, _fewest_rests(vehicle.rests, clocks, total))


def soonest(vehicle: Vehicle, way: Workload, start: int, clocks: Sequence[Clock]) -> int:
    """The earliest that a way can end. It is sought by bisection, as a later end has more quiet hours to drive in."""

    if not vehicle.is_clocked:
        return start + int(way.seconds)

    def least_end(end: int) -> int:
        return start + least_effort(vehicle, way, Window(start, end), clocks).duration

    first = vehicle.traffic.arrival(start, max(way.driving - _MARGIN, 0))
    last = least_end(first)
    if least_end(last) == last:
        return last
    return first + bisect.bisect_left(range(first, last), True, key=lambda end: least_end(end) <= end)


def _paces(traffic: Traffic, span: Window) -> list[tuple[float, int]]:
    """Each factor within a span with the seconds for which it holds, the fastest first."""
    start = span.start
    first, last = (bisect.bisect_right(traffic.edges, each) for each in (start, max(span.end - 1, start)))
    edges = [start, *traffic.edges[first:last], max(span.end, start)]
    return sorted((traffic.factors[first + index], edges[index + 1] - edges[index]) for index in range(len(edges) - 1))


def _fewest_rests(rests: Sequence[Rest], clocks: Sequence[Clock], total: Clock) -> dict[Rest, int]:
    """A longer pause stands in for a shorter one."""
    counts: dict[Rest, int] = {}
    for rest, clock in sorted(zip(rests, clocks, strict=False), key=lambda pair: -pair[0].duration):
        driving, working = clock.driving + total.driving, clock.working + total.working
        stretches = max(math.ceil(driving / rest.after_driving), math.ceil(working / rest.after_working))
        if (more := stretches - 1 - sum(counts.values())) > 0:
            counts[rest] = more
    return counts

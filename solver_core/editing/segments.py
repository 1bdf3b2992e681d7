"""Stretches of a route that are joined in constant time, after Vidal et al. (2013).

They leave out pauses and jams, and take several windows as one. So they bound a route's figures from below.
"""

import functools
import math
from typing import NamedTuple

from solver_core.model import Problem, Vehicle


class Segment(NamedTuple):
    """Begun between `earliest` and `latest`, it takes `duration`, of which `work` is no waiting.

    `warp` is the time by which it cannot keep its deadlines. An end with no location is open.
    """

    first: int | None
    last: int | None
    earliest: float
    latest: float
    duration: float = 0
    work: float = 0
    metres: int = 0
    warp: float = 0


class Joiner:
    """Joins segments by one vehicle's roads, at their fastest."""

    def __init__(self, problem: Problem, vehicle: Vehicle) -> None:
        self._find_leg, self._fastest = problem.travel[vehicle.profile].leg, min(vehicle.traffic.factors)
        self._leg = functools.cache(self._least_leg)

    def join(self, one: Segment, other: Segment) -> Segment:
        """The one, a drive, and the other."""
        first, origin, earliest, latest, duration, work, metres, warp = one
        target, last, opens, closes, more_duration, more_work, more_metres, more_warp = other
        seconds, between = self._leg(origin, target)
        lead = duration - warp + seconds
        wait, late = max(opens - lead - latest, 0), max(earliest + lead - closes, 0)
        return Segment(
            first,
            last,
            max(opens - lead, earliest) - wait,
            min(closes - lead, latest) + late,
            duration + seconds + wait + more_duration,
            work + seconds + more_work,
            metres + between + more_metres,
            warp + late + more_warp,
        )

    def _least_leg(self, origin: int | None, target: int | None) -> tuple[int, int]:
        """A missing road adds nothing, as in the scorer."""
        leg = None if origin is None or target is None else self._find_leg(origin, target)
        return (math.floor(leg.duration * self._fastest), leg.distance) if leg else (0, 0)

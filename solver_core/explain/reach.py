"""Lower bounds on getting from one location to another by any way at all.

Travel need not obey the triangle inequality, so a detour through other stops can beat the direct road.
"""

from enum import Enum, auto

import numpy as np
from numpy.typing import NDArray

from solver_core.model import Problem
from solver_core.travel import Figures, Matrix, Travel, legs

_LEGS_PER_BLOCK = 250_000
# About a tenth of a second's work. Past it, a weaker bound is taken: fewer stops are proved impossible, none wrongly.
_MOST_LEGS = 5_000_000
_MOST_DEPOTS = 200


class Gauge(Enum):
    """What a way is measured in."""

    SECONDS = auto()  # on a free road, with the service of the stops that it passes
    DRIVING = auto()  # the same without that service
    METRES = auto()


class Reach:
    """The least seconds and metres between a depot and every location, worked out when first asked for."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._everywhere = np.arange(len(problem.location_ids))
        self._known: dict[tuple[int, tuple[int, ...], Gauge, bool], Figures] = {}
        # A route passes through a location only by serving a stop or reloading there.
        self._dwell = np.full(len(self._everywhere), np.inf)
        np.minimum.at(self._dwell, [stop.location for stop in problem.stops], [stop.service for stop in problem.stops])
        for reload in {vehicle.reload for vehicle in problem.vehicles if vehicle.reload}:
            np.minimum.at(self._dwell, list(reload.locations), reload.duration)
        ends = {(each.profile, end) for each in problem.vehicles for end in (each.start, each.end) if end is not None}
        self._affordable = len(ends) * len(self._everywhere) ** 2 <= _MOST_LEGS
        self._pooled = tuple({end for _, end in ends})

    def least(self, profile: int, depots: tuple[int, ...], gauge: Gauge, *, outward: bool) -> Figures:
        """By location, a lower bound on the way from the nearest of `depots`, or with `outward` false, to it."""
        key = (profile, depots, gauge, outward)
        if key not in self._known:
            self._known[key] = self._bound(*key)
        return self._known[key]

    def _bound(self, profile: int, depots: tuple[int, ...], gauge: Gauge, outward: bool) -> Figures:
        travel = self._problem.travel[profile]
        dwell = self._dwell if gauge is Gauge.SECONDS else np.where(np.isfinite(self._dwell), 0.0, np.inf)
        if not self._affordable and len(self._pooled) > (2 if isinstance(travel, Matrix) else _MOST_DEPOTS):
            pooled = tuple(sorted({*self._pooled, *depots}))
            if depots != pooled:
                return self.least(profile, pooled, gauge, outward=outward)
        least = self._one_leg_on(travel, np.array(depots), np.zeros(len(depots)), gauge, outward)
        if not isinstance(travel, Matrix) and not self._affordable:
            # Only rounding makes a shortcut here, and it gains at most 1 for each place passed with no delay.
            return np.maximum(least - np.count_nonzero(dwell == 0), 0.0)
        improved = np.isfinite(least)
        while len(through := np.flatnonzero(improved & np.isfinite(dwell))):
            further = self._one_leg_on(travel, through, least[through] + dwell[through], gauge, outward)
            improved = further < least
            least = np.minimum(least, further)
        return least

    def _one_leg_on(
        self, travel: Travel, places: NDArray[np.intp], so_far: Figures, gauge: Gauge, outward: bool
    ) -> Figures:
        least = np.full(len(self._everywhere), np.inf)
        rows = max(_LEGS_PER_BLOCK // len(least), 1)
        for first in range(0, len(places), rows):
            block = places[first : first + rows, None]
            found = legs(travel, block, self._everywhere) if outward else legs(travel, self._everywhere, block)
            ways = so_far[first : first + rows, None] + (found.distances if gauge is Gauge.METRES else found.durations)
            least = np.minimum(least, ways.min(axis=0))
        return least

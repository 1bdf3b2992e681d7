"""Which stops are near each other, and the problem's own scales of cost and time."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver_core.anneal.tables.layout import NO_ROAD, Roads
from solver_core.anneal.tables.roads import legs_between
from solver_core.native.structs import Ints, Singles

# Enough for a ruin to meet several routes where each is long.
NEIGHBOURS = 96
_BLOCK = 64  # rows at a time, so that a block stays in the cache


class Geography(NamedTuple):
    """What the search knows of where the stops are."""

    neighbours: NDArray[np.uint16]
    remoteness: Singles  # each stop's time from the depot
    duration: float  # of a typical leg between near stops, as is `distance`
    distance: float


def survey(roads: Roads, profile: int, places: Ints, depot: int) -> Geography:
    """Survey the stops at these places."""
    count = len(places)
    width = max(min(count, NEIGHBOURS), 1)
    neighbours = np.zeros((count, width), np.uint16)
    for first in range(0, count, _BLOCK):
        rows = np.arange(first, min(first + _BLOCK, count))
        apart = legs_between(roads, profile, places[rows, None], places[None, :])[0]
        apart[np.arange(len(rows)), rows] = -1
        nearest = np.argpartition(apart, width - 1, axis=1)[:, :width]
        order = np.lexsort((nearest, np.take_along_axis(apart, nearest, axis=1)))
        neighbours[rows] = np.take_along_axis(nearest, order, axis=1)
    from_depot = legs_between(roads, profile, np.array([depot], np.int32), places)
    near = legs_between(roads, profile, places[:, None], places[neighbours])
    duration, distance = (
        _typical(legs) or _typical(far[:, None]) or 1.0 for legs, far in zip(near, from_depot, strict=True)
    )
    return Geography(neighbours, from_depot[0], duration, distance)


def _typical(legs: Singles) -> float:
    """The mean of each row's first ten real legs: those to the same place, or on no road, say nothing of scale."""
    real = (legs > 0) & (legs < NO_ROAD)
    chosen = legs[real & (real.cumsum(axis=1) <= 10)]
    return float(chosen.mean(dtype=np.float64)) if chosen.size else 0.0

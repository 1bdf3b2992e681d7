"""Which stops are near each other, and the problem's own scales of cost and time."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver_core.anneal.tables.fleet import Numbering, reloads_of
from solver_core.anneal.tables.layout import FEW_KINDS, NO_ROAD, Kind, Node, Roads
from solver_core.anneal.tables.roads import legs_between
from solver_core.native.structs import Floats, Ints, Mask, Singles, Table, column

# Enough for a ruin to meet several routes where each is long.
NEIGHBOURS = 96
NEAR_KINDS = 32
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


def nearest_kinds(roads: Roads, kinds: Table[Kind], nodes: Table[Node], allowed: Mask, stops: int) -> Ints:
    """For each stop, the kinds that may serve it and start nearest. Those at one depot come in a random order."""
    width = min(len(kinds), NEAR_KINDS) if len(kinds) > FEW_KINDS else 0
    places, needs = column(nodes, "place").astype(np.int32), column(nodes, "needs")
    nearest, random = np.zeros((stops, width), np.int32), np.random.default_rng(0)
    for first in range(0, stops if width else 0, _BLOCK):
        rows = np.arange(first, min(first + _BLOCK, stops))
        apart = legs_between(roads, kinds[0].profile, places[None, column(kinds, "start")], places[rows, None])[0]
        key = np.where(allowed[:, needs[rows]].T, apart + random.random(apart.shape), np.inf)
        nearest[rows] = np.argsort(key, axis=1)[:, :width]
    return nearest


def trip_costs(roads: Roads, fleet: Numbering, places: Ints) -> tuple[Floats, Floats]:
    """The least cost and time of a new trip to each place: a reload and, if all trips leave from home, the drive."""
    (costs, times), seen = np.full((2, len(places)), np.inf), set()
    for kind in fleet.kinds:
        per_hour = kind.pay.rate_at(0)
        for depot, duration in reloads_of(kind):
            based = {depot} == {kind.start, kind.end, *(place for place, _ in reloads_of(kind))} and not kind.past
            if (key := (depot, duration, based, kind.profile, per_hour, kind.per_km)) not in seen:
                seen.add(key)
                home = np.array([depot], np.int32)
                way = np.add(
                    legs_between(roads, kind.profile, home, places), legs_between(roads, kind.profile, places, home)
                )
                seconds, metres = way * based
                costs = np.minimum(costs, per_hour * (seconds + duration) / 3600 + kind.per_km * metres / 1000)
                times = np.minimum(times, seconds + duration)
    return costs, np.where(np.isfinite(times), times, 0.0)


def _typical(legs: Singles) -> float:
    """The mean of each row's first ten real legs: those to the same place, or on no road, say nothing of scale."""
    real = (legs > 0) & (legs < NO_ROAD)
    chosen = legs[real & (real.cumsum(axis=1) <= 10)]
    return float(chosen.mean(dtype=np.float64)) if chosen.size else 0.0

"""The matrix between points, put together from blocks.

OSRM avoids answering "no route". It moves a point off a small network of roads that joins no other, onto the nearest
road of a large one, unless every point of the request is on that small network. For a yard behind a gate that is what
the driver would do, and for an island it is not. Only the distance tells them apart.
"""

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from haiso.engine.osrm.server import NO_ROAD, Block, OsrmError, Point, Server, Table, TooBigError

BLOCK_SIZE = 100  # the default of osrm-routed's --max-table-size
# How much farther than its nearest road the server may put a point: with no warning, and at all.
MOVED_M = 50.0
CUT_OFF_M = 250.0


class Roads(NamedTuple):
    """Times and distances between points, and how each point lies."""

    durations_s: NDArray[np.int32]
    distances_m: NDArray[np.int32]
    nearest_m: NDArray[np.float64]  # to any road
    network_m: NDArray[np.float64]  # to the road that the server chose in the company of the other points
    moved: NDArray[np.bool_]  # its times end on that road, which is not its nearest
    cut_off: NDArray[np.bool_]  # its times end on its nearest road, and reach only others that are cut off
    unchecked: str  # why the nearest roads are not known, if they are not


def fetch_roads(server: Server, points: Sequence[Point]) -> Roads:
    """The matrix, with the server's longer moves undone."""
    durations_s, distances_m, network_m = _matrix(server, points)
    try:
        nearest_m, unchecked = _nearest_roads_m(server, points, network_m), ""
    except OsrmError as error:  # A quota may have run out. The matrix is whole, and worth a plan.
        nearest_m, unchecked = network_m, str(error)
    moved = network_m - nearest_m > MOVED_M
    # A point that is far from every road belongs to none, unless the main ones are twice as far.
    cut_off = network_m - nearest_m > np.maximum(nearest_m, CUT_OFF_M)
    if cut_off.any():
        strays = np.flatnonzero(moved).tolist()
        radii_m = (nearest_m + network_m) / 2
        own = _matrix(server, [points[index]._replace(radius_m=math.ceil(radii_m[index])) for index in strays])
        # An island is cut off whole, even where its shore is near the mainland.
        joined = (own.durations_s != NO_ROAD) & (own.durations_s.T != NO_ROAD)
        kept = joined[:, cut_off[strays]].any(axis=1)
        cut_off[strays] = kept
        for whole, part in ((durations_s, own.durations_s), (distances_m, own.distances_m)):
            whole[cut_off, :] = whole[:, cut_off] = NO_ROAD
            whole[np.ix_(cut_off, cut_off)] = part[np.ix_(kept, kept)]
    return Roads(durations_s, distances_m, nearest_m, network_m, moved & ~cut_off, cut_off, unchecked)


def _nearest_roads_m(server: Server, points: Sequence[Point], network_m: NDArray[np.float64]) -> NDArray[np.float64]:
    """A point that is asked for alone stays on its nearest road."""
    nearest_m = network_m.copy()
    doubtful = np.flatnonzero(network_m > MOVED_M).tolist()
    alone = [Block([points[index]], [points[index]]) for index in doubtful]
    nearest_m[doubtful] = [table.snaps_m[0] for table in server.tables(alone)]
    return nearest_m


def _matrix(server: Server, points: Sequence[Point]) -> Table:
    """The server does not tell its table limit, so blocks are halved until they fit."""
    size = min(BLOCK_SIZE, max(len(points), 1))
    while True:
        try:
            return _in_blocks(server, points, size)
        except TooBigError:
            if size == 1:
                raise
            size //= 2


def _in_blocks(server: Server, points: Sequence[Point], size: int) -> Table:
    count = len(points)
    whole = Table(np.empty((count, count), np.int32), np.empty((count, count), np.int32), np.zeros(count))
    spans = list(itertools.product([slice(start, start + size) for start in range(0, count, size)], repeat=2))
    blocks = [Block(points[rows], points[columns]) for rows, columns in spans]
    for (rows, columns), table in zip(spans, server.tables(blocks), strict=True):
        whole.durations_s[rows, columns] = table.durations_s
        whole.distances_m[rows, columns] = table.distances_m
        whole.snaps_m[rows] = np.maximum(whole.snaps_m[rows], table.snaps_m)
    # Locations that share a point read the diagonal.
    np.fill_diagonal(whole.durations_s, 0)
    np.fill_diagonal(whole.distances_m, 0)
    return whole

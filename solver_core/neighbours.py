"""The pairs of neighbouring locations over which overlap is measured."""

from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from solver_core.travel import Estimate, Matrix, Plane, Travel

NEIGHBOURS = 5
_BLOCK = 256  # locations at a time, so that no table of all pairs is held
_NO_ROAD = 2**33

_Longs = NDArray[np.int64]


def neighbour_pairs(travel: Travel, locations: Iterable[int]) -> NDArray[np.int32]:
    """A row for each location and each of its five nearest others, so that a mutual pair stands twice.

    Nearest is by the time there and back, and then by index. Rows are in the order of their first location.
    """
    places = np.array(sorted(set(locations)), np.int64)
    count = min(NEIGHBOURS, len(places) - 1)
    if count < 1:
        return np.empty((0, 2), np.int32)
    pairs, size = [], int(places[-1]) + 1
    blocks = _of_matrix(travel, places) if isinstance(travel, Matrix) else _of_points(travel, places, count)
    for origins, others, times in blocks:
        keys = times * size + others
        keys[origins[:, None] == others] = -1
        nearest = np.sort(np.partition(keys, count)[:, : count + 1])[:, 1:] % size
        pairs.append(np.column_stack((origins.repeat(count), nearest.ravel())))
    rows = np.concatenate(pairs).astype(np.int32)
    return rows[np.argsort(rows[:, 0], kind="stable")]


def _of_matrix(matrix: Matrix, places: _Longs) -> Iterator[tuple[_Longs, _Longs, _Longs]]:
    def one_way(origins: _Longs, destinations: _Longs) -> _Longs:
        cells = np.ix_(origins, destinations)
        times = matrix.durations[cells].astype(np.int64)
        times[(times < 0) | (matrix.distances is not None and matrix.distances[cells] < 0)] = _NO_ROAD
        return times

    for first in range(0, len(places), _BLOCK):
        block = places[first : first + _BLOCK]
        yield block, places, one_way(block, places) + one_way(places, block).T


def _of_points(travel: Estimate | Plane, places: _Longs, count: int) -> Iterator[tuple[_Longs, _Longs, _Longs]]:
    """Each block is a slice across the longest axis, and is held only against the slices within its reach."""

    def times(origins: _Longs, destinations: _Longs) -> _Longs:
        squares = sum((axis[origins, None] - axis[destinations]) ** 2 for axis in travel.points.T)
        return travel.durations_of(np.sqrt(squares))

    along = travel.points[:, np.ptp(travel.points[places], axis=0).argmax()]
    places = places[np.argsort(along[places])]
    for block in np.array_split(places, -(-len(places) // _BLOCK)):
        reach = np.partition(times(block, block), count)[:, count].max()
        gaps = np.abs(along[places] - along[places].clip(along[block[0]], along[block[-1]]))
        others = places[travel.durations_of(gaps) <= reach]
        yield block, others, times(block, others)

"""The pairs of neighbouring locations over which overlap is measured."""

from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from solver_core.travel import Matrix, Travel, legs

NEIGHBOURS = 5
_BLOCK = 256  # locations at a time, so that no table of all pairs is held
_NO_ROAD = 2**33

_Places = NDArray[np.intp]


def neighbour_pairs(travel: Travel, locations: Iterable[int]) -> NDArray[np.int32]:
    """A row for each location and each of its five nearest others, so that a mutual pair stands twice.

    Nearest is by the time there and back, and then by index. Rows are in the order of their first location.
    """
    places = np.array(sorted(set(locations)), np.intp)
    count = min(NEIGHBOURS, len(places) - 1)
    if count < 1:
        return np.empty((0, 2), np.int32)
    pairs, size = [], int(places[-1]) + 1
    for block, others in _blocks(travel, places, count):
        times = legs(travel, block[:, None], others).durations
        if isinstance(travel, Matrix):
            times = times.clip(max=_NO_ROAD) + legs(travel, others, block[:, None]).durations.clip(max=_NO_ROAD)
        keys = np.where(block[:, None] == others, -1, times.astype(np.int64) * size + others)
        nearest = np.sort(np.partition(keys, count)[:, : count + 1])[:, 1:] % size
        pairs.append(np.column_stack((block.repeat(count), nearest.ravel())))
    rows = np.concatenate(pairs).astype(np.int32)
    return rows[np.argsort(rows[:, 0], kind="stable")]


def _blocks(travel: Travel, places: _Places, count: int) -> Iterator[tuple[_Places, _Places]]:
    """Some places, and all that may be nearest to them. Points are cut into slices across their longest axis."""
    blocks = -(-len(places) // _BLOCK)
    if isinstance(travel, Matrix):
        yield from ((block, places) for block in np.array_split(places, blocks))
        return
    along = travel.points[:, np.ptp(travel.points[places], axis=0).argmax()]
    places = places[np.argsort(along[places])]
    for block in np.array_split(places, blocks):
        reach = np.partition(legs(travel, block[:, None], block).durations, count)[:, count].max()
        gaps = np.abs(along[places] - along[places].clip(along[block[0]], along[block[-1]]))
        yield block, places[travel.legs_over(gaps).durations <= reach]

"""Driving times, as kernels read them. Coordinates are not tabulated, so memory does not grow with n²."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver_core.native.jit import inline, jit
from solver_core.travel import EARTH_RADIUS_M, Estimate, Matrix, Plane, Travel

NOWHERE = -1
# The energy has no term for a missing road, so one takes longer (about a year) than any plan that avoids it.
NO_ROAD_S = 2**25

_MATRIX, _ESTIMATE, _PLANE = range(3)
_PROFILE = np.dtype(
    [("source", np.int64), ("index", np.int64), ("scale", np.float64), ("speed", np.float64), ("rounding", np.float64)]
)


class Roads(NamedTuple):
    """Each profile has an `index` into `tables` or into `points`, by its source."""

    profiles: NDArray[np.void]
    tables: NDArray[np.int32]
    points: NDArray[np.float64]


def build_roads(travel: Sequence[Travel], locations: int) -> Roads:
    """Lay out every profile's travel."""
    profiles = []
    tables: list[NDArray[np.int32]] = []
    points: list[NDArray[np.float64]] = []
    for source in travel:
        match source:
            case Matrix():
                profiles.append((_MATRIX, len(tables), 1.0, 1.0, 0.0))
                tables.append(_table(source))
            case Estimate():
                diameter = 2 * EARTH_RADIUS_M * source.detour_factor
                profiles.append((_ESTIMATE, len(points), diameter, source.metres_per_second, 0.5))
                points.append(source.points)
            case Plane():
                profiles.append((_PLANE, len(points), source.scale, 1.0, 0.0 if source.truncate else 0.5))
                points.append(np.pad(source.points, ((0, 0), (0, 1))))
    return Roads(
        np.array(profiles, _PROFILE),
        np.array(tables, np.int32).reshape(len(tables), locations, locations),
        np.array(points, np.float64).reshape(len(points), locations, 3),
    )


def _table(matrix: Matrix) -> NDArray[np.int32]:
    missing = matrix.durations < 0
    if matrix.distances is not None:
        missing |= matrix.distances < 0
    table = np.where(missing, np.int32(NO_ROAD_S), matrix.durations)
    np.fill_diagonal(table, 0)
    return table


@inline
def driving_time(roads: Roads, profile: int, origin: int, destination: int) -> int:
    """Seconds between two locations; none to or from the open end of a route."""
    if origin == NOWHERE or destination == NOWHERE:
        return 0
    travel = roads.profiles[np.uint64(profile)]
    if travel["source"] == _MATRIX:
        return int(roads.tables[np.uint64(travel["index"]), np.uint64(origin), np.uint64(destination)])
    return _time_from_coordinates(travel, roads.points, origin, destination)


@jit
def _time_from_coordinates(travel: np.void, points: NDArray[np.float64], origin: int, destination: int) -> int:
    squared = 0.0
    for axis in range(3):
        difference = points[travel["index"], origin, axis] - points[travel["index"], destination, axis]
        squared += difference * difference
    length = math.sqrt(squared)
    if travel["source"] == _ESTIMATE:
        length = math.asin(min(length / 2, 1.0))
    return int(length * travel["scale"] / travel["speed"] + travel["rounding"])

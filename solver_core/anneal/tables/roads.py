"""A problem's travel as kernels read it."""

from collections.abc import Sequence

import numpy as np

from solver_core.anneal.tables.layout import MATRIX, NO_ROAD, PLANE, SPHERE, Profile, Roads
from solver_core.native.structs import Floats, Ints, Singles
from solver_core.travel import EARTH_RADIUS_M, Matrix, Plane, Travel


def encode_roads(travel: Sequence[Travel], locations: int) -> Roads:
    """Matrices gain a last row and column of zeros for open ends. Coordinates stay coordinates, with no table."""
    places = locations + 1
    profiles = Profile.table(len(travel))
    points = np.full((len(travel), places, 3), np.nan)
    spots = points.astype(np.float32)
    tables: list[Ints] = [np.zeros((0, 0), np.int32)]
    for index, way in enumerate(travel):
        if isinstance(way, Matrix):
            own = _tables(way)
            first = sum(table.size for table in tables)
            symmetric = all(np.array_equal(table, table.T) for table in own)
            last = first + (len(own) - 1) * places**2
            profiles[index] = Profile.one(geometry=MATRIX, durations=first, distances=last, symmetric=symmetric)
            tables += own
            continue
        if isinstance(way, Plane):
            metres = way.scale
            profiles[index] = Profile.one(
                geometry=PLANE, symmetric=True, scale=way.scale, speed=1, rounding=0 if way.truncate else 0.5
            )
        else:
            metres = EARTH_RADIUS_M * way.detour_factor
            profiles[index] = Profile.one(
                geometry=SPHERE, symmetric=True, scale=2 * metres, speed=way.metres_per_second
            )
        points[index, :-1] = np.pad(way.points, ((0, 0), (0, 3 - way.points.shape[1])))
        spots[index] = _centred(points[index]) * metres
    return Roads(profiles, places, np.concatenate([table.ravel() for table in tables]), points, spots)


def legs_between(roads: Roads, profile: int, origins: Ints, destinations: Ints) -> tuple[Singles, Singles]:
    """Roughly the durations and distances between places, for arrays of them that broadcast together."""
    road = roads.profiles[profile]
    if road.geometry == MATRIX:
        entries = origins.astype(np.int64) * roads.places + destinations
        return roads.legs[road.durations + entries].astype(np.float32), roads.legs[road.distances + entries].astype(
            np.float32
        )
    axes = np.nan_to_num(roads.spots[profile].T[: 2 if road.geometry == PLANE else 3])
    metres = np.sqrt(sum(np.square(axis[origins] - axis[destinations]) for axis in axes))
    return metres * np.float32(1 / road.speed), metres


def _tables(matrix: Matrix) -> list[Ints]:
    """Durations, and distances if they differ. Unknown distances are neither priced nor limited, so any will do."""
    given = [matrix.durations]
    if matrix.distances is not None and not np.array_equal(matrix.distances, matrix.durations):
        given.append(matrix.distances)
    missing = np.pad(np.logical_or.reduce([(table < 0) | (table == NO_ROAD) for table in given]), (0, 1))
    tables = [np.pad(table, (0, 1)) for table in given]
    for table in tables:
        table[missing] = NO_ROAD
        np.fill_diagonal(table, 0)
    return tables


def _centred(points: Floats) -> Floats:
    known = points[~np.isnan(points).any(axis=1)]
    return points - np.median(known, axis=0) if len(known) else points

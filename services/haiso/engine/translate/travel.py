"""Travel messages as solver types."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from haiso import v1
from solver_core import travel

DEFAULT_SPEED_KMH = 40.0
DEFAULT_DETOUR_FACTOR = 1.3


def to_travel(message: v1.Travel, locations: Sequence[v1.Location]) -> travel.Travel:
    """An entry with no source is the default estimate."""
    match message.WhichOneof("source"):
        case "matrix":
            durations, distances = message.matrix.durations_s, message.matrix.distances_m
            size = len(locations)
            return travel.Matrix(_table(durations, size), _table(distances, size) if distances else None)
        case "plane":
            points = np.array([(location.x, location.y) for location in locations], np.float64).reshape(-1, 2)
            return travel.Plane(points, scale_of(message.plane), message.plane.truncate)
        case "osrm":
            raise ValueError("osrm travel must be replaced by a matrix first")
        case _:
            speed_kmh, detour_factor = parameters_of(message.estimate)
            return travel.Estimate(on_unit_sphere(locations), speed_kmh / 3.6, detour_factor)


def scale_of(plane: v1.Plane) -> float:
    """The scale, or its default."""
    return plane.scale if plane.HasField("scale") else 1.0


def parameters_of(estimate: v1.Estimate) -> tuple[float, float]:
    """The speed in km/h and the detour factor, or their defaults."""
    return (
        estimate.speed_kmh if estimate.HasField("speed_kmh") else DEFAULT_SPEED_KMH,
        estimate.detour_factor if estimate.HasField("detour_factor") else DEFAULT_DETOUR_FACTOR,
    )


def on_unit_sphere(locations: Sequence[v1.Location]) -> NDArray[np.float64]:
    """A row (x, y, z) for each location."""
    lat = np.radians([location.lat for location in locations])
    lon = np.radians([location.lon for location in locations])
    return np.column_stack((np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)))


def _table(entries: Sequence[int], size: int) -> NDArray[np.int32]:
    table = np.require(np.asarray(entries), np.int32, ["C_CONTIGUOUS", "WRITEABLE"]).reshape(size, size)
    np.fill_diagonal(table, 0)
    return table

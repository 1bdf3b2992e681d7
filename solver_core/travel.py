"""Getting from one location to another, in whole seconds and metres."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

EARTH_RADIUS_M = 6_371_008.8

Places = int | NDArray[np.intp]
Figures = NDArray[np.float64]


class Leg(NamedTuple):
    """One drive."""

    duration: int
    distance: int


class Legs(NamedTuple):
    """Many drives, each infinite where there is no road."""

    durations: Figures
    distances: Figures


@dataclass(frozen=True, eq=False)
class Matrix:
    """Square tables by location. A negative entry in either is no road; the diagonal is ignored."""

    durations: NDArray[np.int32]
    distances: NDArray[np.int32] | None = None

    def leg(self, origin: int, destination: int) -> Leg | None:
        """The drive between two locations, or None where there is no road."""
        if origin == destination:
            return Leg(0, 0)
        duration = int(self.durations[origin, destination])
        distance = 0 if self.distances is None else int(self.distances[origin, destination])
        return None if duration < 0 or distance < 0 else Leg(duration, distance)


@dataclass(frozen=True, eq=False)
class Estimate:
    """Great circles. Each location is a point (x, y, z) on the unit sphere."""

    points: NDArray[np.float64]
    metres_per_second: float
    detour_factor: float

    def leg(self, origin: int, destination: int) -> Leg:
        """The drive between two locations."""
        dx, dy, dz = (self.points[origin] - self.points[destination]).tolist()
        half_chord = min(math.sqrt(dx * dx + dy * dy + dz * dz) / 2, 1.0)
        metres = math.asin(half_chord) * (2 * EARTH_RADIUS_M * self.detour_factor)
        return Leg(int(metres / self.metres_per_second + 0.5), int(metres + 0.5))

    def legs_over(self, chords: Figures) -> Legs:
        """The drives between points that lie so far apart."""
        metres = np.arcsin(np.minimum(chords / 2, 1.0)) * (2 * EARTH_RADIUS_M * self.detour_factor)
        return Legs(np.floor(metres / self.metres_per_second + 0.5), np.floor(metres + 0.5))


@dataclass(frozen=True, eq=False)
class Plane:
    """Straight lines, as both seconds and metres. Each location is a point (x, y)."""

    points: NDArray[np.float64]
    scale: float = 1.0
    truncate: bool = False

    def leg(self, origin: int, destination: int) -> Leg:
        """The drive between two locations."""
        dx, dy = (self.points[origin] - self.points[destination]).tolist()
        length = int(math.sqrt(dx * dx + dy * dy) * self.scale + (0.0 if self.truncate else 0.5))
        return Leg(length, length)

    def legs_over(self, chords: Figures) -> Legs:
        """The drives between points that lie so far apart."""
        lengths = np.floor(chords * self.scale + (0.0 if self.truncate else 0.5))
        return Legs(lengths, lengths)


Travel = Matrix | Estimate | Plane


def legs(travel: Travel, origins: Places, destinations: Places) -> Legs:
    """What `travel.leg` gives for each pair, with origins and destinations broadcast against each other."""
    if isinstance(travel, Matrix):
        durations = travel.durations[origins, destinations]
        distances = np.zeros_like(durations) if travel.distances is None else travel.distances[origins, destinations]
        no_road = (durations < 0) | (distances < 0)
        return Legs(np.where(no_road, np.inf, durations), np.where(no_road, np.inf, distances))
    return travel.legs_over(np.sqrt(sum((axis[origins] - axis[destinations]) ** 2 for axis in travel.points.T)))

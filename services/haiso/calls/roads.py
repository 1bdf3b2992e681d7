"""A day's road times, kept with it so that a report neither waits for OSRM nor fails when that is away."""

import math
from collections.abc import Iterable, Mapping

import numpy as np
from numpy.typing import NDArray

from haiso import v1
from haiso.engine import osrm
from haiso.engine.osrm.roads import BLOCK_SIZE

__all__ = ["ROADS", "KeptRoads"]

# A problem with only the locations and one matrix, and a plan with only the warnings about them.
ROADS, _WARNINGS = "roads", "road warnings"
_MOST_ADDED = 20  # For more new places than this, the whole matrix is fetched again.


class KeptRoads:
    """OSRM is asked again only when a location is new."""

    def __init__(self, content: Mapping[str, bytes], osrm_url: str | None) -> None:
        self._osrm_url = osrm_url
        self._kept = v1.Problem.FromString(content.get(ROADS, b""))
        self._warnings = list(v1.Plan.FromString(content.get(_WARNINGS, b"")).warnings)
        self._is_new = False

    def resolve(self, problem: v1.Problem) -> v1.Problem:
        """The problem with a matrix in place of each `osrm {}`."""
        places = [index for index, travel in enumerate(problem.travel) if travel.HasField("osrm")]
        if not places:
            return problem
        rows = {point: row for row, point in enumerate(map(_point, self._kept.locations))}
        new = list({_point(each): each for each in problem.locations if _point(each) not in rows}.values())
        if not rows or len(new) > _MOST_ADDED or not all(each.HasField("lat") for each in new):
            resolved, self._warnings = osrm.resolve(problem, self._osrm_url)
            self._keep(problem.locations, resolved.travel[places[0]].matrix)
            return resolved
        if new:
            rows |= {_point(each): row for row, each in enumerate(new, len(self._kept.locations))}
            self._add(new)
        matrix, wanted = self._kept.travel[0].matrix, [rows[_point(each)] for each in problem.locations]
        if wanted != list(range(len(self._kept.locations))):
            matrix = _matrix(_cells(matrix)[:, wanted][:, :, wanted])
        resolved = v1.Problem()
        resolved.CopyFrom(problem)
        for index in places:
            resolved.travel[index].matrix.CopyFrom(matrix)
        return resolved

    def sections_for(self, problem: v1.Problem, plan: v1.Plan) -> Mapping[str, bytes]:
        """What must be stored for a day that has come to this. Its plan is given the warnings about the roads."""
        if not osrm.needs_osrm(problem):
            return {ROADS: b"", _WARNINGS: b""}
        present = {each.id for each in problem.locations}
        gone = tuple(_about(each) for each in self._kept.locations if each.id not in present)
        plan.warnings[:] = [
            each for each in dict.fromkeys([*plan.warnings, *self._warnings]) if not each.startswith(gone)
        ]
        if not self._is_new:
            return {}
        return {ROADS: self._kept.SerializeToString(), _WARNINGS: v1.Plan(warnings=self._warnings).SerializeToString()}

    def _add(self, new: list[v1.Location]) -> None:
        """Asks for the new places with one block of the others at a time, and takes only their rows and columns."""
        old = list(self._kept.locations)
        added, size = np.arange(len(old), len(old) + len(new)), BLOCK_SIZE - len(new)
        cells = np.pad(_cells(self._kept.travel[0].matrix), [(0, 0), (0, len(new)), (0, len(new))])
        for start in range(0, len(old), size):
            block = old[start : start + size]
            part, warnings = osrm.resolve(v1.Problem(locations=[*block, *new], travel=[{"osrm": {}}]), self._osrm_url)
            found, both = _cells(part.travel[0].matrix), np.r_[start : start + len(block), added]
            cells[:, added[:, None], both] = found[:, len(block) :]
            cells[:, both[:, None], added] = found[:, :, len(block) :]
            about_new = (each for each in warnings if each.startswith(tuple(map(_about, new))))
            self._warnings = list(dict.fromkeys([*self._warnings, *about_new]))
        self._keep([*old, *new], _matrix(cells))

    def _keep(self, locations: Iterable[v1.Location], matrix: v1.Matrix) -> None:
        self._kept, self._is_new = v1.Problem(locations=locations, travel=[v1.Travel(matrix=matrix)]), True


def _point(location: v1.Location) -> tuple[float, float] | None:
    return (location.lat, location.lon) if location.HasField("lat") else None


def _about(location: v1.Location) -> str:
    """How a warning about it begins."""
    return f"location {location.id!r} "


def _cells(matrix: v1.Matrix) -> NDArray[np.int64]:
    """Times and distances, as two squares."""
    size = math.isqrt(len(matrix.durations_s))
    return np.array([matrix.durations_s[:], matrix.distances_m[:]], np.int64).reshape(2, size, size)


def _matrix(cells: NDArray[np.int64]) -> v1.Matrix:
    return v1.Matrix(durations_s=cells[0].ravel().tolist(), distances_m=cells[1].ravel().tolist())

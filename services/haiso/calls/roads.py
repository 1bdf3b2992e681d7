"""A day's road times, kept with it so that a report neither waits for OSRM nor fails when that is away."""

from collections.abc import Mapping

import numpy as np

from haiso import v1
from haiso.engine import osrm

__all__ = ["ROADS", "KeptRoads"]

# A problem with only the locations and one matrix, and a plan with only the warnings about them.
ROADS, _WARNINGS = "roads", "road warnings"


class KeptRoads:
    """OSRM is asked again, for the whole matrix, only when a location is new."""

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
        rows = {point: row for row, point in enumerate(_points(self._kept))}
        wanted = [rows.get(point) for point in _points(problem)]
        if None in wanted or not wanted:
            resolved, self._warnings = osrm.resolve(problem, self._osrm_url)
            self._kept = v1.Problem(locations=problem.locations, travel=[resolved.travel[places[0]]])
            self._is_new = True
            return resolved
        matrix = self._kept.travel[0].matrix
        if wanted != list(range(size := len(self._kept.locations))):
            cells = (np.array(wanted)[:, None] * size + np.array(wanted)).ravel()
            durations_s, distances_m = (
                np.array(each)[cells].tolist() for each in (matrix.durations_s, matrix.distances_m)
            )
            matrix = v1.Matrix(durations_s=durations_s, distances_m=distances_m)
        resolved = v1.Problem()
        resolved.CopyFrom(problem)
        for index in places:
            resolved.travel[index].matrix.CopyFrom(matrix)
        return resolved

    def sections_for(self, problem: v1.Problem, plan: v1.Plan) -> Mapping[str, bytes]:
        """What must be stored for a day that has come to this. Its plan is given the warnings about the roads."""
        if not osrm.needs_osrm(problem):
            return {ROADS: b"", _WARNINGS: b""}
        plan.warnings.extend([warning for warning in self._warnings if warning not in plan.warnings])
        if not self._is_new:
            return {}
        return {ROADS: self._kept.SerializeToString(), _WARNINGS: v1.Plan(warnings=self._warnings).SerializeToString()}


def _points(problem: v1.Problem) -> list[tuple[float, float] | str]:
    """A location with no position is known by nothing that is kept, and so is left to OSRM's own refusal."""
    return [(each.lat, each.lon) if each.HasField("lat") else each.id for each in problem.locations]

"""Puts a matrix in place of a problem's `osrm {}`, and warns of the locations that its times do not reach."""

import numpy as np
from numpy.typing import NDArray

from haiso.engine.osrm.roads import Roads, fetch_roads
from haiso.engine.osrm.server import Point, Server
from haiso.errors import Fault, InvalidInputError
from haiso.v1.problem_pb2 import Matrix, Problem

FAR_FROM_ROAD_M = 500.0
MAX_NAMED = 10

# What is said of one location, and of too many to name.
_CUT_OFF = (
    "is {:,.0f} m from the nearest road that joins the rest of the map, and its own road does not, so no route crosses "
    "to it; if it lies behind a gate, give the gate's position",
    "are on roads that do not join the rest of the map",
)
_MOVED = (
    "is {:,.0f} m from the nearest road that joins the rest of the map, and its road times end there; "
    "check that the driver can get across",
    "have road times that end short of their own road",
)
_FAR = (
    "is {:,.0f} m from the nearest road, and its road times leave that stretch out",
    f"are over {FAR_FROM_ROAD_M:.0f} m from a road: does the OSRM server's map cover this area?",
)


def needs_osrm(problem: Problem) -> bool:
    """Whether any of the problem's travel is `osrm {}`."""
    return any(travel.HasField("osrm") for travel in problem.travel)


def resolve(problem: Problem, url: str | None) -> tuple[Problem, list[str]]:
    """Return the problem with a matrix in place of each `osrm {}`, and warnings. The argument stays as it is."""
    indices = [index for index, travel in enumerate(problem.travel) if travel.HasField("osrm")]
    if not indices:
        return problem, []
    if not url:
        description = "no OSRM server is set; the operator gives one with --osrm URL"
        raise InvalidInputError([Fault(f"travel[{indices[0]}].osrm", description)])
    points = _points(problem)
    distinct = {point: index for index, point in enumerate(dict.fromkeys(points))}
    roads = fetch_roads(Server(url), list(distinct))

    rows = np.array([distinct[point] for point in points], dtype=np.intp)
    matrix = Matrix()
    for row in rows:
        matrix.durations_s.extend(roads.durations_s[row, rows].tolist())
        matrix.distances_m.extend(roads.distances_m[row, rows].tolist())
    resolved = Problem()
    resolved.CopyFrom(problem)
    for index in indices:
        resolved.travel[index].matrix.CopyFrom(matrix)

    warnings = _location_warnings(problem, roads, rows)
    if roads.unchecked:
        warnings.append(f"the locations could not be checked for islands that no road reaches: {roads.unchecked}")
    if len(indices) > 1:
        profiles = ", ".join(repr(problem.travel[index].profile) for index in indices)
        warnings.append(f"profiles {profiles} have the same road times, because an OSRM server has one profile")
    return resolved, warnings


def _points(problem: Problem) -> list[Point]:
    faults = [
        Fault(f"locations[{index}]", f"location {location.id!r} needs lat and lon for OSRM")
        for index, location in enumerate(problem.locations)
        if not (location.HasField("lat") and location.HasField("lon"))
    ]
    if faults:
        raise InvalidInputError(faults[:20])
    return [Point(location.lon, location.lat) for location in problem.locations]


def _location_warnings(problem: Problem, roads: Roads, rows: NDArray[np.intp]) -> list[str]:
    far = ~roads.moved & (roads.nearest_m > FAR_FROM_ROAD_M)
    warnings = []
    for found, metres, (of_one, of_many) in (
        (roads.cut_off[rows], roads.network_m[rows], _CUT_OFF),
        (roads.moved[rows], roads.network_m[rows], _MOVED),
        (far[rows], roads.nearest_m[rows], _FAR),
    ):
        worst = [index for index in np.argsort(-metres, kind="stable").tolist() if found[index]]
        for index in worst[:MAX_NAMED]:
            warnings.append(f"location {problem.locations[index].id!r} {of_one.format(metres[index])}")
        if len(worst) > MAX_NAMED:
            warnings.append(f"{len(worst):,} locations in all {of_many}")
    return warnings

"""Locations and travel."""

import math
from collections.abc import Sequence

import numpy as np

from haiso import v1
from haiso.engine.translate.travel import parameters_of, scale_of
from haiso.engine.validation.faults import Faults, figure, quote, under, unique_ids, within
from haiso.engine.validation.hours import traffic_faults
from haiso.engine.validation.limits import MAX_LEG
from haiso.errors import Fault

# Half the equator, stretched by the largest detour and driven at the lowest speed, is still within MAX_LEG.
_SPEEDS_KMH = (0.5, 2_000)
_DETOUR_FACTORS = (0.1, 10)
_SCALES = (1e-9, 1e9)
_MAX_COORDINATE = 1e12
_NO_ROAD = -1


def geography_faults(problem: v1.Problem) -> Faults:
    """Each location, then each way to travel between them."""
    yield from unique_ids("locations", "location", (location.id for location in problem.locations))
    for index, location in enumerate(problem.locations):
        yield from under(f"locations[{index}]", "location", location.id, _location(location))
    profiles = [travel.profile for travel in problem.travel]
    for index, travel in enumerate(problem.travel):
        if profiles.index(travel.profile) != index:
            yield Fault(f"travel[{index}].profile", f"profile {quote(travel.profile)} is repeated")
        yield from _travel(f"travel[{index}]", travel, problem.locations)
        yield from traffic_faults(f"travel[{index}].traffic", travel.traffic)
    sources = {travel.WhichOneof("source") for travel in problem.travel}
    if not problem.travel:
        yield from _need(problem.locations, "lat", "lon", "as the problem has no travel and times must be estimated")
    elif sources & {"estimate", "osrm"}:
        yield from _need(problem.locations, "lat", "lon", "for travel by estimate or osrm")
    elif any(travel.traffic and not travel.WhichOneof("source") for travel in problem.travel):
        yield from _need(problem.locations, "lat", "lon", "as the travel has only traffic and times must be estimated")
    if "plane" in sources:
        yield from _need(problem.locations, "x", "y", "for travel on a plane")


def _location(location: v1.Location) -> Faults:
    lat, lon = location.lat, location.lon
    if location.HasField("lat") != location.HasField("lon"):
        yield Fault("lon" if location.HasField("lat") else "lat", "lat and lon must be given together")
    if location.HasField("x") != location.HasField("y"):
        yield Fault("y" if location.HasField("x") else "x", "x and y must be given together")
    if 90 < abs(lat) <= 180 and abs(lon) <= 90:
        swap = f"lat and lon look swapped: try lat {figure(lon)}, lon {figure(lat)}"
        yield Fault("lat", f"must be from -90 to 90, but is {figure(lat)}; {swap}")
    else:
        yield from within("lat", lat, -90, 90)
    yield from within("lon", lon, -180, 180)
    if location.x or location.y:
        yield from within("x", location.x, -_MAX_COORDINATE, _MAX_COORDINATE)
        yield from within("y", location.y, -_MAX_COORDINATE, _MAX_COORDINATE)


def _need(locations: Sequence[v1.Location], first: str, second: str, why: str) -> Faults:
    for index, location in enumerate(locations):
        if not (location.HasField(first) or location.HasField(second)):
            description = f"location {quote(location.id)} needs {first} and {second}, {why}"
            yield Fault(f"locations[{index}].{first}", description)


def _travel(path: str, travel: v1.Travel, locations: Sequence[v1.Location]) -> Faults:
    match travel.WhichOneof("source"):
        case "matrix":
            yield from _table(f"{path}.matrix.durations_s", travel.matrix.durations_s, locations)
            if travel.matrix.distances_m:
                yield from _table(f"{path}.matrix.distances_m", travel.matrix.distances_m, locations)
        case "estimate":
            speed_kmh, detour_factor = parameters_of(travel.estimate)
            yield from within(f"{path}.estimate.speed_kmh", speed_kmh, *_SPEEDS_KMH)
            yield from within(f"{path}.estimate.detour_factor", detour_factor, *_DETOUR_FACTORS)
        case "plane":
            yield from _plane(f"{path}.plane.scale", scale_of(travel.plane), locations)
        case None if not travel.traffic:
            yield Fault(path, f"profile {quote(travel.profile)} needs one of matrix, estimate, plane and osrm")


def _table(path: str, entries: Sequence[int], locations: Sequence[v1.Location]) -> Faults:
    size = len(locations)
    if len(entries) != size * size:
        yield Fault(path, f"has {len(entries):,} entries, but {size:,} locations need {size * size:,}")
        return
    wrong = np.asarray(entries).reshape(size, size) < _NO_ROAD
    np.fill_diagonal(wrong, False)
    if wrong.any():
        first = int(wrong.argmax())
        leg = f"from {quote(locations[first // size].id)} to {quote(locations[first % size].id)}"
        others = f", and {count - 1:,} more are below -1" if (count := np.count_nonzero(wrong)) > 1 else ""
        yield Fault(f"{path}[{first}]", f"the entry {leg} is {entries[first]}{others}; use -1 for no road")


def _plane(path: str, scale: float, locations: Sequence[v1.Location]) -> Faults:
    yield from within(path, scale, *_SCALES)
    xs, ys = [location.x for location in locations] or [0.0], [location.y for location in locations] or [0.0]
    span = math.hypot(max(xs) - min(xs), max(ys) - min(ys)) * scale
    if MAX_LEG < span < math.inf:
        yield Fault(path, f"at scale {figure(scale)} the locations span {span:,.0f}, past the limit of {MAX_LEG:,}")

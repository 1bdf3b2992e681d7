"""Where a plan's routes run on a map."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from haiso.engine import osrm
from haiso.report.itinerary import Itinerary, Schedule
from haiso.v1.plan_pb2 import Plan
from haiso.v1.problem_pb2 import Problem

__all__ = ["DRAWN", "STRAIGHT", "Roads", "along_roads", "paths_of"]

DRAWN = (".html", ".geojson")  # the formats that have a map

Paths = Mapping[tuple[str, int], osrm.Line]  # by vehicle and copy


class Roads(NamedTuple):
    """The lines of the routes that follow roads, and why any legs do not."""

    lines: Paths
    warnings: Sequence[str] = ()


STRAIGHT = Roads({})


def paths_of(problem: Problem, plan: Plan) -> Paths:
    """The places of each route that has only latitudes and longitudes, in order."""

    def path(itinerary: Itinerary) -> osrm.Line:
        places = [visit.location for visit in itinerary.visits if visit.location is not None]
        return [(place.lon, place.lat) for place in places] if all(each.HasField("lat") for each in places) else []

    paths = {(each.route.vehicle, each.route.copy): path(each) for each in Schedule(problem, plan).itineraries}
    return {copy: path for copy, path in paths.items() if len(set(path)) > 1}


def along_roads(paths: Paths, osrm_url: str) -> Roads:
    """Waits for the server, which rendering never does."""
    lines, warnings = osrm.trace(list(paths.values()), osrm_url)
    return Roads(dict(zip(paths, lines, strict=True)), warnings)

"""A plan as GeoJSON: a line for each route, and a point for each place and rest on it and each unassigned stop."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

from haiso.report.itinerary import Itinerary, Leftover, Schedule, Tie, position
from haiso.report.roads import STRAIGHT, Roads
from haiso.report.sheets import terms_cells
from haiso.report.times import clock
from haiso.v1.plan_pb2 import Plan
from haiso.v1.problem_pb2 import Location, Problem

Feature = dict[str, Any]


def to_geojson(problem: Problem, plan: Plan, roads: Roads = STRAIGHT) -> bytes:
    """What has no coordinates stays in, with a null geometry."""
    schedule = Schedule(problem, plan)
    features = [
        *(_line(problem, itinerary, roads) for itinerary in schedule.itineraries if itinerary.visits),
        *(point for itinerary in schedule.itineraries for point in _points(problem, itinerary)),
        *map(_leftover, schedule.leftovers),
    ]
    lines = ",\n".join(json.dumps(feature, ensure_ascii=False) for feature in features)
    warnings = f'"warnings": {json.dumps(roads.warnings)}, ' if roads.warnings else ""
    return f'{{"type": "FeatureCollection", {warnings}"features": [\n{lines}\n]}}\n'.encode()


def _line(problem: Problem, itinerary: Itinerary, roads: Roads) -> Feature:
    route = itinerary.route
    straight = [point for visit in itinerary.visits if (point := position(visit.location))]
    path = roads.lines.get((route.vehicle, route.copy), straight)
    properties = {
        "kind": "route",
        "vehicle": route.vehicle,
        "copy": route.copy,
        "stops": itinerary.stop_count,
        "departure": clock(problem, route.departure_s),
        "return": clock(problem, route.return_s),
        "duration_s": route.duration_s,
        "distance_m": route.distance_m,
        "cost": route.cost,
        "stroke": itinerary.colour,
        **_attributes(itinerary.vehicle.attributes),
    }
    geometry = {"type": "LineString", "coordinates": path} if len(path) > 1 else None
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def _points(problem: Problem, itinerary: Itinerary) -> Iterator[Feature]:
    for visit in itinerary.visits:
        if visit.location is not None or visit.action == "rest":
            properties = {
                "kind": visit.action,
                "id": visit.id,
                "name": str(visit.halt or visit.name),
                "vehicle": itinerary.route.vehicle,
                "copy": itinerary.route.copy,
                "number": visit.number,
                "arrival": clock(problem, visit.arrival_s),
                "start": clock(problem, visit.start_s),
                "departure": clock(problem, visit.departure_s),
                "marker-color": itinerary.colour,
                **({"status": visit.status} if visit.status else {}),
                **terms_cells(visit.terms),
                **_shipment(visit.goods.tie),
                **_attributes(visit.attributes),
            }
            halt = visit.halt
            yield _point(halt.place.location if halt and halt.is_there else visit.location, properties)


def _leftover(leftover: Leftover) -> Feature:
    properties = {
        "kind": "unassigned",
        "id": leftover.stop.id,
        "name": leftover.location.name,
        "reason": leftover.reason,
        "detail": leftover.detail,
        **terms_cells(leftover.terms),
        **_shipment(leftover.goods.tie),
        **_attributes(leftover.stop.attributes),
    }
    return _point(leftover.location, properties)


def _shipment(tie: Tie | None) -> dict[str, Any]:
    return {"shipment": tie.shipment, "to" if tie.is_pickup else "from": tie.other_id} if tie else {}


def _attributes(attributes: Mapping[str, str]) -> dict[str, Any]:
    """They have an object of their own, as viewers take some properties for styles or for HTML."""
    return {"attributes": dict(sorted(attributes.items()))} if attributes else {}


def _point(location: Location | None, properties: dict[str, Any]) -> Feature:
    point = position(location)
    geometry = {"type": "Point", "coordinates": point} if point else None
    return {"type": "Feature", "geometry": geometry, "properties": properties}

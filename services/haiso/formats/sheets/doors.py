"""Stops at one point share a location, so that they share one set-up time, or one visit."""

from haiso import sizes
from haiso.formats.sheets.keys import key_of
from haiso.formats.sheets.stops import Place
from haiso.v1.problem_pb2 import Location


def shared_locations(places: list[Place]) -> list[Location]:
    """The stops' locations. Where those at one point have different names, each keeps its own as an attribute."""
    doors: dict[tuple[float, float], list[Place]] = {}
    for place in places:
        doors.setdefault(place.point, []).append(place)
    locations = []
    for here in doors.values():
        if len(here) == 1 or not any(place.stop.setup_s or place.stop.together for place in here):
            locations += [place.location for place in here]
            continue
        door = here[0].location
        if len({key_of(place.location.name) for place in here}) > 1:
            for place in here:
                if place.location.name and len(place.stop.attributes) < sizes.ATTRIBUTES:
                    place.stop.attributes["name"] = place.location.name
            door.name = ""
        for place in here:
            place.stop.location = door.id
        locations.append(door)
    return locations

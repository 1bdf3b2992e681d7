"""Where vehicles start and end: rows of the sheet of stops, or points of their own."""

from collections.abc import Mapping

from haiso.formats.faults import refusal
from haiso.formats.sheets.positions import Position, checked_position
from haiso.formats.sheets.stops import Place
from haiso.formats.sheets.table import Column
from haiso.v1.problem_pb2 import Location, Window


class Depots:
    """The depots so far, to which each vehicle may add."""

    def __init__(self, places: list[Place], found: Mapping[str, Position]) -> None:
        self._places, self._found = places, found
        self.locations = [place.location for place in places if place.is_depot]

    def named(self, text: str, column: Column | None = None, kind: str = "depot") -> str:
        """The location of a row with this id or name, at these coordinates, or at this address."""
        for place in sorted(self._places, key=lambda place: not place.is_depot):
            if text in (place.location.id, place.location.name):
                if place.stop.delivery or place.stop.pickup or place.is_shipped:
                    raise ValueError("names a stop with a load, which cannot be a depot")
                if place.location not in self.locations:
                    self.locations.append(place.location)
                return place.location.id
        return self.at(self._found.get(text) or checked_position(text, column), kind)

    def at(self, position: tuple[float, float], kind: str = "depot") -> str:
        """The location at a point. A new one is named for its kind."""
        for location in self.locations:
            if (location.lat, location.lon) == position:
                return location.id
        taken = {place.location.id for place in self._places} | {location.id for location in self.locations}
        names = (kind if number == 1 else f"{kind}-{number}" for number in range(1, len(taken) + 2))
        self.locations.append(Location(id=next(n for n in names if n not in taken), lat=position[0], lon=position[1]))
        return self.locations[-1].id

    def only(self) -> str:
        """The one row that is marked as a depot."""
        marked = [place.location.id for place in self._places if place.is_depot]
        if len(marked) != 1:
            choices = f", or the id of one of {', '.join(marked)}" if marked else ""
            raise refusal("--depot", f"the vehicles need a place to start from: add --depot LAT,LON{choices}")
        return marked[0]

    def has_terms(self, location: str) -> bool:
        """Whether a depot's row has a window or a service time."""
        stops = (place.stop for place in self._places if place.location.id == location)
        return any(stop.windows or stop.service_s for stop in stops)

    def hours(self, location: str) -> list[Window]:
        """The windows in a depot's row."""
        return [window for place in self._places if place.location.id == location for window in place.stop.windows]

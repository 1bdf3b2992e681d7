"""A problem message, looked up by ids. Each table is made when it is first needed, as a day may be large."""

import functools
from collections.abc import Iterable, Mapping

from haiso import v1
from haiso.engine import osrm
from haiso.engine.days.state import Resolve
from haiso.engine.translate.problem import count_of, to_traffic
from haiso.engine.translate.travel import to_travel
from haiso.engine.validation.faults import known, quote, refuse
from haiso.errors import Fault

Member = tuple[str, int]  # a vehicle's id, and which of its count


class Catalogue:
    """It must be made anew once the problem has other stops, vehicles or locations."""

    def __init__(self, problem: v1.Problem, resolve: Resolve) -> None:
        self._problem, self._resolve = problem, resolve
        self.vehicles = {vehicle.id: vehicle for vehicle in problem.vehicles}

    @functools.cached_property
    def stops(self) -> Mapping[str, v1.Stop]:
        """By id, in the problem's order."""
        return {stop.id: stop for stop in self._problem.stops}

    @functools.cached_property
    def shipments(self) -> Mapping[str, v1.Shipment]:
        """By the id of either stop."""
        return {end: each for each in self._problem.shipments for end in (each.pickup, each.delivery)}

    @functools.cached_property
    def places(self) -> Mapping[str, int]:
        """By id, each location's number."""
        return {location.id: index for index, location in enumerate(self._problem.locations)}

    @functools.cached_property
    def travel(self) -> list[v1.Travel]:
        """With road times in place of `osrm {}`."""
        return list((self._resolve(self._problem) if osrm.needs_osrm(self._problem) else self._problem).travel)

    @functools.cached_property
    def _visits(self) -> Mapping[str, list[str]]:
        found: dict[str, list[str]] = {}
        for name, stop in self.stops.items():
            if stop.together:
                found.setdefault(stop.together, []).append(name)
        return found

    def ends(self, stop: str) -> list[str]:
        """The stop alone, or the pickup and the delivery of its shipment."""
        shipment = self.shipments.get(stop)
        return [shipment.pickup, shipment.delivery] if shipment else [stop]

    def served_with(self, stop: str) -> list[str]:
        """Those, or all the stops of its visit."""
        key = self.stops[stop].together
        return self._visits[key] if key else self.ends(stop)

    def place_of(self, step: v1.Step) -> str:
        """Empty for a pause, and for an order that the problem no longer has."""
        if not (order := step.stop or step.collect):
            return step.reload
        return "" if order not in self.stops else step.location if step.collect else self.stops[order].location

    def has(self, member: Member) -> bool:
        """Whether the vehicle is in the fleet."""
        return member[0] in self.vehicles and member[1] < count_of(self.vehicles[member[0]])

    def is_unclocked(self, member: Member) -> bool:
        """Whether the vehicle has no rests and meets no traffic."""
        vehicle = self.vehicles[member[0]]
        return not vehicle.rests and not any(
            each.traffic for each in self._problem.travel if each.profile == vehicle.profile
        )

    def possible(self, member: Member, steps: Iterable[v1.Step]) -> list[v1.Step]:
        """Less the pauses that the vehicle does not have, and the reloads at a location that the problem lacks."""
        vehicle = self.vehicles[member[0]]
        pauses = {"", *(each.id for each in vehicle.breaks), *(each.id for each in vehicle.rests)}
        return [step for step in steps if step.break_id in pauses and (not step.reload or step.reload in self.places)]

    def name(self, member: Member) -> str:
        """What people call a vehicle, in quotes."""
        has_copies = member[0] in self.vehicles and self.vehicles[member[0]].count > 1
        return quote(f"{member[0]} #{member[1] + 1}" if has_copies or member[1] else member[0])

    def known_stop(self, field: str, stop: str) -> str:
        """The id, or else a refusal."""
        refuse(known(field, stop, "stop", self.stops))
        return stop

    def known_member(self, vehicle: str, copy: int) -> Member:
        """The vehicle of an update's `vehicle` and `copy`, or else a refusal."""
        refuse(known("vehicle", vehicle, "vehicle", self.vehicles))
        if not self.has((vehicle, copy)):
            whose = f"the count of {quote(vehicle)} is {count_of(self.vehicles[vehicle])}"
            refuse([Fault("copy", f"is {copy}, but {whose} and copies are numbered from 0")])
        return vehicle, copy

    def geography(self, places: Iterable[str]) -> v1.Problem:
        """A problem with only these locations, and the travel between them."""
        numbers, size = sorted({self.places[place] for place in places if place}), len(self.places)
        part = v1.Problem(locations=[self._problem.locations[number] for number in numbers])
        for entry in self.travel:
            if not entry.HasField("matrix"):
                part.travel.append(entry)
                continue
            matrix = part.travel.add(profile=entry.profile, traffic=entry.traffic).matrix
            cells = [row * size + column for row in numbers for column in numbers]
            matrix.durations_s.extend(map(entry.matrix.durations_s.__getitem__, cells))
            matrix.distances_m.extend(
                map(entry.matrix.distances_m.__getitem__, cells if entry.matrix.distances_m else ())
            )
        return part

    def drive_s(self, vehicle: v1.Vehicle, origin: str, target: str, time_s: int) -> int:
        """How long a leg takes from then on. One with an open end or no road takes no time."""
        if not origin or not target or origin == target:
            return 0
        part = self.geography((origin, target))
        entry = next((each for each in part.travel if each.profile == vehicle.profile), v1.Travel())
        is_forward = part.locations[0].id == origin
        leg = to_travel(entry, part.locations).leg(int(not is_forward), int(is_forward))
        return to_traffic(entry).arrival(time_s, leg.duration) - time_s if leg else 0

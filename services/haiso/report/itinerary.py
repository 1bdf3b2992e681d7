"""Each driver's day, with the plan's ids looked up in the problem. Every writer starts from this."""

import colorsys
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import takewhile
from typing import Literal, TypeVar

from haiso.errors import Fault, InvalidInputError
from haiso.v1.plan_pb2 import Plan, Route, Unassigned, UnassignedReason
from haiso.v1.problem_pb2 import Location, Problem, Step, Stop, Vehicle, VehicleReference, Window

Item = TypeVar("Item")

# Dark enough to carry white text.
_PALETTE = (
    "#2563eb",
    "#ea580c",
    "#059669",
    "#c026d3",
    "#b8860b",
    "#0891b2",
    "#be123c",
    "#6d28d9",
    "#65a30d",
    "#78553a",
)
_GOLDEN_TURN = 0.381966


@dataclass(frozen=True, slots=True)
class Tie:
    """A stop's part in a shipment."""

    shipment: str
    is_pickup: bool
    other_id: str  # of the stop at the other end
    other_name: str


@dataclass(frozen=True, slots=True)
class Goods:
    """What a stop leaves and takes, its shipment's load included."""

    delivery: Mapping[str, float] = field(default_factory=dict)
    pickup: Mapping[str, float] = field(default_factory=dict)
    tie: Tie | None = None


@dataclass(frozen=True, slots=True)
class Terms:
    """How urgent a stop is, and who is to serve it. Vehicles are named as people see them."""

    priority: int = 0
    together: str = ""  # only if another stop has the key too
    allowed: str = ""
    pinned: str = ""
    usual: str = ""  # only if none of them serves it


@dataclass(frozen=True, slots=True)
class Halt:
    """Where a break or a rest is taken: at a place of the route, or else on the way to it."""

    place: "Visit"
    is_there: bool

    def __str__(self) -> str:
        name = self.place.name or self.place.id
        label = f"{self.place.number}. {name}" if self.place.number else name
        return f"at {label}" if self.is_there else f"on the way to {label}"


@dataclass(frozen=True, slots=True)
class Visit:
    """One line of a driver's list: a step, or the route's start or end."""

    action: Literal[
        "start", "stop", "reload", "unload", "break", "rest", "collect", "failed", "position", "end", "stopped"
    ]
    id: str
    location: Location | None
    arrival_s: int
    start_s: int
    departure_s: int
    load: Mapping[str, float] = field(default_factory=dict)  # on board afterwards
    windows: Sequence[Window] = ()
    number: int | None = None  # a stop's place among the route's stops, from 1
    goods: Goods = field(default_factory=Goods)
    setup_s: int = 0  # the part of its service that is spent on setting up
    deviation_s: float = 0.0
    attributes: Mapping[str, str] = field(default_factory=dict)  # the stop's or, at the start, the vehicle's
    status: Literal["", "done", "failed", "new"] = ""  # on a day under way; a stop is new to this vehicle
    halt: Halt | None = None
    retry: Sequence[Window] = ()  # of a failed call: when it may be tried again
    terms: Terms = Terms()

    @property
    def is_pause(self) -> bool:
        return self.action in ("break", "rest")

    @property
    def name(self) -> str:
        return self.location.name if self.location else ""


@dataclass(frozen=True, slots=True)
class Itinerary:
    """One vehicle's route. One that stopped before it left has no visits."""

    label: str
    colour: str
    vehicle: Vehicle
    route: Route
    visits: Sequence[Visit]

    @property
    def stop_count(self) -> int:
        return sum(visit.action == "stop" for visit in self.visits)

    @property
    def overtime_s(self) -> int:
        """The part of the day that is paid as overtime."""
        cost = self.vehicle.cost
        return max(self.route.duration_s - cost.overtime_after_s, 0) if cost.HasField("overtime_after_s") else 0

    @property
    def paid_idle_s(self) -> int:
        """What is paid for and not worked."""
        return max(self.vehicle.cost.min_paid_s - self.route.duration_s, 0) if self.visits else 0

    def peak_load(self, unit: str) -> float:
        return max((visit.load.get(unit, 0.0) for visit in self.visits), default=0.0)


@dataclass(frozen=True, slots=True)
class Leftover:
    """A stop on no route."""

    stop: Stop
    location: Location
    goods: Goods
    reason: str
    detail: str
    terms: Terms


class Schedule:
    """A plan joined with its problem."""

    def __init__(self, problem: Problem, plan: Plan) -> None:
        self._locations = {location.id: location for location in problem.locations}
        self._stops = {stop.id: stop for stop in problem.stops}
        self._vehicles = {vehicle.id: vehicle for vehicle in problem.vehicles}
        self._shipments = {end: each for each in problem.shipments for end in (each.pickup, each.delivery)}
        self._orders = Counter(stop.together for stop in problem.stops)  # of each visit
        self._new = {change.stop for change in plan.changes if problem.HasField("now_s")}
        self.units = sorted({unit for vehicle in problem.vehicles for unit in vehicle.capacity})
        self.itineraries = [self._itinerary(index, route) for index, route in enumerate(plan.routes)]
        self.leftovers = sorted(map(self._leftover, plan.unassigned), key=lambda each: -each.stop.priority)

    def label(self, vehicle_id: str, copy: int) -> str:
        """What a driver's vehicle is called. Where several are alike, people count them from 1."""
        return f"{vehicle_id} #{copy + 1}" if _find(self._vehicles, vehicle_id, "vehicle").count > 1 else vehicle_id

    def _itinerary(self, index: int, route: Route) -> Itinerary:
        vehicle = _find(self._vehicles, route.vehicle, "vehicle")
        visits = list(_with_halts(list(self._visits(vehicle, route))))
        return Itinerary(self.label(route.vehicle, route.copy), _colour(index), vehicle, route, visits)

    def _visits(self, vehicle: Vehicle, route: Route) -> Iterator[Visit]:
        left_s, back_s = route.departure_s, route.return_s
        if route.stopped and not (back_s or route.steps or route.on_board):
            return
        start = self._locations.get(vehicle.start)
        load = self._first_load(route)
        yield Visit("start", vehicle.start, start, left_s, left_s, left_s, load, attributes=vehicle.attributes)
        number, place = 0, start
        for index, step in enumerate(route.steps):
            if index == route.done:
                yield from self._position(route)
            number += step.HasField("stop") and not step.failed
            visit = self._visit(vehicle, step, number)
            is_tipping = visit.action == "reload" and vehicle.reload.before_end
            only_unloads = is_tipping and not any(self._taken_on(route.steps[index + 1 :]).values())
            visit = replace(visit, action="unload") if only_unloads else visit
            if visit.action == "stop":
                visit = replace(visit, terms=self._terms(self._stops[step.stop], route))
            place = visit.location or place
            status = visit.status or ("done" if index < route.done else "new" if step.stop in self._new else "")
            yield replace(visit, status=status)
        if route.done == len(route.steps):
            yield from self._position(route)
        if route.stopped:
            place = self._locations.get(route.position.location, place)
            yield Visit("stopped", place.id if place else "", place, back_s, back_s, back_s)
        elif vehicle.end:
            yield Visit("end", vehicle.end, self._locations.get(vehicle.end), back_s, back_s, back_s)

    def _position(self, route: Route) -> Iterator[Visit]:
        if route.HasField("position") and not route.stopped:
            name, time_s = route.position.location, route.position.time_s
            yield Visit("position", name, _find(self._locations, name, "location"), time_s, time_s, time_s)

    def _first_load(self, route: Route) -> dict[str, float]:
        """The first trip's deliveries, with any goods that it took along and does not deliver."""
        is_first_trip = not any(step.HasField("reload") for step in route.steps[: route.done])
        return self._taken_on([*(Step(stop=stop) for stop in route.on_board if is_first_trip), *route.steps])

    def _visit(self, vehicle: Vehicle, step: Step, number: int) -> Visit:
        times = step.arrival_s, step.start_s, step.departure_s
        if step.HasField("reload"):
            return Visit("reload", step.reload, _find(self._locations, step.reload, "location"), *times, step.load)
        if step.HasField("break_id"):
            windows = [pause.window for pause in vehicle.breaks if pause.id == step.break_id]
            return Visit("break" if windows else "rest", step.break_id, None, *times, step.load, windows)
        if step.HasField("collect"):
            goods = Goods(pickup=self._goods(_find(self._stops, step.collect, "stop")).delivery)
            return Visit("collect", step.collect, self._locations.get(step.location), *times, step.load, goods=goods)
        stop = _find(self._stops, step.stop, "stop")
        location = _find(self._locations, stop.location, "location")
        if step.failed:
            return Visit("failed", stop.id, location, *times, step.load, status="failed", retry=step.retry_windows)
        return Visit(
            "stop",
            stop.id,
            location,
            *times,
            step.load,
            stop.windows,
            number,
            self._goods(stop),
            stop.setup_s if step.departure_s - step.start_s > stop.service_s else 0,
            step.deviation_s,
            stop.attributes,
        )

    def _terms(self, stop: Stop, route: Route | None = None) -> Terms:
        def names(references: Iterable[VehicleReference]) -> str:
            return ", ".join(
                self.label(each.vehicle, each.copy) if each.HasField("copy") else each.vehicle for each in references
            )

        is_kept = route and any(
            each.vehicle == route.vehicle and (each.copy == route.copy or not each.HasField("copy"))
            for each in stop.preferred_vehicles
        )
        pinned, usual = [stop.pinned] * stop.HasField("pinned"), () if is_kept else stop.preferred_vehicles
        together = stop.together if self._orders[stop.together] > 1 else ""
        return Terms(stop.priority, together, names(stop.allowed_vehicles), names(pinned), names(usual))

    def _goods(self, stop: Stop) -> Goods:
        if (shipment := self._shipments.get(stop.id)) is None:
            return Goods(stop.delivery, stop.pickup)
        is_pickup = stop.id == shipment.pickup
        other = _find(self._stops, shipment.delivery if is_pickup else shipment.pickup, "stop")
        tie = Tie(shipment.id, is_pickup, other.id, _find(self._locations, other.location, "location").name)
        if is_pickup:
            return Goods(stop.delivery, _total([stop.pickup, shipment.load]), tie)
        return Goods(_total([stop.delivery, shipment.load]), stop.pickup, tie)

    def _taken_on(self, steps: Iterable[Step]) -> dict[str, float]:
        """What is loaded for the trip that these steps begin: its deliveries, but for those that it collects."""
        trip = list(takewhile(lambda step: not step.HasField("reload"), steps))
        others = {"", *(step.collect for step in trip)}
        stops = dict.fromkeys(step.stop for step in trip if step.stop not in others)
        return _total(_find(self._stops, stop, "stop").delivery for stop in stops)

    def _leftover(self, unassigned: Unassigned) -> Leftover:
        stop = _find(self._stops, unassigned.stop, "stop")
        reason = UnassignedReason.Name(unassigned.reason).removeprefix("UNASSIGNED_REASON_").replace("_", " ").lower()
        location = _find(self._locations, stop.location, "location")
        return Leftover(stop, location, self._goods(stop), reason, unassigned.detail, self._terms(stop))


def position(location: Location | None) -> tuple[float, float] | None:
    """East, then north: `lon`, `lat` if the location has them, or else `x`, `y`."""
    if location is None:
        return None
    if location.HasField("lat"):
        return location.lon, location.lat
    return (location.x, location.y) if location.HasField("x") else None


def _with_halts(visits: Sequence[Visit]) -> Iterator[Visit]:
    """The plan's own times say where a pause is: at a place, if no driving comes between the two."""
    for index, visit in enumerate(visits):
        halt = None
        if visit.is_pause:
            ahead, behind = _nearest_place(visits, index, 1), _nearest_place(visits, index, -1)
            halts = [each for each in (ahead, behind) if each and each.place.id]
            halt = next((each for each in halts if each.is_there), ahead)
        yield replace(visit, halt=halt) if halt else visit


def _nearest_place(visits: Sequence[Visit], index: int, direction: int) -> Halt | None:
    is_there = True
    while 0 <= (other := index + direction) < len(visits):
        is_there &= visits[max(index, other)].arrival_s <= visits[min(index, other)].departure_s
        if not visits[other].is_pause:
            return Halt(visits[other], is_there)
        index = other
    return None


def _total(loads: Iterable[Mapping[str, float]]) -> dict[str, float]:
    total: Counter[str] = Counter()
    for load in loads:
        total.update(dict(load))
    return {unit: round(amount, 6) for unit, amount in total.items()}


def _find(items: Mapping[str, Item], key: str, kind: str) -> Item:
    if key not in items:
        raise InvalidInputError([Fault("plan", f"{kind} {key!r} is not in the problem")])
    return items[key]


def _colour(index: int) -> str:
    if index < len(_PALETTE):
        return _PALETTE[index]
    channels = colorsys.hls_to_rgb(index * _GOLDEN_TURN % 1, 0.32 + 0.07 * (index % 3), 0.68)
    return "#" + "".join(f"{round(255 * channel):02x}" for channel in channels)

"""How each vehicle travels, what that costs, and how far it may go.

VROOM prices the driving alone, and haiso a route's whole duration or its distance. So where a matrix has no
distances, its times stand in for them, and the two agree exactly.
"""

from enum import Enum, auto
from typing import NamedTuple

from haiso import sizes
from haiso.engine.translate.travel import DEFAULT_SPEED_KMH
from haiso.formats.vroom.entries import Entry
from haiso.formats.vroom.matrices import DEFAULT_PROFILE, Table
from haiso.v1.problem_pb2 import Problem, Travel, Vehicle

_DEFAULT_PER_HOUR = 3600


class _Metre(Enum):
    """What the problem's distances hold."""

    ITSELF = auto()
    SECOND_OF_DRIVING = auto()
    UNIT_OF_COST = auto()
    NOTHING = auto()


class _Way(NamedTuple):
    """What vehicles must share to share their travel."""

    profile: str
    speed_factor: float

    @property
    def name(self) -> str:
        return self.profile if self.speed_factor == 1 else f"{self.profile}×{self.speed_factor:g}"


def profile_of(vehicle: Entry) -> str:
    """The key of its matrices."""
    return vehicle.text("profile") or DEFAULT_PROFILE


def add_driving(problem: Problem, entries: list[Entry], tables: dict[str, dict[str, Table]]) -> None:
    """Gives a problem that has all else its travel, and its vehicles their costs and their limits on distance."""
    pauses = any(stop.service_s or stop.setup_s or stop.windows for stop in problem.stops)
    pauses = pauses or any(vehicle.breaks for vehicle in problem.vehicles)
    ways = [_Way(profile_of(entry), entry.real("speed_factor", 1, 0.02, 5)) for entry in entries]
    is_plain = not tables and set(ways) <= {_Way(DEFAULT_PROFILE, 1)}  # so the default estimate will do
    metres: dict[_Way, _Metre] = {}
    for vehicle, entry, way in zip(problem.vehicles, entries, ways, strict=True):
        own = tables.get(way.profile, {})
        if way not in metres:
            if len(metres) == sizes.PROFILES.most:
                cause = f"makes more than {sizes.PROFILES.most} kinds of travel; each profile and speed factor is one"
                raise entry.refusal("speed_factor" if "speed_factor" in entry else "profile", cause)
            metres[way] = _metre(own, pauses=pauses)
            if not is_plain:
                problem.travel.append(_matrix(problem, way, own, metres[way]) if own else _estimate(entry, way))
        vehicle.profile = "" if is_plain else way.name
        _set_cost(vehicle, entry, metres[way], pauses=pauses)
        if "max_distance" in entry:
            _need_distances(entry, "max_distance", metres[way])
            vehicle.max_distance_m = entry.whole("max_distance")


def _metre(tables: dict[str, Table], *, pauses: bool) -> _Metre:
    if "costs" in tables:
        return _Metre.UNIT_OF_COST
    if not tables or "distances" in tables:
        return _Metre.ITSELF
    return _Metre.SECOND_OF_DRIVING if pauses else _Metre.NOTHING


def _estimate(entry: Entry, way: _Way) -> Travel:
    estimated = f"times are estimated from great circles at {DEFAULT_SPEED_KMH:g} km/h, unless --osrm gives roads"
    entry.note("profile", f"has no matrix, so whatever its name, {estimated}")
    if way.speed_factor != 1:
        entry.note("speed_factor", "scales estimated times, but not those from --osrm")
    return Travel(profile=way.name, estimate={"speed_kmh": DEFAULT_SPEED_KMH * way.speed_factor})


def _matrix(problem: Problem, way: _Way, tables: dict[str, Table], metre: _Metre) -> Travel:
    rows = [int(location.id) for location in problem.locations]
    durations = tables["durations"]
    travel = Travel(profile=way.name, matrix={"durations_s": durations.legs(rows, way.speed_factor)})
    match metre:
        case _Metre.ITSELF:
            travel.matrix.distances_m.extend(tables["distances"].legs(rows))
        case _Metre.SECOND_OF_DRIVING:
            travel.matrix.distances_m.extend(travel.matrix.durations_s)
            why = "so that only driving is priced, as in VROOM"
            durations.entry.note(durations.key, f"stands in for distances, {why}: the plan's metres are seconds")
        case _Metre.UNIT_OF_COST:
            travel.matrix.distances_m.extend(tables["costs"].legs(rows))
            durations.entry.note("costs", "stands in for distances: the plan's metres are units of cost")
            if "distances" in tables:
                durations.entry.note("distances", "is left out, as the costs take its place")
    return travel


def _set_cost(vehicle: Vehicle, entry: Entry, metre: _Metre, *, pauses: bool) -> None:
    costs, cost = entry.entry("costs"), vehicle.cost
    cost.fixed = costs.whole("fixed")
    per_hour, per_km = costs.whole("per_hour", _DEFAULT_PER_HOUR), costs.whole("per_km")
    if costs.whole("per_task_hour"):
        costs.note("per_task_hour", "is left out of the cost, as haiso has no price for service alone")
    if per_km:
        _need_distances(costs, "per_km", metre)
    match metre:
        case _Metre.SECOND_OF_DRIVING:
            cost.per_km = per_hour / 3.6
        case _Metre.UNIT_OF_COST:
            if per_hour != _DEFAULT_PER_HOUR:
                raise costs.refusal("per_hour", "cannot be used with a matrix of costs")
            cost.per_km = 1000
        case _:
            cost.per_hour, cost.per_km = per_hour, per_km
            if per_hour and pauses:
                costs.note("per_hour", "prices the whole route, with its service and waiting; VROOM prices the driving")


def _need_distances(entry: Entry, key: str, metre: _Metre) -> None:
    if metre is _Metre.UNIT_OF_COST:
        raise entry.refusal(key, "needs distances, which haiso cannot keep beside a matrix of costs")
    if metre is not _Metre.ITSELF:
        raise entry.refusal(key, "needs distances, but the vehicle's matrices have none")

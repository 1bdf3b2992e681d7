"""A benchmark file as a problem.

Locations and stops are named by their node's number from 0, as a `.sol` counts them, and vehicles keep the file's
order. Prices are set so that a plan costs what the family publishes.
"""

from itertools import groupby

import numpy as np

from haiso import sizes
from haiso.formats.faults import Warn
from haiso.formats.times import MOST_SECONDS
from haiso.formats.vrplib import tables
from haiso.formats.vrplib.families import ROUNDINGS, STATED_ROUNDINGS, Family, family_of
from haiso.formats.vrplib.layouts import parse
from haiso.formats.vrplib.pairs import Pair, unpack_pairs
from haiso.formats.vrplib.supported import check_supported
from haiso.formats.vrplib.syntax import Instance
from haiso.v1.problem_pb2 import Location, Matrix, Plane, Problem, Shipment, Stop, Travel, Vehicle, Window

_MAX_VEHICLES = sizes.VEHICLES.most
_MAX_ARC = 2**31 - 1


def read_benchmark(text: str, name: str, rounding: str | None, warn: Warn) -> Problem:
    """Reads a file in any of the layouts; `rounding` overrides its family's."""
    instance = parse(text, name)
    check_supported(instance)
    pairs = unpack_pairs(instance)
    family = family_of(instance, paired=bool(pairs))
    if rounding is None and _may_be_unrounded(instance, family.rounding):
        is_coarse = ROUNDINGS[family.rounding].scale < ROUNDINGS["exact"].scale
        fix = "if it is meant unrounded, add --round exact" if is_coarse else "name another with --round"
        chosen = f"arcs are rounded {ROUNDINGS[family.rounding].words} (--round {family.rounding})"
        warn(f"{name} states no rounding, so {chosen}; {fix}.")
    return _Builder(instance, family._replace(rounding=rounding or family.rounding)).problem(pairs)


def _may_be_unrounded(instance: Instance, rounding: str) -> bool:
    if "EDGE_WEIGHT" in instance.sections or instance.keys.get("EDGE_WEIGHT_TYPE", "").upper() in STATED_ROUNDINGS:
        return False
    coordinates = (value for row in instance.sections.get("NODE_COORD", ()) for value in row.values)
    return (rounding == "round" and "DISTANCE" in instance.keys) or not all(value.is_integer() for value in coordinates)


def _loads(values: list[float]) -> dict[str, float]:
    return {"load" if len(values) == 1 else f"load{unit}": value for unit, value in enumerate(values, start=1)}


class _Builder:
    def __init__(self, instance: Instance, family: Family) -> None:
        self.instance = instance
        self.rounding = ROUNDINGS[family.rounding]
        self.cost_unit = family.cost_unit
        self.vehicle_price = family.vehicle_price
        self.size = tables.node_count(instance)
        self.first_node = tables.first_number(instance, "NODE_COORD", "DEMAND", "TIME_WINDOW")
        listed = [value for row in instance.sections.get("DEPOT", ()) for value in row.values if value != -1]
        self.depots = self._nodes("DEPOT", listed) or [0]
        self.windows = tables.table(instance, "TIME_WINDOW", self.size, width=2)

    def problem(self, pairs: list[Pair]) -> Problem:
        stops, vehicles = self._stops(), self._vehicles()
        self._add_skills(stops, vehicles)
        return Problem(
            name=self.instance.keys.get("NAME", ""),
            locations=self._locations(),
            travel=[self._travel()],
            stops=stops.values(),
            shipments=map(self._shipment, pairs),
            vehicles=_grouped(vehicles),
        )

    def _nodes(self, section: str, numbers: list[float]) -> list[int]:
        for number in numbers:
            if not number.is_integer() or not 0 <= number - self.first_node < self.size:
                raise self.instance.refusal(f"{section}_SECTION", f"there is no node {number:g}")
        return [int(number) - self.first_node for number in numbers]

    def _whole(self, key: str, value: float) -> int:
        """A time or a length, scaled as the arcs are."""
        if not 0 <= value * self.rounding.scale <= MOST_SECONDS:
            raise self.instance.refusal(key, f"{value:g} is outside 0 to {MOST_SECONDS // self.rounding.scale:,}")
        return self.rounding(value)

    def _window(self, node: int) -> Window | None:
        if self.windows is None:
            return None
        start, end = (self._whole("TIME_WINDOW_SECTION", value) for value in self.windows[node])
        return Window(start_s=start, end_s=end)

    def _locations(self) -> list[Location]:
        section = "NODE_COORD" if "NODE_COORD" in self.instance.sections else "DISPLAY_DATA"
        points = tables.table(self.instance, section, self.size, width=2)
        if points is None:
            return [Location(id=str(node)) for node in range(self.size)]
        if self.instance.on_globe:
            return [Location(id=str(node), lat=lat, lon=lon) for node, (lat, lon) in enumerate(points)]
        return [Location(id=str(node), x=x, y=y) for node, (x, y) in enumerate(points)]

    def _travel(self) -> Travel:
        scale, truncate = self.rounding
        if "EDGE_WEIGHT" not in self.instance.sections:
            if self.instance.keys.get("EDGE_WEIGHT_TYPE", "").upper() == "EXPLICIT":
                raise self.instance.refusal("EDGE_WEIGHT_SECTION", "is missing, though the type is EXPLICIT")
            return Travel(plane=Plane(scale=scale, truncate=truncate))
        lengths = tables.arc_lengths(self.instance, self.size)
        np.fill_diagonal(lengths, 0)
        if lengths.min() < 0 or lengths.max() > _MAX_ARC // scale:
            worst = lengths.min() if lengths.min() < 0 else lengths.max()
            raise self.instance.refusal("EDGE_WEIGHT_SECTION", f"{worst:g} is outside 0 to {_MAX_ARC // scale:,}")
        arcs = np.floor((lengths * scale).round(6) + (0 if truncate else 0.5)).astype(np.int32).ravel().tolist()
        return Travel(matrix=Matrix(durations_s=arcs, distances_m=arcs))

    def _stops(self) -> dict[int, Stop]:
        stops = {node: Stop(id=str(node), location=str(node)) for node in range(self.size) if node not in self.depots}
        for node, stop in stops.items():
            if window := self._window(node):
                stop.windows.append(window)
        for section, field in (("DEMAND", "delivery"), ("LINEHAUL", "delivery"), ("BACKHAUL", "pickup")):
            for node, values in self._of_stops(section, width=None):
                getattr(stops[node], field).update({unit: load for unit, load in _loads(values).items() if load})
        for node, (service,) in self._of_stops("SERVICE_TIME"):
            stops[node].service_s = self._whole("SERVICE_TIME", service)
        for node, (release,) in self._of_stops("RELEASE_TIME"):
            stops[node].release_s = self._whole("RELEASE_TIME", release)
        for node, (prize,) in self._of_stops("PRIZE"):
            if prize:  # in this dialect, a stop with no prize is required
                stops[node].skip_cost = prize * self.cost_unit
        return stops

    def _shipment(self, pair: Pair) -> Shipment:
        pickup, delivery = self._nodes("PICKUP_AND_DELIVERY", [pair.pickup, pair.delivery])
        if pickup in self.depots or delivery in self.depots:
            cause = f"nodes {pair.pickup:g} and {pair.delivery:g} are paired, but one of them is a depot"
            raise self.instance.refusal("PICKUP_AND_DELIVERY_SECTION", cause)
        load = _loads([pair.load]) if pair.load else {}
        return Shipment(id=f"{pickup}-{delivery}", pickup=str(pickup), delivery=str(delivery), load=load)

    def _of_stops(self, name: str, width: int | None = 1) -> list[tuple[int, list[float]]]:
        """Each stop's row of a table, in which the depots must have nothing."""
        rows = tables.table(self.instance, name, self.size, width) or []
        for node, values in enumerate(rows):
            where = f"{name}_SECTION"
            if not values or len(values) != len(rows[0]):
                raise self.instance.refusal(where, f"node {node + self.first_node} has {len(values)} values")
            if node in self.depots and name in self.instance.sections and any(values):
                raise self.instance.refusal(where, f"node {node + self.first_node} is a depot, so its value must be 0")
        return [(node, values) for node, values in enumerate(rows) if node not in self.depots]

    def _fleet_size(self) -> int:
        """Where the file states no fleet, a vehicle for every stop is as good as no limit."""
        if "VEHICLES" in self.instance.keys:
            if (size := self.instance.count("VEHICLES")) > _MAX_VEHICLES:
                raise self.instance.refusal("VEHICLES", f"{size:,} is over the limit of {_MAX_VEHICLES:,}")
            return size
        for name, rows in self.instance.sections.items():
            if name == "CAPACITY" or name.startswith("VEHICLES_"):
                return len(rows)
        return min(max(self.size - len(self.depots), 1) * len(self.depots), _MAX_VEHICLES)

    def _vehicles(self) -> list[Vehicle]:
        size = self._fleet_size()
        vehicles = [self._vehicle_at(depot) for depot in self._home_depots(size)]

        def stated(name: str) -> list[tuple[Vehicle, float]]:
            return list(zip(vehicles, tables.column(self.instance, name, size) or (), strict=False))

        for vehicle, values in zip(vehicles, tables.table(self.instance, "CAPACITY", size) or (), strict=False):
            vehicle.capacity.update(_loads(values))
        for vehicle, price in stated("VEHICLES_FIXED_COST"):
            vehicle.cost.fixed = round(price * self.cost_unit, 9)
        for vehicle, price in stated("VEHICLES_UNIT_DISTANCE_COST"):
            vehicle.cost.per_km = round(price * vehicle.cost.per_km, 9)
        for vehicle, limit in stated("VEHICLES_MAX_DISTANCE"):
            vehicle.max_distance_m = self._whole("VEHICLES_MAX_DISTANCE", limit)
        for key in ("DISTANCE", "VEHICLES_MAX_DURATION"):  # DISTANCE counts service too
            for vehicle, limit in stated(key):
                vehicle.max_duration_s = self._whole(key, limit)
        reloads = tables.table(self.instance, "VEHICLES_RELOAD_DEPOT", size) or ()
        for vehicle, numbers in zip(vehicles, reloads, strict=False):
            if numbers:
                vehicle.reload.locations.extend(map(str, self._nodes("VEHICLES_RELOAD_DEPOT", numbers)))
        for vehicle, limit in stated("VEHICLES_MAX_RELOADS"):
            if vehicle.reload.locations:
                vehicle.reload.max_trips = min(max(int(limit), 0), self.size) + 1
        return vehicles

    def _home_depots(self, size: int) -> list[int]:
        if (numbers := tables.column(self.instance, "VEHICLES_DEPOT", size)) is not None:
            return self._nodes("VEHICLES_DEPOT", numbers)
        if len(self.depots) > 1 and "VEHICLES" in self.instance.keys:
            raise self.instance.refusal("VEHICLES_DEPOT_SECTION", "is needed to share the vehicles among the depots")
        return [self.depots[vehicle * len(self.depots) // size] for vehicle in range(size)]

    def _vehicle_at(self, depot: int) -> Vehicle:
        is_open = self.instance.keys.get("TYPE", "").upper() == "OVRP"
        vehicle = Vehicle(start=str(depot), end="" if is_open else str(depot), shift=self._window(depot))
        vehicle.cost.per_km = 1000 * self.cost_unit / self.rounding.scale
        vehicle.cost.fixed = self.vehicle_price
        return vehicle

    def _add_skills(self, stops: dict[int, Stop], vehicles: list[Vehicle]) -> None:
        """One skill for each set of vehicles to which some stop is confined."""
        rows = tables.table(self.instance, "VEHICLES_ALLOWED_CLIENTS", len(vehicles))
        if rows is None:
            return
        allowed = [set(self._nodes("VEHICLES_ALLOWED_CLIENTS", row)) for row in rows]
        skills: dict[tuple[int, ...], str] = {}
        for node, stop in stops.items():
            able = tuple(vehicle for vehicle, nodes in enumerate(allowed) if node in nodes)
            if len(able) < len(vehicles):
                stop.skills.append(skills.setdefault(able, f"site{len(skills) + 1}"))
        for able, skill in skills.items():
            for vehicle in able:
                vehicles[vehicle].skills.append(skill)


def _grouped(vehicles: list[Vehicle]) -> list[Vehicle]:
    """Neighbours that are alike become one entry, so that route k is still vehicle k's."""
    groups = []
    for number, (vehicle, alike) in enumerate(groupby(vehicles), start=1):
        group = Vehicle(id=f"type{number}", count=len(list(alike)))
        group.MergeFrom(vehicle)
        groups.append(group)
    return groups

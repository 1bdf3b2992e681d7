"""Stops, shipments and vehicles."""

import math
import zoneinfo
from collections.abc import Collection, Mapping

from haiso import v1
from haiso.engine.translate.problem import count_of, units_of
from haiso.engine.validation.assignment import pay_faults
from haiso.engine.validation.faults import Faults, figure, in_order, known, quote, under, unique_ids, within
from haiso.engine.validation.hours import pause_faults
from haiso.engine.validation.limits import MAX_COST, MAX_ID_LENGTH, MAX_LOAD, MAX_TOTAL_LOAD
from haiso.errors import Fault


def time_zone_faults(problem: v1.Problem) -> Faults:
    """The zone must be one that IANA names."""
    if problem.time_zone:
        try:
            zoneinfo.ZoneInfo(problem.time_zone)
        except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
            yield Fault("time_zone", f'{quote(problem.time_zone)} is not an IANA time zone, such as "Asia/Tokyo"')


def stop_faults(problem: v1.Problem) -> Faults:
    """Each stop and shipment, then their loads together."""
    locations, units = {location.id for location in problem.locations}, units_of(problem)
    yield from unique_ids("stops", "stop", (stop.id for stop in problem.stops))
    for index, stop in enumerate(problem.stops):
        yield from under(f"stops[{index}]", "stop", stop.id, _stop(stop, locations, units))
    yield from _shipments(problem, units)
    for unit in units:
        total = sum(stop.delivery.get(unit, 0.0) + stop.pickup.get(unit, 0.0) for stop in problem.stops)
        total += sum(shipment.load.get(unit, 0.0) for shipment in problem.shipments)
        if MAX_TOTAL_LOAD < total < math.inf:
            description = f"loads in {quote(unit)} total {figure(total)}, past the limit of {MAX_TOTAL_LOAD:,.0f}"
            yield Fault("stops", f"{description}; use a larger unit")


def fleet_faults(problem: v1.Problem) -> Faults:
    """There must be a vehicle, and each must be whole."""
    if not any(map(count_of, problem.vehicles)):
        yield Fault("vehicles", "there are no vehicles; at least one, with a count of 1 or more, is needed")
    locations = {location.id for location in problem.locations}
    yield from unique_ids("vehicles", "vehicle", (vehicle.id for vehicle in problem.vehicles))
    for index, vehicle in enumerate(problem.vehicles):
        yield from under(f"vehicles[{index}]", "vehicle", vehicle.id, _vehicle(problem, vehicle, locations))


def _stop(stop: v1.Stop, locations: Collection[str], units: Collection[str]) -> Faults:
    yield from known("location", stop.location, "location", locations)
    for name, load in (("delivery", stop.delivery), ("pickup", stop.pickup)):
        if load:
            yield from _load(name, load, units)
    for index, window in enumerate(stop.windows):
        yield from in_order(f"windows[{index}]", window)
    if "" in stop.skills:
        yield Fault("skills", "a skill's name is empty")
    yield from within("skip_cost", stop.skip_cost, 0, MAX_COST)


def _shipments(problem: v1.Problem, units: Collection[str]) -> Faults:
    if len(problem.shipments) > len(problem.stops):
        count = f"{len(problem.shipments):,} shipments, but only {len(problem.stops):,} stops"
        yield Fault("shipments", f"there are {count}; each shipment needs two stops of its own")
        return
    numbers = {stop.id: index for index, stop in enumerate(problem.stops)}
    owners: dict[str, int] = {}
    yield from unique_ids("shipments", "shipment", (shipment.id for shipment in problem.shipments))
    for index, shipment in enumerate(problem.shipments):
        faults = [*_load("load", shipment.load, units)]
        if len(shipment.id) > MAX_ID_LENGTH:
            faults.append(Fault("id", f"has {len(shipment.id):,} characters, past the limit of {MAX_ID_LENGTH}"))
        for end, stop in (("pickup", shipment.pickup), ("delivery", shipment.delivery)):
            if stop not in numbers:
                faults += known(end, stop, "stop", numbers)
            elif stop in owners:
                owner = "its pickup too" if owners[stop] == index else f"in shipments[{owners[stop]}] already"
                faults.append(Fault(end, f"stop {quote(stop)} is {owner}; give each end a stop of its own"))
            else:
                owners[stop] = index
                if problem.stops[numbers[stop]].release_s:
                    advice = "a shipment's stops can have none, so open the pickup's window later"
                    faults.append(Fault(end, f"stop {quote(stop)} sets stops[{numbers[stop]}].release_s; {advice}"))
        yield from under(f"shipments[{index}]", "shipment", shipment.id, iter(faults))


def _vehicle(problem: v1.Problem, vehicle: v1.Vehicle, locations: Collection[str]) -> Faults:
    for name, location in (("start", vehicle.start), ("end", vehicle.end)):
        if location:
            yield from known(name, location, "location", locations)
    yield from _profile(problem, vehicle)
    yield from _load("capacity", vehicle.capacity, vehicle.capacity)
    yield from in_order("shift", vehicle.shift)
    if problem.time_zone and not vehicle.shift.HasField("start_s"):
        yield Fault("shift.start_s", "must be stated, as time_zone makes instants Unix time")
    if vehicle.HasField("latest_departure_s") and vehicle.latest_departure_s < vehicle.shift.start_s:
        times = f"is {vehicle.latest_departure_s}, before the shift starts at {vehicle.shift.start_s}"
        yield Fault("latest_departure_s", times)
    if vehicle.HasField("reload"):
        yield from _reload(vehicle.reload, locations)
    yield from pause_faults(vehicle)
    for field, price in vehicle.cost.ListFields():
        yield from within(f"cost.{field.name}", price, 0, MAX_COST)
    yield from pay_faults(vehicle.cost)


def _profile(problem: v1.Problem, vehicle: v1.Vehicle) -> Faults:
    by_profile = {travel.profile: travel for travel in problem.travel} or {"": v1.Travel()}
    travel = by_profile.get(vehicle.profile)
    if travel is None:
        offered = ", ".join(map(quote, list(by_profile)[:5]))
        yield Fault("profile", f"there is no travel for profile {quote(vehicle.profile)}, only for {offered}")
    elif travel.HasField("matrix") and travel.matrix.durations_s and not travel.matrix.distances_m:
        lack = "needs distances, but the matrix has no distances_m"
        if vehicle.cost.per_km:
            yield Fault("cost.per_km", f"a cost of {figure(vehicle.cost.per_km)} per km {lack}")
        if vehicle.HasField("max_distance_m"):
            yield Fault("max_distance_m", f"a limit of {vehicle.max_distance_m} m {lack}")


def _reload(reload: v1.Reload, locations: Collection[str]) -> Faults:
    if not reload.locations:
        yield Fault("reload.locations", "at least one location to reload at is needed")
    for index, location in enumerate(reload.locations):
        yield from known(f"reload.locations[{index}]", location, "location", locations)
    if reload.HasField("max_trips") and not reload.max_trips:
        yield Fault("reload.max_trips", "is 0, but the first trip counts; leave it unset for no limit")


def _load(name: str, load: Mapping[str, float], units: Collection[str]) -> Faults:
    for unit in sorted(load):
        if unit and unit in units and 0 <= load[unit] <= MAX_LOAD:
            continue
        path = f"{name}[{quote(unit)}]"
        yield from within(path, load[unit], 0, MAX_LOAD)
        if not unit:
            yield Fault(path, "a load unit's name is empty")
        elif unit not in units:
            offered = f"they name {', '.join(map(quote, list(units)[:5]))}" if units else "none has a capacity"
            yield Fault(path, f"no vehicle names the unit {quote(unit)}; {offered}")

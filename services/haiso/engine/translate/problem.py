"""A valid problem message as the solver's model: defaults filled in, and ids resolved to indices."""

import dataclasses
import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import TypeVar

from haiso import v1
from haiso.engine.translate.travel import to_travel
from solver_core import model
from solver_core.aspirations import Measure, Trapezoid
from solver_core.limits import LIMITS
from solver_core.needs import Crew, Reference
from solver_core.pay import Pay, Rise
from solver_core.traffic import Traffic

DEFAULT_PER_HOUR = 60.0

AnyRoute = TypeVar("AnyRoute", v1.InitialRoute, v1.Route)


def to_model(problem: v1.Problem) -> model.Problem:
    """Translate a problem that has passed validation. Vehicles whose count is 0 are left out."""
    location_ids = tuple(location.id for location in problem.locations)
    places = _indices(location_ids)
    units = units_of(problem)
    travel = list(problem.travel) or [v1.Travel()]
    profiles = {entry.profile: (index, to_traffic(entry)) for index, entry in enumerate(travel)}
    fleet = {vehicle.id for vehicle in problem.vehicles if count_of(vehicle)}
    stop_numbers = _indices(stop.id for stop in problem.stops)
    shipments = tuple(
        model.Shipment(each.id, stop_numbers[each.pickup], stop_numbers[each.delivery], to_load(each.load, units))
        for each in problem.shipments
    )
    translated = model.Problem(
        location_ids=location_ids,
        units=units,
        travel=tuple(to_travel(entry, problem.locations) for entry in travel),
        stops=_required_together([_stop(stop, places, units, fleet) for stop in problem.stops], shipments),
        vehicles=tuple(_vehicle(each, places, profiles, units) for each in problem.vehicles if count_of(each)),
        aspirations=aspirations_of(problem),
        no_waiting=problem.no_waiting,
        shipments=shipments,
        time_zone=problem.time_zone,
    )
    routes = to_routes(translated, problem.initial_routes)
    return dataclasses.replace(translated, initial_routes=routes, former=former_of(translated, problem.initial_routes))


def to_routes(problem: model.Problem, routes: Iterable[v1.InitialRoute | v1.Route]) -> tuple[model.Route, ...]:
    """Translate routes whose references are valid."""
    vehicles = _indices(vehicle.id for vehicle in problem.vehicles)
    stops, places = _indices(stop.id for stop in problem.stops), _indices(problem.location_ids)

    def to_step(step: v1.Step, vehicle: model.Vehicle) -> model.Step:
        if step.HasField("stop"):
            return model.Step(model.StepKind.FAILED if step.failed else model.StepKind.STOP, stops[step.stop])
        if step.HasField("collect"):
            return model.Step(model.StepKind.COLLECT, stops[step.collect])
        if step.HasField("reload"):
            return model.Step(model.StepKind.RELOAD, places[step.reload])
        if step.break_id in (rests := [rest.id for rest in vehicle.rests]):
            return model.Step(model.StepKind.REST, rests.index(step.break_id))
        return model.Step(model.StepKind.BREAK, [pause.id for pause in vehicle.breaks].index(step.break_id))

    def to_route(route: v1.InitialRoute | v1.Route) -> model.Route:
        vehicle = vehicles[route.vehicle]
        steps = tuple(to_step(step, problem.vehicles[vehicle]) for step in route.steps)
        return model.Route(vehicle, route.copy, steps, route.locked if isinstance(route, v1.InitialRoute) else 0)

    return tuple(map(to_route, routes))


def former_of(problem: model.Problem, routes: Sequence[v1.InitialRoute]) -> dict[int, tuple[int, int]]:
    """By stop, the vehicle and copy that had it, unless that has stopped."""
    vehicles, stops = _indices(each.id for each in problem.vehicles), _indices(each.id for each in problem.stops)
    return {
        stops[stop]: (vehicles[route.vehicle], route.copy)
        for stop, (route, _) in visits_in(routes).items()
        if not route.stopped and stop in stops and route.vehicle in vehicles
    }


def visits_in(routes: Sequence[AnyRoute]) -> dict[str, tuple[AnyRoute, v1.Step]]:
    """By stop's id, the step that serves it: one that is done, or else the first."""
    steps = [(route, step) for route in routes for step in route.steps[: route.done]]
    steps += [(route, step) for route in routes for step in route.steps[route.done :]]
    return {step.stop: (route, step) for route, step in reversed(steps) if step.HasField("stop") and not step.failed}


def units_of(problem: v1.Problem) -> tuple[str, ...]:
    """The units that vehicles name, sorted, as protobuf maps keep no order."""
    return tuple(sorted({unit for vehicle in problem.vehicles for unit in vehicle.capacity}))


def count_of(vehicle: v1.Vehicle) -> int:
    """The count, or its default."""
    return vehicle.count if vehicle.HasField("count") else 1


def aspirations_of(problem: v1.Problem) -> dict[Measure, Trapezoid]:
    """The aspirations that state a level, and the one that preferred vehicles imply."""
    messages: dict[Measure, v1.Aspiration] = {measure: getattr(problem.aspirations, measure) for measure in Measure}
    stated = {measure: _trapezoid(message) for measure, message in messages.items() if message.ListFields()}
    if wishes := sum(bool(stop.preferred_vehicles) for stop in problem.stops):
        stated.setdefault(Measure.PREFERENCES_MISSED, Trapezoid(ideal_max=0, limit_max=wishes))
    return stated


def _trapezoid(aspiration: v1.Aspiration) -> Trapezoid:
    levels = {field.name: value for field, value in aspiration.ListFields()}
    ideal_min = levels.get("ideal_min", levels.get("limit_min", -math.inf))
    ideal_max = levels.get("ideal_max", levels.get("limit_max", math.inf))
    return Trapezoid(levels.get("limit_min", ideal_min), ideal_min, ideal_max, levels.get("limit_max", ideal_max))


def _stop(stop: v1.Stop, places: Mapping[str, int], units: Sequence[str], fleet: Collection[str]) -> model.Stop:
    """A pin to a vehicle that is out of the fleet, with a count of 0, has lapsed."""
    return model.Stop(
        id=stop.id,
        location=places[stop.location],
        delivery=to_load(stop.delivery, units),
        pickup=to_load(stop.pickup, units),
        service=stop.service_s,
        windows=to_windows(stop.windows),
        skills=frozenset(stop.skills),
        release=stop.release_s,
        skip_cost=stop.skip_cost if stop.HasField("skip_cost") else None,
        setup=stop.setup_s,
        priority=stop.priority,
        allowed=_crew(stop.allowed_vehicles),
        pinned=_crew([stop.pinned] if stop.pinned.vehicle in fleet else []),
        preferred=_crew(stop.preferred_vehicles),
        together=stop.together,
    )


def _crew(references: Iterable[v1.VehicleReference]) -> Crew:
    return frozenset(Reference(each.vehicle, each.copy if each.HasField("copy") else None) for each in references)


def _required_together(stops: list[model.Stop], shipments: Iterable[model.Shipment]) -> tuple[model.Stop, ...]:
    """A shipment or a visit is optional only if all its stops are."""
    visits: dict[str, list[int]] = {}
    for index, stop in enumerate(stops):
        if stop.together:
            visits.setdefault(stop.together, []).append(index)
    for ends in (*visits.values(), *([each.pickup, each.delivery] for each in shipments)):
        if any(stops[end].skip_cost is None for end in ends):
            for end in ends:
                stops[end] = dataclasses.replace(stops[end], skip_cost=None)
    return tuple(stops)


def _vehicle(
    vehicle: v1.Vehicle, places: Mapping[str, int], profiles: Mapping[str, tuple[int, Traffic]], units: Sequence[str]
) -> model.Vehicle:
    cost, (profile, traffic) = vehicle.cost, profiles[vehicle.profile]
    breaks = (model.Break(pause.id, to_window(pause.window), pause.duration_s) for pause in vehicle.breaks)
    return model.Vehicle(
        id=vehicle.id,
        count=count_of(vehicle),
        start=places.get(vehicle.start),
        end=places.get(vehicle.end),
        profile=profile,
        capacity=to_load(vehicle.capacity, units),
        shift=to_window(vehicle.shift),
        skills=frozenset(vehicle.skills),
        reload=_reload(vehicle.reload, places) if vehicle.HasField("reload") else None,
        breaks=tuple(sorted(breaks, key=lambda pause: pause.window)),
        fixed_cost=cost.fixed,
        pay=pay_of(cost),
        per_km=cost.per_km,
        latest_departure=vehicle.latest_departure_s if vehicle.HasField("latest_departure_s") else model.ENDLESS,
        rests=tuple(map(_rest, vehicle.rests)),
        traffic=traffic,
        **{limit.attribute: getattr(vehicle, limit.field) for limit in LIMITS if vehicle.HasField(limit.field)},
    )


def pay_of(cost: v1.Cost) -> Pay:
    """With the default hourly rate, if no price is stated for time or distance."""
    per_hour = cost.per_hour if cost.HasField("per_hour") or cost.HasField("per_km") else DEFAULT_PER_HOUR
    premium = cost.overtime_per_hour - per_hour if cost.HasField("overtime_per_hour") else 0.0
    return Pay(per_hour, Rise(cost.overtime_after_s, premium), cost.min_paid_s)


def _rest(rest: v1.Rest) -> model.Rest:
    driving = rest.after_driving_s if rest.HasField("after_driving_s") else model.ENDLESS
    working = rest.after_working_s if rest.HasField("after_working_s") else model.ENDLESS
    return model.Rest(rest.id, rest.duration_s, driving, working)


def to_traffic(travel: v1.Travel) -> Traffic:
    """The spans that take any time."""
    spans = ((*to_window(each.window), each.factor) for each in travel.traffic)
    return Traffic.of((start, end, factor) for start, end, factor in spans if start < end)


def _reload(reload: v1.Reload, places: Mapping[str, int]) -> model.Reload:
    locations = tuple(dict.fromkeys(places[location] for location in reload.locations))
    max_trips = reload.max_trips if reload.HasField("max_trips") else None
    return model.Reload(locations, reload.duration_s, max_trips, reload.before_end)


def to_load(amounts: Mapping[str, float], units: Sequence[str]) -> model.Load:
    """The amounts in the order of `units`, in millionths."""
    # Indexing a protobuf map with a missing key would add the key.
    return tuple([round(amounts.get(unit, 0.0) * model.LOAD_SCALE) for unit in units])


def to_window(window: v1.Window) -> model.Window:
    """A window with no end lasts until the last instant."""
    return model.Window(window.start_s, window.end_s if window.HasField("end_s") else model.ENDLESS)


def to_windows(windows: Iterable[v1.Window]) -> tuple[model.Window, ...]:
    """In order, with those that overlap as one."""
    merged: list[model.Window] = []
    for window in sorted(map(to_window, windows)):
        if merged and window.start <= merged[-1].end:
            merged[-1] = model.Window(merged[-1].start, max(merged[-1].end, window.end))
        else:
            merged.append(window)
    return tuple(merged)


def _indices(ids: Iterable[str]) -> dict[str, int]:
    return {name: index for index, name in enumerate(ids)}

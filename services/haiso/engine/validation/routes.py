"""The references in given routes. Whether they keep the rules is for the scorer to say."""

from collections.abc import Collection

from haiso import v1
from haiso.engine.translate.problem import count_of
from haiso.engine.validation.faults import Faults, known, quote, under
from haiso.errors import Fault
from solver_core.model import MOST_PAUSES


def route_faults(problem: v1.Problem) -> Faults:
    """Each route is for a vehicle of its own, and its steps name things that exist."""
    if not problem.initial_routes:
        return
    vehicles = {vehicle.id: vehicle for vehicle in problem.vehicles}
    stops, places = {stop.id for stop in problem.stops}, {place.id for place in problem.locations}
    first: dict[tuple[str, int], int] = {}
    for index, route in enumerate(problem.initial_routes):
        path = f"initial_routes[{index}]"
        yield from known(f"{path}.vehicle", route.vehicle, "vehicle", vehicles)
        if route.vehicle not in vehicles:
            continue
        if (other := first.setdefault((route.vehicle, route.copy), index)) != index:
            who = f"copy {route.copy} of vehicle {quote(route.vehicle)}"
            yield Fault(f"{path}.copy", f"{who} has a route already, in initial_routes[{other}]")
        yield from under(path, "vehicle", route.vehicle, _route(route, vehicles[route.vehicle], stops, places))


def _route(route: v1.InitialRoute, vehicle: v1.Vehicle, stops: Collection[str], places: Collection[str]) -> Faults:
    if route.copy >= count_of(vehicle):
        yield Fault("copy", f"is {route.copy}, but the count is {count_of(vehicle)} and copies are numbered from 0")
    if route.locked > len(route.steps):
        yield Fault("locked", f"is {route.locked}, but the route has {len(route.steps)} steps")
    rests = [rest.id for rest in vehicle.rests]
    if (count := sum(step.break_id in rests for step in route.steps[route.done :])) > MOST_PAUSES:
        yield Fault("steps", f"{count:,} rests are past the limit of {MOST_PAUSES:,} on one route")
    references = {
        "stop": ("stop", stops),
        "reload": ("location", places),
        "break_id": ("break or rest" if rests else "break", [*(pause.id for pause in vehicle.breaks), *rests]),
        "collect": ("stop", stops),
    }
    for index, step in enumerate(route.steps):
        if kind := step.WhichOneof("kind"):
            yield from known(f"steps[{index}].{kind}", getattr(step, kind), *references[kind])
        else:
            yield Fault(f"steps[{index}]", "a step needs one of stop, reload, break_id and collect")

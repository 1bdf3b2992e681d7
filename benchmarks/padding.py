"""How much a plan's routes would save if each one's stops were planned alone, with the same vehicle."""

from collections.abc import Iterator

import haiso
from haiso import v1

_MOVES_PER_STOP = 300


def minutes_saved(problem: v1.Problem, plan: v1.Plan) -> Iterator[tuple[float, float]]:
    """For each route, its minutes and those that it could do without, at no more cost and with no aspiration worse."""
    for route in plan.routes:
        alone = _alone(problem, route)
        given = haiso.evaluate(alone, v1.Plan(routes=[v1.Route(vehicle=route.vehicle, steps=route.steps)])).summary
        found = haiso.solve(alone, v1.Options(iterations=_MOVES_PER_STOP * (len(alone.stops) + 5), seed=1))
        is_no_worse = not found.unassigned and found.summary.satisfaction >= given.satisfaction
        saved = given.duration_s - found.summary.duration_s if is_no_worse and found.summary.cost <= given.cost else 0
        yield route.duration_s / 60, max(saved, 0) / 60


def _alone(problem: v1.Problem, route: v1.Route) -> v1.Problem:
    """The route's stops, all required, and only the aspirations that may shape a route."""
    served = {step.stop for step in route.steps}
    alone = v1.Problem(
        locations=problem.locations,
        travel=problem.travel,
        stops=[stop for stop in problem.stops if stop.id in served],
        shipments=[shipment for shipment in problem.shipments if shipment.pickup in served],
        vehicles=[vehicle for vehicle in problem.vehicles if vehicle.id == route.vehicle],
        no_waiting=problem.no_waiting,
    )
    alone.vehicles[0].count = 1
    for stop in alone.stops:
        stop.ClearField("skip_cost")
    for field, levels in problem.aspirations.ListFields():
        sides = {corner.name: level for corner, level in levels.ListFields()}
        if field.name in ("load_percent", "route_duration_s"):
            sides = {corner: level for corner, level in sides.items() if corner.endswith("_max")}
        elif field.name != "arrival_deviation_s":
            continue
        if sides:
            getattr(alone.aspirations, field.name).CopyFrom(v1.Aspiration(**sides))
    return alone

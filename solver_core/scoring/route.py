"""One route's cost and broken rules."""

from typing import NamedTuple

from solver_core.model import Problem, Route, StepKind
from solver_core.scoring.journey import Journey, follow
from solver_core.scoring.rules import Violation, violations_of


class RouteScore(NamedTuple):
    """A route as driven and judged."""

    journey: Journey
    cost: float
    violations: list[Violation]


def is_used(route: Route) -> bool:
    """A vehicle with no stop stays where it is, costs nothing and counts in no statistic."""
    return any(step.kind is StepKind.STOP for step in route.steps)


def score_route(problem: Problem, route: Route) -> RouteScore:
    """Schedule, price and check a route."""
    journey = follow(problem, route)
    vehicle = journey.vehicle
    cost = (
        vehicle.fixed_cost
        + vehicle.per_hour * journey.schedule.duration / 3600
        + vehicle.per_km * journey.path.distance / 1000
    )
    return RouteScore(journey, cost, violations_of(problem, journey))

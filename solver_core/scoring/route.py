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
    """A vehicle with no stop, unless it has left already, costs nothing and counts in no statistic."""
    return any(step.kind is StepKind.STOP for step in route.steps)


def score_route(problem: Problem, route: Route) -> RouteScore:
    """Schedule, price and check a route."""
    journey = follow(problem, route)
    return RouteScore(journey, journey.cost, violations_of(problem, journey))
